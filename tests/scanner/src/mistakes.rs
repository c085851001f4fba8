//! What is refused, and how that is said.

use crate::support::{compile, rules};

fn refuses(outcome: Result<impl Sized, String>, parts: &[&str]) {
    let error = outcome
        .err()
        .unwrap_or_else(|| panic!("{parts:?} did not come"));
    assert!(parts.iter().all(|part| error.contains(part)), "{error}");
}

#[test]
fn mistakes_in_rules() {
    let cases = [
        (
            r#"regex(r"a\bb")"#,
            "can only begin or end the input of a rule",
        ),
        (
            r#"regex("a$") "b""#,
            "can only begin or end the input of a rule",
        ),
        (
            r#"regex(r"\bab") - "a""#,
            "can only begin or end the input of a rule",
        ),
        (
            r#""a" before regex("b$")"#,
            "can only begin or end the input of a rule",
        ),
        (r#"regex(r"\b")"#, "matches the empty string"),
        (
            r#""<" regex(".+?") ">""#,
            "lazy repetition cannot be honoured",
        ),
        (r#"regex(r"\w+?\b")"#, "lazy repetition cannot be honoured"),
        (
            r#"regex("<.+?>") - "<b>""#,
            "lazy repetition cannot be honoured",
        ),
        (
            r#""a" before !"b" | "c""#,
            "`!` applies to the whole context",
        ),
        (r#"!"a""#, "`!` can only stand in front of a context"),
        (
            r#"regex(r"\w+@\w+") => ["x", "y"] after !word"#,
            "is not a function",
        ),
    ];
    for (rule, message) in cases {
        refuses(rules(rule, "fewest", &[]), &[message]);
    }
    refuses(
        compile(r#"static T: Transducer = regex("^a");"#, &[]),
        &["can only begin or end"],
    );
}

#[test]
fn mistakes_in_lexers() {
    let cases = [
        (r#"Lexer = "a""#, "expected the rules of a lexer"),
        (r#"Lexer = { "a"* => "a" }"#, "matches the empty string"),
        (r#"Lexer = { ("a" => "b") => "a" }"#, "must be an acceptor"),
        (r#"Lexer = { @(1) "a" => "a" }"#, "an action cannot stand"),
        (
            r#"Lexer = { start "a" => "a" }"#,
            "belong in the `after` or `before` context",
        ),
        (r#"Lexer = { "a" => 1 }"#, "expected a string"),
        (r#"Lexer<u8> = { "a" }"#, "expected `=>`"),
        (
            r#"Lexer<u8> = { ("a"{200})+ "b" => 1 }"#,
            "the limit of 128 loops",
        ),
    ];
    for (rest, message) in cases {
        refuses(compile(&format!("static L: {rest};"), &[]), &[message]);
    }
}

#[test]
fn two_rows_for_one_key_are_both_shown() {
    let mut rows = String::from_iter((0..30_000).map(|n| format!("key{n}\t{n}\n")));
    rows += "KEY7\tseven\n";
    let outcome = rules(
        r#"ignore_case(table("t.tsv")) before !word"#,
        "fewest",
        &[("t.tsv", &rows)],
    );
    refuses(
        outcome,
        &[
            "is not a function",
            r#"this row writes "7""#,
            r#"this row writes "seven""#,
        ],
    );
}

#[test]
fn a_limit_names_the_costly_rule_or_class() {
    let limit = "#[fst(max_work = 1_000_000)] static T: Transducer =";
    let grammar = format!(
        "{limit} replace {{\n \"x\" => \"y\",\n regex(\"[ab]*a[ab]{{20}}\") => \"z\",\n \"z\" => \"x\" }};"
    );
    refuses(
        compile(&grammar, &[]),
        &[
            "`T` is too large",
            "g.fst:3:",
            "this is the costliest rule",
            "shorten it",
        ],
    );
    let grammar = format!(r#"{limit} regex(r"\w*a\w{{12}}") & regex(r"\w*b");"#);
    refuses(
        compile(&grammar, &[]),
        &["too large", "Unicode class", r"(?-u:\w)"],
    );
}
