//! What a combination gives, worked out part by part with other crates and plain loops.

use std::{cell::RefCell, collections::HashMap};

use fastrand::Rng;
use fst_runtime::DynTransducer;
use regex::{Captures, Regex, RegexBuilder};
use rust_stemmers::{Algorithm, Stemmer};

use crate::combination::{Combination, GUARDS, PATTERNS, PIECES, TABLE};

#[rustfmt::skip]
const FRAGMENTS: [&str; 40] = [
    " ", " ", "  ", "\n", ";", "|", "!", "1", "2", "<p>", "</p>", "<P>", "555-1234", "٥٥٥-1234", "a@b.org",
    "zoë@ü.de", "http://x.y/z", "10.0.0.1", "the", "The", "teh", "Teh", "colours", "col", "naïve", "東京", "&",
    "αβγ", "ÉU", "running", "generously", "news", "rose", "ÄSE", "input", "\"", "-", "gnirts", "4321-555", "eht",
];

fn regex(pattern: &str, ignore_case: bool) -> Regex {
    thread_local!(static KNOWN: RefCell<HashMap<(String, bool), Regex>> = RefCell::default());
    let build = || {
        RegexBuilder::new(pattern)
            .case_insensitive(ignore_case)
            .build()
            .unwrap()
    };
    KNOWN.with_borrow_mut(|known| {
        known
            .entry((pattern.into(), ignore_case))
            .or_insert_with(build)
            .clone()
    })
}

/// Gives `rule` the text before each place and the rest. It returns what it reads and writes there.
fn rewrite(text: &str, rule: impl Fn(&str, &str) -> Option<(usize, String)>) -> String {
    let (mut output, mut at) = (String::new(), 0);
    while let Some(next) = text[at..].chars().next() {
        let (read, written) =
            rule(&text[..at], &text[at..]).unwrap_or((next.len_utf8(), next.into()));
        output += &written;
        at += read;
    }
    output
}

fn output(grammar: &Combination, text: &str, ignore_case: bool) -> Option<String> {
    let run = |part, text: &str| output(part, text, ignore_case);
    let pattern = |pattern: &str| regex(pattern, ignore_case);
    let total = |part, text: &str| run(part, text).unwrap_or(text.into());
    let replace_all = |all: &str, by: &dyn Fn(&Captures) -> String| {
        pattern(all).replace_all(text, by).into_owned()
    };
    Some(match grammar {
        Combination::Patterns(numbers) => {
            let groups = Vec::from_iter(numbers.iter().map(|&at| format!("({})", PATTERNS[at].0)));
            replace_all(&groups.join("|"), &|found| {
                let group = (0..numbers.len()).find(|&at| found.get(at + 1).is_some());
                PATTERNS[numbers[group.unwrap()]].1.into()
            })
        }
        &Combination::Table { whole_words } => rewrite(text, |before, rest| {
            let (free, end) = (
                !whole_words || !pattern(r"\w$").is_match(before),
                if whole_words { r"\b{end-half}" } else { "" },
            );
            let found = |&(key, value): &(&str, &str)| {
                Some((
                    pattern(&format!("^{key}{end}")).find(rest)?.end(),
                    value.into(),
                ))
            };
            TABLE.iter().filter(|_| free).filter_map(found).max()
        }),
        Combination::Contexts => rewrite(text, |before, rest| {
            let is_voiced =
                pattern("[aeiouä]$").is_match(before) && pattern("^s[aeiouä]").is_match(rest);
            let written = if is_voiced {
                "z"
            } else {
                pattern("^n[pb]").is_match(rest).then_some("m")?
            };
            Some((1, written.into()))
        }),
        Combination::FarContext => rewrite(text, |_, rest| {
            pattern("(?s)^[0-9].*!")
                .is_match(rest)
                .then(|| (1, "#".into()))
        }),
        Combination::Lowercase => text.chars().flat_map(char::to_lowercase).collect(),
        Combination::Stemmer => replace_all("[a-z]+", &|word| {
            Stemmer::create(Algorithm::English).stem(&word[0]).into()
        }),
        Combination::Then(parts) => run(&parts[1], &run(&parts[0], text)?)?,
        Combination::Otherwise(guard, parts) => {
            let passes = pattern(&format!("^(?:{})$", GUARDS[*guard])).is_match(text);
            run(&parts[0], text)
                .filter(|_| passes)
                .or_else(|| run(&parts[1], text))?
        }
        Combination::Union(parts) => match text.strip_prefix('1') {
            Some(rest) => format!("1{}", run(&parts[0], rest)?),
            None => run(&parts[1], text.strip_prefix('2')?)?,
        },
        Combination::Fields(parts) => {
            let both = |(a, b)| Some(format!("{}¦{}", run(&parts[0], a)?, run(&parts[1], b)?));
            text.split_once('|').and_then(both).unwrap_or(text.into())
        }
        Combination::Each(part) => text
            .split(';')
            .map(|it| run(part, it))
            .collect::<Option<Vec<_>>>()?
            .join(";"),
        Combination::InRule(piece, part) => {
            replace_all(PIECES[*piece], &|found| total(part, &found[0]))
        }
        Combination::BetweenTags(part) => replace_all("(<p>)([^<]*)</p>", &|found| {
            format!("{}{}</P>", &found[1], total(part, &found[2]))
        }),
        Combination::Shortest(parts) => parts
            .iter()
            .filter_map(|it| run(it, text))
            .min_by_key(|it| (it.len(), it.clone()))?,
        Combination::Reverse(part) => run(part, &String::from_iter(text.chars().rev()))?
            .chars()
            .rev()
            .collect(),
        Combination::Restricted(parts) => {
            run(&parts[0], text).and_then(|_| run(&parts[1], text))?
        }
        Combination::IgnoreCase(part) => output(part, text, true)?,
    })
}

/// The output for an input, whole and from a stream in chunks of some size.
pub type Run<'a> = &'a dyn Fn(&str, usize) -> [Option<Vec<u8>>; 2];

/// Compares a machine with the combination of this seed.
pub fn compare(seed: u64, run: Run) {
    let (grammar, random) = (Combination::random(seed), &mut Rng::with_seed(seed));
    for round in 0..40 {
        let mut text = String::from(["", "1", "2"][round % 3]);
        text.extend(
            (0..random.usize(..=round)).map(|_| FRAGMENTS[random.usize(..FRAGMENTS.len())]),
        );
        let expected = output(&grammar, &text, false);
        for actual in run(&text, random.usize(1..20)) {
            let actual = actual.map(|it| String::from_utf8_lossy(&it).into_owned());
            assert_eq!(actual, expected, "seed {seed}, on {text:?}: {grammar}");
        }
    }
}

pub fn check(seed: u64, transducer: &DynTransducer) {
    compare(seed, &|text, size| {
        crate::support::both_ways(transducer, text, size)
    });
}
