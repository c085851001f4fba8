//! Keywords that are looked up after a name, in one case or in any.

use fastrand::Rng;
use fst_build::__private::Plan;
use regex::Regex;

use crate::support::{compile, random_text};

const KEYWORDS: [&str; 12] = [
    "(?i)select",
    "(?i)in",
    "(?i)insert",
    "(?i)like",
    "(?i)kind|ask",
    "(?i-u)set",
    "Self",
    "self",
    "(?i)current_timestamp",
    "(?i)current_timestamps",
    "a_name_of_sixteen",
    "für",
];
const NAMES: [&str; 3] = ["[A-Za-z_]+", "(?i)[a-z_]+", r"\w+"];
#[rustfmt::skip]
const PIECES: [&str; 26] = [
    "select", "SELECT", "ſelect", "in", "In", "sert", "ſert", "li", "ke", "\u{212A}e", "\u{212A}ind", "aſ", "k", "set",
    "ſet", "Self", "sELF", "CURRENT_timestamp", "current_timeſtamp", "s", "a_name_of_sixteen", "für", "é", " ", " ", "(",
];

/// The rule, the start and the end of each token.
fn plain_tokens(rules: &[Regex], with_call: bool, text: &str) -> Vec<(usize, usize, usize)> {
    let (mut tokens, mut start) = (Vec::new(), 0);
    while let Some(first) = text[start..].chars().next() {
        let mut ends = (start + 1..=text.len())
            .rev()
            .filter(|&end| text.is_char_boundary(end));
        let found = ends.find_map(|end| {
            let lacks_bracket =
                |rule| with_call && rule == KEYWORDS.len() && !text[end..].starts_with('(');
            let wins =
                |&rule: &usize| rules[rule].is_match(&text[start..end]) && !lacks_bracket(rule);
            Some(((0..rules.len()).find(wins)?, start, end))
        });
        tokens.extend(found);
        start = found.map_or(start + first.len_utf8(), |it| it.2);
    }
    tokens
}

#[test]
fn each_spelling_of_a_keyword_is_found_whatever_the_names_are() {
    for (name, with_call) in NAMES.into_iter().flat_map(|it| [(it, false), (it, true)]) {
        let patterns = [&KEYWORDS[..], &[name, name][usize::from(!with_call)..]].concat();
        let rule = |(number, pattern)| {
            let context = if with_call && number == KEYWORDS.len() {
                "before \"(\""
            } else {
                ""
            };
            format!("regex({pattern:?}) {context} => {number},")
        };
        let rules = String::from_iter(patterns.iter().enumerate().map(rule));
        let planned = compile(&format!("static L: Lexer<u8> = {{ {rules} }};"), &[]).unwrap();
        let Plan::Lexer(plan, _) = &planned.plan else {
            panic!("no lexer")
        };
        assert!(
            plan.scanner
                .keywords
                .as_ref()
                .is_some_and(|it| it.all.len() >= 8),
            "{name}"
        );
        let (scanner, random) = (plan.load(), &mut Rng::with_seed(1));
        let lexer = fst_runtime::__private::lexer::load(&scanner);
        let rules = Vec::from_iter(
            patterns
                .iter()
                .map(|it| Regex::new(&format!("^(?:{it})$")).unwrap()),
        );
        for _ in 0..250 {
            let text = random_text(random, &PIECES, 4);
            let tokens = lexer
                .tokens(&text)
                .flatten()
                .map(|it| (it.value(), it.start(), it.end()));
            assert_eq!(
                Vec::from_iter(tokens),
                plain_tokens(&rules, with_call, &text),
                "{name} on {text:?}"
            );
        }
    }
}
