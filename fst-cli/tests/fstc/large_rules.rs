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
