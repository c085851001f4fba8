//! Rules whose usual construction passes the limit on work, and that compile all the same.

use crate::folder::Folder;

#[test]
fn a_lexer_with_unicode_names_numbers_and_strings() {
    let grammar = r##"static T: Transducer = replace {
        ("fn" | "let" | "if" | "else") => "K",
        regex(r"\p{XID_Start}\p{XID_Continue}*") => "I",
        regex(r"\d+(\.\d+)?") => "N",
        regex(r#""([^"\\]|\\.)*""#) => "S",
    };"##;
    let source = "let größe=12.5+\"x\\\"y\"\nlets 1. \"if";
    let tokens = Folder::with(&[("g.fst", grammar)]).pipe(source, "run g.fst");
    assert_eq!(tokens.ok(), "K I=N+S\nI N. \"K");
}

#[test]
fn five_thousand_whole_words() {
    let word = |number: u64| format!("{:x}", number.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 24);
    let rows: String = (1..=5_000).map(|n| format!("{}\t{n}\n", word(n))).collect();
    let grammar = r#"
        let gap = any - ('0'..='9' | 'a'..='z');
        static T: Transducer = replace { table("t.tsv") after (start | gap) before (gap | end) };"#;
    let folder = Folder::with(&[("g.fst", grammar), ("t.tsv", &rows)]);
    let (first, other, last) = (word(1), word(77), word(5_000));
    let text = format!("{first} x{other} {other}x ({other}) {last}");
    assert_eq!(
        folder.pipe(&text, "run g.fst").ok(),
        format!("1 x{other} {other}x (77) 5000")
    );
}

#[test]
fn run_prints_the_tokens_of_a_lexer() {
    let grammar = r#"static L: Lexer<Kind> = { "if" => Kind::If, word+ => Kind::Name, " " => _ };"#;
    let folder = Folder::with(&[("g.fst", grammar)]);
    let tokens = folder.pipe("if größe", "run g.fst");
    assert_eq!(
        tokens.ok(),
        "0..2\tKind::If\t\"if\"\n3..10\tKind::Name\t\"größe\"\n"
    );
    let refused = folder.pipe("a €", "run g.fst");
    assert_ne!(refused.status, 0);
    assert!(
        refused.stderr.contains("no rule matches \"€\""),
        "{}",
        refused.stderr
    );
}
