//! Rules that compile, with a word about a likely slip.

use crate::folder::Folder;

/// What `fstc run` writes for `input`, and what it says.
fn run(item: &str, input: &str) -> (String, String) {
    let outcome = Folder::with(&[("t.fst", item)]).pipe(input, "run t.fst");
    assert_eq!(outcome.status, 0, "{}", outcome.stderr);
    (outcome.stdout, outcome.stderr)
}

#[track_caller]
fn warns(rules: &str, [input, output]: [&str; 2], name: &str, parts: &[&str]) {
    let item = format!("static T: Transducer = replace {{ {rules} }};");
    let (written, said) = run(&item, input);
    assert_eq!(written, output);
    assert_eq!(said.matches("warning: ").count(), 1, "{said}");
    for part in parts.iter().chain([&name]) {
        assert!(said.contains(part), "no {part:?} in:\n{said}");
    }
    assert_eq!(
        run(&format!("#[fst(allow = {name:?})] {item}"), input).1,
        ""
    );
}

#[test]
fn a_rule_that_can_never_win() {
    let rules = r#"insert("name:") regex("[a-z]+"), insert("keyword:") "if""#;
    warns(
        rules,
        ["if", "name:if"],
        "dead_rule",
        &["t.fst:1:67", "t.fst:1:34", "always wins"],
    );
    warns(
        r#""a" => "1", "b" => "2", one_of("ab") => "3""#,
        ["ab", "12"],
        "dead_rule",
        &["some of its matches"],
    );
    warns(
        r#"word+ => "1" before !word, "é" => "2" before !word"#,
        ["é", "1"],
        "dead_rule",
        &[],
    );
    warns(
        r#"ignore_case("a") => "1", "A" => "2" after "b""#,
        ["bA", "b1"],
        "dead_rule",
        &[],
    );
    let lexer = r#"static T: Lexer<u8> = { regex(r"\w+") => 1, "if" => 2 };"#;
    assert!(run(lexer, "if").1.contains("can never win"));
}

#[test]
fn a_context_that_tests_nothing() {
    let name = "constant_context";
    warns(
        r#""a" => "x" before (any* - ("b" any*))"#,
        ["ab ac", "xb xc"],
        name,
        &["always holds", r#"`before !"b"`"#],
    );
    warns(
        r#""a" => "x" after (any* - (any* "b"))"#,
        ["ba", "bx"],
        name,
        &[r#"`after !"b"`"#],
    );
    warns(
        r#""a" => "x" after !" "*"#,
        ["a", "a"],
        name,
        &["never holds"],
    );
}

#[test]
fn a_union_before_an_arrow() {
    let brackets = [
        r#"`"cat" | ("dog" => "pet")`"#,
        r#"`("cat" | "dog") => "pet"`"#,
    ];
    warns(
        r#""cat" | "dog" => "pet""#,
        ["cat dog", "cat pet"],
        "union_before_arrow",
        &brackets,
    );
}

#[test]
fn a_reference_to_a_group() {
    let name = "dollar_reference";
    warns(
        r#"regex("([0-9]+)/([0-9]+)") => "$2/$1""#,
        ["1/2", "$2/$1"],
        name,
        &["no captures", "`$2`"],
    );
    warns(
        r#"regex("(?<n>a)") insert("${n}!")"#,
        ["a", "a${n}!"],
        name,
        &["`${n}`"],
    );
}

#[test]
fn what_is_meant_gets_no_warning() {
    for rules in [
        r#""if" => "1", regex("[a-z]+") => "2""#,
        r#""a" => "1" before "b", "a" => "2""#,
        r#""a" => "1" before "b", "a" => "2" before !"b""#,
        r#""a" => "1" after start | " " before " "* end"#,
        r#""cat" | ("dog" => "pet")"#,
        r#"["cat", "dog" => "pet"]"#,
        r#""a" => "1" | "b" => "2""#,
        r#"regex("(?:a|b)[(]") => "$1""#,
        r#"regex("(a)") => "$5""#,
    ] {
        assert_eq!(
            run(
                &format!("static T: Transducer = replace {{ {rules} }};"),
                ""
            )
            .1,
            "",
            "{rules}"
        );
    }
}
