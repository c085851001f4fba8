//! Many more random grammars, whose tables run without rustc. `SEEDS=1000..5000` tries others.

use std::{env, fs, ops::Range};

use fst_build::__private::{Plan, Planned, Setting, load};
use fst_runtime::{__private::transducer::Loaded, Transducer};
use grammar_tests::model::{Grammar, random_grammar, random_rules};
use grammar_tests::{Expected, in_chunks, with_actions};

const SEEDS: Range<u64> = 0..60;

fn seeds() -> Range<u64> {
    let chosen = env::var("SEEDS").ok().map(|range| {
        let (first, end) = range.split_once("..").expect("a range");
        first.parse().unwrap()..end.parse().unwrap()
    });
    chosen.unwrap_or(SEEDS)
}

fn most_are_functions(is_function: impl Fn(u64) -> bool) {
    let functions = seeds().filter(|&seed| is_function(seed)).count();
    assert!(
        functions * 2 > seeds().count(),
        "only {functions} grammars were functions"
    );
}

#[test]
fn every_machine_agrees_with_the_interpreter() {
    most_are_functions(|seed| {
        let grammar = random_grammar(seed);
        let (text, mut forms) = (grammar.to_string(), vec!["fewest", "bimachine"]);
        forms.push("as_written");
        forms.extend(text.contains(">>").then_some("pipeline"));
        forms.extend((text.contains(">>") && text.contains("replace")).then_some("scanner"));
        check(seed, &grammar, &forms).is_some()
    });
}

#[test]
fn every_scanner_agrees_with_the_interpreter() {
    most_are_functions(|seed| {
        let grammar = random_rules(seed);
        let Some(scanner) = check(seed, &grammar, &["scanner"]) else {
            return false;
        };
        // There is none only if a rule that never wins is no function by itself.
        if !matches!(&scanner.plan, Plan::Transducer(plan) if plan.root().tree.form() == "scanner")
        {
            return false;
        }
        // Classes beyond ASCII make the other forms too slow to build for every seed.
        if !["word", "ercase"]
            .iter()
            .any(|it| grammar.to_string().contains(it))
        {
            let other = compile(&grammar, "no_scanner").unwrap();
            agree_on_long_inputs(seed, &scanner, &other, &grammar);
        }
        true
    });
}

/// Long runs of a few pieces reach what the interpreter is too slow for: the search in blocks, and
/// the runs that read far before they fail.
fn agree_on_long_inputs(seed: u64, scanner: &Planned, other: &Planned, grammar: &Grammar) {
    let (scanner, other) = (loaded(scanner), loaded(other));
    let pieces = ["a", "b", "ab", "aab", "A", "é", " ", "€"].map(str::as_bytes);
    let mut random = fastrand::Rng::with_seed(seed);
    for _ in 0..8 {
        let mut input = Vec::new();
        for _ in 0..random.usize(1..12) {
            let piece = *pieces
                .get(random.usize(..=pieces.len()))
                .unwrap_or(&&b"\xff"[..]);
            input.extend(piece.repeat([1, 2, random.usize(..150)][random.usize(..3)]));
        }
        let place = format!("seed {seed}: {grammar} on b\"{}\"", input.escape_ascii());
        let expected = with_actions(&other, &input);
        assert!(with_actions(&scanner, &input) == expected, "{place}");
        let size = random.usize(1..200);
        assert!(
            in_chunks(&scanner, &input, size) == expected,
            "in chunks of {size}, {place}"
        );
    }
}

/// The machine in the last of the forms, unless the grammar is no function.
fn check(seed: u64, grammar: &Grammar, forms: &[&str]) -> Option<Planned> {
    let expected = Expected::of(grammar);
    let (mut offsets, mut last) = (Vec::new(), None);
    for passes in forms {
        let context = format!("seed {seed}, passes {passes}: {grammar}");
        let planned = match compile(grammar, passes) {
            Ok(planned) => planned,
            Err(error) => {
                check_witness(grammar, &expected, &error.to_string(), &context);
                assert!(offsets.is_empty(), "refused only here: {context}");
                return None;
            }
        };
        offsets.push(expected.check(&loaded(&planned), &context));
        assert_eq!(
            offsets.first(),
            offsets.last(),
            "rejections differ: {context}"
        );
        last = Some(planned);
    }
    last
}

fn loaded(planned: &Planned) -> Transducer<Loaded<'_, u8>> {
    let actions = Vec::from_iter(planned.actions().map(|value| value.parse().unwrap()));
    let Plan::Transducer(plan) = &planned.plan else {
        panic!("no transducer")
    };
    plan.load(actions.leak()).unwrap()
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
    if let (Grammar::Replace(rules), true) = (grammar, error.contains("a rule of `T`")) {
        let is_ambiguous = rules
            .iter()
            .any(|rule| rule.body.outputs(&witness).len() > 1);
        return assert!(is_ambiguous, "a false witness: {error}\n{context}");
    }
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
