//! What is exported reads back as the same function.

use crate::machine::{Folder, Machine, export};

const PIECES: [&[u8]; 18] = [
    b"a",
    b"b",
    b"Z",
    b"0",
    b" ",
    b"\t",
    b"\n",
    b"\r",
    b"\0",
    b"@",
    b"--",
    "é".as_bytes(),
    "ε".as_bytes(),
    "語".as_bytes(),
    "𝄞".as_bytes(),
    b"\xC3",
    b"\xA9",
    b"\xFF",
];

#[test]
fn exported_machines_read_back_the_same() {
    let folder = Folder::new();
    let mut random = fastrand::Rng::with_seed(1);
    for grammar in [
        r#""""#,
        r#""a" & "b""#,
        "any*",
        "byte*",
        r#"(any - one_of("aé"))*"#,
        r#"("ε" => "@0@" | "0" => "ε" | one_of(" \t\r\n\0") | "--")*"#,
        r#"insert("é") (any => "語")* insert("\n")"#,
        r#"(insert("<") any insert(">"))*"#,
        r#"(byte => "x")*"#,
        r#"(byte delete(byte))*"#,
        r#"replace { "ab" => "é", "é" => "語", "\t" => " " }"#,
        r#"replace { "a" => "b" before "é", b"\xFF" => b"\xC3" }"#,
        r#"(regex(r"\p{Greek}") => "g" | regex(r"\P{Greek}"))*"#,
        r#"("a" => "é" | "ab" => "è" | "Z")*"#,
    ] {
        let path = folder.grammar(grammar);
        let original = Machine::new(&path, &[]);
        let copy = Machine::new(&folder.write("copy.att", export(&path, &[]).unwrap()), &[]);
        for _ in 0..600 {
            let pieces = (0..random.usize(..5)).map(|_| random.choice(PIECES).unwrap());
            let input = Vec::from_iter(pieces).concat();
            assert_eq!(
                copy.apply(&input),
                original.apply(&input),
                "{grammar} on {input:?}"
            );
        }
    }
}

#[test]
fn text_is_exported_by_characters() {
    let folder = Folder::new();
    let text = export(
        &folder.grammar(r#"("é" => " " | any - one_of("é "))*"#),
        &[],
    )
    .unwrap();
    assert!(text.contains("\té\t@_SPACE_@\t"), "{text}");
    assert!(
        text.contains("\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\t"),
        "{text}"
    );
    assert!(text.lines().count() < 6 && !text.contains("BYTE"), "{text}");
}

#[test]
fn bimachines_and_actions_are_refused() {
    let bimachine = export("inr/invalid/notsseq_last_to_front.inr".as_ref(), &[]);
    assert!(bimachine.unwrap_err().contains("one-pass"));
    let actions = export("inr/fields.inr".as_ref(), &[("actions", "START END")]);
    assert!(actions.unwrap_err().contains("actions"));
}
