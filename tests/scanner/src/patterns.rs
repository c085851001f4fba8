//! Random patterns against the `regex` crate. `SEEDS=1000..5000` tries others.

use std::env;

use fastrand::Rng;
use regex::Regex;

use crate::support::{apply, random_text, rules};

const ATOMS: [&str; 12] = [
    "a", "b", "ab", "é", " ", ".", "[ab]", "[^a]", r"\w", r"\s", r"\n", "(?i:k)",
];
const COUNTS: [&str; 6] = ["*", "+", "?", "{2}", "{1,3}", "{2,}"];
const ASSERTIONS: [&str; 14] = [
    r"\b",
    r"\b",
    r"\B",
    "^",
    "$",
    "(?m:^)",
    "(?m:$)",
    "(?Rm:^)",
    "(?Rm:$)",
    r"\<",
    r"\>",
    r"(?-u:\b)",
    r"\b{start-half}",
    r"\b{end-half}",
];
const PIECES: [&str; 10] = ["a", "a", "b", "ab", "é", " ", "\n", "\r", "€", "K"];

fn pattern(random: &mut Rng, depth: u32, is_lazy: bool) -> String {
    let part = |random: &mut Rng| pattern(random, depth - 1, is_lazy);
    match random.u8(..if depth == 0 { 1 } else { 7 }) {
        0 => ATOMS[random.usize(..ATOMS.len())].into(),
        1..=3 => part(random) + &part(random),
        4 => format!("(?:{}|{})", part(random), part(random)),
        _ => {
            let laziness = if is_lazy && random.bool() { "?" } else { "" };
            format!(
                "({}){}{laziness}",
                part(random),
                COUNTS[random.usize(..COUNTS.len())]
            )
        }
    }
}

fn assertion(random: &mut Rng) -> &'static str {
    ASSERTIONS
        .get(random.usize(..2 * ASSERTIONS.len()))
        .unwrap_or(&"")
}

/// Holds the rule that brackets a pattern to `expected`, for most of the seeds.
fn check(make: impl Fn(&mut Rng) -> String, expected: impl Fn(&str, &[String]) -> Vec<String>) {
    let chosen = env::var("SEEDS").unwrap_or("0..150".into());
    let (first, end) = chosen.split_once("..").expect("a range");
    let (seeds, mut checked) = (first.parse::<u64>().unwrap()..end.parse().unwrap(), 0);
    for seed in seeds.clone() {
        let mut random = Rng::with_seed(seed);
        let pattern = make(&mut random);
        let texts = Vec::from_iter((0..25).map(|_| random_text(&mut random, &PIECES, 9)));
        let rule = format!(r#"insert("<") regex({pattern:?}) insert(">")"#);
        // Without Unicode classes, the product of the parts is quick to build too.
        let is_small = ![r"\w", r"\b", r"\B", r"\<", r"\>"]
            .iter()
            .any(|it| pattern.contains(it));
        for passes in ["scanner", "no_scanner"]
            .iter()
            .take(1 + usize::from(is_small && seed % 4 == 0))
        {
            let planned = match rules(&rule, passes, &[]) {
                Ok(planned) => planned,
                Err(error) => {
                    assert!(
                        error.contains("matches the empty string"),
                        "{pattern}: {error}"
                    );
                    break;
                }
            };
            checked += usize::from(*passes == "scanner");
            for (text, expected) in texts.iter().zip(expected(&pattern, &texts)) {
                assert_eq!(
                    apply(&planned, text),
                    expected,
                    "seed {seed}, {passes}: {pattern} on {text:?}"
                );
            }
        }
    }
    assert!(
        2 * checked > seeds.count(),
        "only {checked} patterns compiled"
    );
}

#[test]
fn a_lazy_pattern_ends_where_the_regex_crate_ends_it() {
    let make = |random: &mut Rng| {
        let lazy = match random.bool() {
            true => format!("(?:{})+?", pattern(random, 1, false)),
            false => format!("(?U:(?:{}){{1,3}})", pattern(random, 1, false)),
        };
        let (first, last) = (pattern(random, 1, true), pattern(random, 2, true));
        format!("{}(?:{first}{lazy}{last})", assertion(random))
    };
    check(make, |pattern, texts| {
        let regex = Regex::new(pattern).unwrap();
        texts
            .iter()
            .map(|text| regex.replace_all(text, "<$0>").into())
            .collect()
    });
}

#[test]
fn a_greedy_pattern_takes_the_longest_text_that_the_regex_crate_can_match() {
    let make = |random: &mut Rng| {
        let branch = |random: &mut Rng| {
            format!(
                "{}(?:{}){}",
                assertion(random),
                pattern(random, 2, false),
                assertion(random)
            )
        };
        match random.u8(..4) {
            0 => format!("{}|{}", branch(random), branch(random)),
            _ => branch(random),
        }
    };
    check(make, |pattern, texts| {
        // The one at index `n` must leave exactly so many characters.
        let leaving =
            (0..20).map(|count| Regex::new(&format!(r"(?:{pattern})(?s:.){{{count}}}\z")).unwrap());
        let leaving =
            Vec::from_iter(leaving.take(texts.iter().map(|it| it.chars().count()).max().unwrap()));
        texts
            .iter()
            .map(|text| bracket_longest(&leaving, text))
            .collect()
    });
}

fn bracket_longest(leaving: &[Regex], text: &str) -> String {
    let bounds = Vec::from_iter(text.char_indices().map(|it| it.0).chain([text.len()]));
    let (mut output, mut at, last) = (String::new(), 0, bounds.len() - 1);
    while at < last {
        let starts_here = |left: &usize| {
            leaving[*left]
                .find_at(text, bounds[at])
                .is_some_and(|it| it.start() == bounds[at])
        };
        let end = (0..last - at).find(starts_here).map(|left| last - left);
        let piece = &text[bounds[at]..bounds[end.unwrap_or(at + 1)]];
        output += &end.map_or(piece.into(), |_| format!("<{piece}>"));
        at = end.unwrap_or(at + 1);
    }
    output
}

#[test]
fn laziness_that_makes_no_difference_is_allowed_anywhere() {
    let cases = [
        (r#"regex("a+?") "b" => "x""#, "aab", "x"),
        (r#"regex("'[^']*?'") "!"? => "x""#, "'a'! 'b'", "x x"),
        (r#"delete(regex("(?m)#.*?$"))"#, "a#b#c\nd", "a\nd"),
        (r#""a" => "x" before regex(".*?c")"#, "abca", "xbca"),
    ];
    for (rule, input, output) in cases {
        assert_eq!(
            apply(&rules(rule, "fewest", &[]).unwrap(), input),
            output,
            "{rule}"
        );
    }
}

#[test]
fn whole_words_have_the_word_characters_of_the_regex_crate() {
    fst_macros::transducer! {
        static MARK: Set = "\0";
    }
    // The first two planes, and the start of each further one that has any characters.
    let characters = ('\u{1}'..'\u{2_0100}')
        .chain('\u{2_A000}'..'\u{3_4000}')
        .chain('\u{E_0000}'..'\u{E_0200}');
    let text = String::from_iter(characters.flat_map(|c| [c, '\0', ' ']));
    let (others, whole) = (
        Regex::new(r"[\W&&[^\x00]]\x00").unwrap(),
        MARK.whole_words(),
    );
    let expected = others.find_iter(&text).map(|it| it.end());
    assert!(whole.find_iter(&text).map(|it| it.end()).eq(expected));
}

/// These can start at every letter and digit, so a text full of those is filtered backwards.
#[test]
fn long_texts_are_redacted_as_the_regex_crate_does() {
    const PATTERN: &str = r"[\w.]+@\w+|\d{1,3}(?:\.\d{1,3}){3}|\d{4}(?: \d{4}){3}";
    fst_macros::transducer! {
        static REDACT: Transducer =
            replace { regex(r"[\w.]+@\w+|\d{1,3}(?:\.\d{1,3}){3}|\d{4}(?: \d{4}){3}") => "#" };
    }
    let planned = rules(&format!("regex({PATTERN:?}) => \"#\""), "fewest", &[]).unwrap();
    let code = planned.rust(None).0.to_string();
    assert!(code.contains("BACKWARD_TARGETS"));
    let long = ["n".repeat(90), " ".repeat(200)];
    let mut pieces = ["1.", "23.", "4", "5678 ", "5678 ", " ", " ", " ", "ab"].repeat(4);
    pieces.extend(["é", "٣", "@", &long[0], &long[1]]);
    let (peer, mut random) = (Regex::new(PATTERN).unwrap(), Rng::with_seed(1));
    for _ in 0..30 {
        let text = random_text(&mut random, &pieces, 500);
        let expected = peer.replace_all(&text, "#");
        assert_eq!(apply(&planned, &text), expected, "{text:?}");
        assert_eq!(REDACT.apply(&text).unwrap(), expected, "{text:?}");
        let (mut stream, mut output) = (REDACT.stream(), Vec::new());
        for chunk in text.as_bytes().chunks(random.usize(400..900)) {
            stream.feed(chunk, &mut output).unwrap();
        }
        stream.finish(&mut output).unwrap();
        assert!(output == expected.as_bytes(), "in chunks, {text:?}");
    }
}
