//! The generated Rust of each form and layout, so that a change to it is seen in review.

use crate::folder::Folder;

/// `form` is what the header has to say was chosen.
#[track_caller]
fn check(name: &str, form: &str, options: &str, item: &str) {
    let grammar = format!("#[fst({options})] pub static {item};");
    let folder = Folder::with(&[("x.fst", &grammar)]);
    let rust = folder.fstc("compile x.fst").ok();
    let header = rust.split("\n\n").next().unwrap();
    assert!(header.contains(form), "no {form:?} in:\n{header}");
    // The first line has the version.
    let (_, code) = rust.split_once('\n').unwrap();
    insta::assert_snapshot!(name, without_long_tables(code), &grammar);
}

/// Nobody can review a table's bytes, and the tests that run generated code check them.
fn without_long_tables(code: &str) -> String {
    let mut kept = String::new();
    let mut lines = code.lines();
    while let Some(line) = lines.next() {
        if let Some(declaration) = line.strip_suffix("*b\"\\") {
            lines.find(|line| !line.ends_with('\\'));
            kept.extend([declaration, "…;\n"]);
        } else {
            kept.extend([line, "\n"]);
        }
    }
    kept
}

#[test]
fn dictionaries() {
    let set = r#"WORDS: Set = ["car", "card", "cat", "dog"]"#;
    check("set_hash", "perfect hash", r#"__layout = "hash""#, set);
    check(
        "set_double_array",
        "double array",
        r#"__layout = "double_array""#,
        set,
    );
    check(
        "set_states",
        "table of states",
        r#"__layout = "states""#,
        set,
    );
    check("set_code", "form: code", r#"strategy = "code""#, set);
    let texts = r#"LEMMAS: Map = { "saw" => "see", "saw" => "saw", "mice" => "mouse" }"#;
    check("map_of_texts", "map", "ignore_case", texts);
    let constants = r#"SIZES: Map<(u8, u8)> = { "wide" => (2, 1), "tall" => (1, 2) }"#;
    check("map_of_constants", "map", r#"strategy = "code""#, constants);
    let numbers = "ROMAN: Map<char, u16> = { 'I' => 1, 'V' => 5 }";
    check("map_of_characters", "map", "unique", numbers);
}

#[test]
fn transducers() {
    let spell = r#"SPELL: Transducer = replace { "ph" => "f" }"#;
    check("one_pass_code", "one pass", r#"strategy = "code""#, spell);
    check("one_pass_table", "one pass", r#"strategy = "table""#, spell);
    check("one_pass_size", "one pass", r#"optimize = "size""#, spell);
    let escape = r#"ESCAPE: Transducer = replace { "<" => "&lt;", "&" => "&amp;", ">" => "&gt;" }"#;
    check("bulk_loop", "bulk loops: 1", r#"strategy = "auto""#, escape);
    let marks = r#"MARKS: Transducer<u8> = ("a" @(1) | "b")*"#;
    check("actions", "one pass", r#"strategy = "code""#, marks);
    let last = r#"LAST: Transducer = ("a" => "x")* "!" | ("a" => "y")* "?""#;
    check("bimachine", "bimachine", r#"strategy = "code""#, last);
    let stages = r#"TWICE: Transducer = replace { "ab" => "c" } >> replace { "cc" => "d" }"#;
    check("pipeline", "pipeline", r#"__passes = "pipeline""#, stages);
    let words = r#"ONE: Transducer = replace { "one" => "1" after !word before !word }"#;
    check("scanner", "a scanner", r#"__passes = "scanner""#, words);
}

#[test]
fn lexers_and_relations() {
    let lexer = r#"TOKENS: Lexer<u8> = { "if" => 0, 'a'..='z'+ => 1, " "+ => _ }"#;
    check("lexer_code", "lexer", r#"strategy = "code""#, lexer);
    check("lexer_table", "lexer", r#"strategy = "table""#, lexer);
    let relation = r#"SAW: Relation = "saw" => "see" | "saw""#;
    check("relation", "relation", "match_capitals", relation);
}
