//! Rule sets as users first wrote them, in `cases/`. Each compiles at the default limits.

use std::{fs, ops::ControlFlow, path::PathBuf};

use fst_build::__private::{Plan, Planned};

use crate::support::{apply, compile, compile_file, scanners, table_bytes, transducer};

fn path(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "cases", name].iter().collect()
}

fn case(name: &str) -> Planned {
    compile_file(&path(name), &[]).unwrap()
}

#[test]
fn each_gives_the_right_output() {
    let cases = [
        (
            "one-whole-word.fst",
            "one, none, oneé one",
            "1, none, oneé 1",
        ),
        ("four-whole-words.fst", "one two", "1 2"),
        ("two-regexes.fst", "a@b.org 1.2.3.4", "[mail] [ip]"),
        (
            "two-regexes.fst",
            "zoë@ü.de ١.٢.٣.٤ 1.2.3",
            "[mail] [ip] 1.2.3",
        ),
        ("lazy.fst", "<b>hi</b> there", "hi there"),
        ("union-before-arrow.fst", "cat dog", "cat pet"),
        ("context-always-holds.fst", "ab ac", "xb xc"),
        ("dollar-one.fst", "1/2", "$2/$1"),
        ("dead-rule.fst", "if", "name:if"),
        ("spaces.fst", "R&D", "RandD"),
    ];
    for (name, input, output) in cases {
        assert_eq!(apply(&case(name), input), output, "{name}");
    }
    let spaced = compile_file(&path("spaces.fst"), &[("keep_spaces", "true")]).unwrap();
    assert_eq!(apply(&spaced, "R&D"), "R and D");
}

#[test]
fn whole_words_are_small() {
    for name in [
        "one-whole-word.fst",
        "four-whole-words.fst",
        "two-regexes.fst",
    ] {
        assert!(table_bytes(&case(name)) < 50_000, "{name}");
    }
}

/// The same rules as a `Lexer`, whose values are the texts of their first actions.
fn as_lexer(grammar: &str) -> Planned {
    let rules = grammar.lines().filter_map(|line| {
        let (action, rest) = line.trim().strip_prefix("@(")?.split_once(") ")?;
        let body = rest.trim_end_matches(',').trim_end_matches(" @(Tok::End)");
        Some(format!("{body} => {action:?},\n"))
    });
    compile(
        &format!("static L: Lexer = {{ {} }};", String::from_iter(rules)),
        &[],
    )
    .unwrap()
}

#[test]
fn lexers_compile_as_they_are_and_as_a_lexer() {
    let source = "while größe/*a*b*/12 \"x\\\"\"//end";
    let cases = [
        (
            "ascii-lexer.fst",
            &[0, 5, 6, 8, 10, 12, 13, 20, 22, 23, 28][..],
        ),
        ("unicode-lexer.fst", &[0, 5, 6, 13, 20, 22, 23, 28]),
        ("c-lexer.fst", &[0, 5, 6, 13, 20, 22, 23, 28]),
    ];
    for (name, starts) in cases {
        let rules = case(name);
        assert_eq!(scanners(&rules), 1);
        let (actions, mut seen) = (Vec::from_iter(rules.actions()), Vec::new());
        let run = transducer(&rules).apply_with(source, &mut Vec::new(), |_, at| {
            seen.push(at.input);
            ControlFlow::<()>::Continue(())
        });
        assert!(run.is_ok() && actions.len() > 5);
        seen.dedup();
        seen.retain(|&offset| offset < source.len());
        assert_eq!(seen, starts, "{name}");

        let lexer = as_lexer(&fs::read_to_string(path(name)).unwrap());
        let Plan::Lexer(plan, _) = &lexer.plan else {
            panic!("no lexer")
        };
        let scanner = plan.load();
        let loaded = fst_runtime::__private::lexer::load(&scanner);
        let tokens = loaded.tokens(source).map(|token| token.unwrap().start());
        assert_eq!(Vec::from_iter(tokens), starts, "{name}");
        assert!(
            table_bytes(&rules).max(table_bytes(&lexer)) < 400_000,
            "{name}"
        );
    }
}

#[test]
fn a_class_costs_its_size_once() {
    let bytes = |count: usize| {
        let rules = (0..count).map(|n| format!(r#"regex(r"key{n}=\w+") => "{n}" after !word,"#));
        let planned = crate::support::rules(&String::from_iter(rules), "fewest", &[]).unwrap();
        assert_eq!(apply(&planned, "key0=größe xkey0=a"), "0 xkey0=a");
        table_bytes(&planned)
    };
    let (one, many) = (bytes(1), bytes(50));
    assert!(many < one + 49 * 1000, "{one} and {many}");
}

#[test]
fn a_scanner_is_a_stage_of_a_pipeline() {
    let grammar = r#"
        let words = replace { "one" => "1" after !word before !word, regex(r"\w+@\w+") => "@" };
        static T: Transducer = (byte - "!")* >> words >> replace { "1" => "11" } >> words;"#;
    let planned = compile(grammar, &[]).unwrap();
    // The stage that is used twice has its tables once.
    assert_eq!(scanners(&planned), 1);
    assert_eq!(apply(&planned, "one éone a@b"), "11 éone @");
    assert_eq!(transducer(&planned).apply("one!").unwrap_err().offset(), 3);
}

#[test]
fn rules_are_still_an_operand() {
    let grammar = r#"static T: Transducer = "<" (inputs(any*) >> replace { regex(r"(?-u)\ba+?b") => "x" before !"c" });"#;
    assert_eq!(
        apply(&compile(grammar, &[]).unwrap(), "<aab cab abc"),
        "<x cab abc"
    );
}

#[test]
fn cases_change_as_the_standard_library_changes_them() {
    let characters =
        ('\0'..=char::MAX).filter(|&c| c < '\u{3000}' || c.is_lowercase() || c.is_uppercase());
    let text = String::from_iter(characters.chain(['中', char::MAX]));
    let change = |name| {
        let planned = compile(&format!("static T: Transducer = {name}*;"), &[]).unwrap();
        transducer(&planned).apply(&text).unwrap()
    };
    assert!(change("lowercase") == String::from_iter(text.chars().flat_map(char::to_lowercase)));
    assert!(change("uppercase") == String::from_iter(text.chars().flat_map(char::to_uppercase)));
    let title =
        crate::support::rules("uppercase (word >> lowercase)* after !word", "fewest", &[]).unwrap();
    assert_eq!(apply(&title, "ßIG élAN"), "SSig Élan");
}
