//! Many more random grammars, whose tables run without rustc. `SEEDS=1000..5000` tries others.

use std::{env, fs, ops::Range};

use fst_build::__private::{Plan, Planned, Setting, load};
use grammar_tests::Expected;
use grammar_tests::model::{Grammar, random_grammar};

const SEEDS: Range<u64> = 0..120;

#[test]
fn every_machine_agrees_with_the_interpreter() {
    let chosen = env::var("SEEDS").ok().map(|range| {
        let (first, end) = range.split_once("..").expect("a range");
        first.parse().unwrap()..end.parse().unwrap()
    });
    let seeds = chosen.unwrap_or(SEEDS);
    let functions = seeds.clone().filter(|&seed| check(seed)).count();
    assert!(
        functions * 2 > seeds.count(),
        "only {functions} grammars were functions"
    );
}

/// Whether the grammar is a function.
fn check(seed: u64) -> bool {
    let grammar = random_grammar(seed);
    let expected = Expected::of(&grammar);
    let mut offsets = Vec::new();
    for passes in ["fewest", "bimachine", "pipeline", "from_rules"] {
        let context = format!("seed {seed}, passes {passes}: {grammar}");
        if (passes == "pipeline" && !context.contains(">>"))
            || (passes == "from_rules" && !context.contains("replace"))
        {
            continue;
        }
        let planned = match compile(&grammar, passes) {
            Ok(planned) => planned,
            Err(error) => {
                check_witness(&grammar, &expected, &error.to_string(), &context);
                assert!(offsets.is_empty(), "refused only here: {context}");
                return false;
            }
        };
        let Plan::Transducer(plan) = &planned.plan else {
            panic!("no transducer: {context}")
        };
        let actions: Vec<u8> = planned
            .actions()
            .map(|value| value.parse().unwrap())
            .collect();
        offsets.push(expected.check(&plan.load(actions.leak()).unwrap(), &context));
        assert_eq!(
            offsets.first(),
            offsets.last(),
            "rejections differ: {context}"
        );
    }
    true
}

fn compile(grammar: &Grammar, passes: &str) -> Result<Planned, fst_build::Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("random.fst");
    fs::write(&path, format!("static T: Transducer<u8> = {grammar};")).unwrap();
    let settings = [
        Setting::new("strategy", ["table"]),
        Setting::new("__passes", [passes]),
    ];
    Ok(load(&path, None, &settings)?.remove(0).plan()?)
}

fn check_witness(grammar: &Grammar, expected: &Expected, error: &str, context: &str) {
    let witness = error
        .split_once("is not a function: the input \"")
        .and_then(|(_, rest)| rest.split_once("\" gives both"));
    let witness = unescape(witness.unwrap_or_else(|| panic!("{error}\n{context}")).0);
    assert!(
        grammar.outputs(&witness).len() > 1,
        "a false witness: {error}\n{context}"
    );
    let is_shortest = expected
        .ambiguous_input()
        .is_none_or(|short| witness.len() <= short.len());
    assert!(is_shortest, "a shorter witness exists: {error}\n{context}");
}

fn unescape(mut text: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    while let Some((plain, escape)) = text.split_once('\\') {
        bytes.extend(plain.as_bytes());
        let length = match escape.as_bytes()[0] {
            b'x' => 3,
            b'u' => escape.find('}').unwrap() + 1,
            _ => 1,
        };
        let number = |digits| u32::from_str_radix(digits, 16).unwrap();
        match &escape[..1] {
            "x" => bytes.push(number(&escape[1..3]) as u8),
            "u" => bytes.extend(
                char::from_u32(number(&escape[2..length - 1]))
                    .unwrap()
                    .to_string()
                    .bytes(),
            ),
            "0" => bytes.push(0),
            "t" => bytes.push(b'\t'),
            "n" => bytes.push(b'\n'),
            "r" => bytes.push(b'\r'),
            itself => bytes.extend(itself.bytes()),
        }
        text = &escape[length..];
    }
    [&bytes, text.as_bytes()].concat()
}
