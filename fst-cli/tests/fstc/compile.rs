use crate::folder::Folder;

const SWAP: &str = "static SWAP: Transducer = replace { \"ab\" => \"\\\"\" };";

#[test]
fn check_reports_every_mistake_with_its_place() {
    let bad =
        "let digit = '0'..='9';\r\nstatic A: Transducer = digt+;\r\nstatic B: Set = digit+;\r\n";
    let folder = Folder::with(&[("good.fst", SWAP), ("bad.fst", bad)]);
    assert_eq!(folder.fstc("check good.fst").ok(), "ok: SWAP\n");
    folder.fstc("check bad.fst").fails_with(&[
        "bad.fst:2:24",
        "did you mean `digit`?",
        "bad.fst:3:17",
        "infinitely many",
    ]);
}

#[test]
fn check_finds_damage_in_a_paged_file() {
    let folder = Folder::with(&[("words.txt", "cat\ndog\n")]);
    folder.fstc("compile words.txt -o words.paged").ok();
    assert_eq!(folder.fstc("check words.paged").ok(), "ok: words.paged\n");
    let mut bytes = folder.read("words.paged");
    *bytes.last_mut().unwrap() ^= 1;
    folder.write("words.paged", bytes);
    folder
        .fstc("check words.paged")
        .fails_with(&["cannot read `words.paged`"]);
}

#[test]
fn rust_is_one_file_whatever_the_order_of_the_keys() {
    let words: Vec<_> = (0..3000u32)
        .map(|number| format!("{:x}\n", number * number))
        .collect();
    let backwards: String = words.iter().rev().cloned().collect();
    let [forwards, backwards] =
        [words.concat(), backwards].map(|list| Folder::with(&[("stop-words.txt", &list)]));
    let rust = forwards.fstc("compile stop-words.txt").ok();
    assert!(rust.contains("pub static STOP_WORDS") && !rust.contains("include_bytes"));
    backwards.fstc("compile stop-words.txt -o out.rs").ok();
    assert!(backwards.read("out.rs") == rust.as_bytes());
}

#[test]
fn att_reads_back() {
    let folder = Folder::with(&[("swap.fst", SWAP)]);
    folder.fstc("compile swap.fst -o swap.att").ok();
    assert_eq!(folder.pipe("aab é", "run swap.att").ok(), "a\" é");
}

#[test]
fn dot_keeps_quotes_inside_labels() {
    let dot = Folder::with(&[("swap.fst", SWAP)])
        .fstc("compile swap.fst --format dot")
        .ok();
    assert!(
        dot.starts_with("digraph \"SWAP\" {") && dot.contains(" -> "),
        "{dot}"
    );
    for line in dot.replace("\\\\", "").replace("\\\"", "").lines() {
        assert_eq!(line.matches('"').count() % 2, 0, "{line}");
    }
}

#[test]
fn refuses_what_makes_no_sense() {
    let folder = Folder::with(&[("swap.fst", SWAP), ("words.txt", "cat\n")]);
    folder
        .fstc("compile swap.fst -o swap.paged")
        .fails_with(&["only a set or a map"]);
    folder
        .fstc("compile swap.fst -o swap.bin")
        .fails_with(&["--format"]);
    folder
        .fstc("compile words.txt --format rust -o words.txt")
        .fails_with(&["would overwrite"]);
    assert_eq!(folder.read("words.txt"), b"cat\n");
}

#[test]
fn check_fails_when_committed_code_is_stale() {
    let folder = Folder::with(&[("words.txt", "cat\n")]);
    let check = || folder.fstc("compile words.txt -o words.rs --check");
    assert!(
        matches!(check(), stale if stale.status == 1 && stale.stderr.contains("`words.rs` does not exist"))
    );
    folder.fstc("compile words.txt -o words.rs").ok();
    assert_eq!(check().ok(), "");
    let committed = String::from_utf8(folder.read("words.rs"))
        .unwrap()
        .replace('\n', "\r\n");
    folder.write("words.rs", &committed);
    check().ok();
    folder.write("words.txt", "dog\n");
    assert!(
        matches!(check(), stale if stale.status == 1 && stale.stderr.contains("`words.rs` is out of date"))
    );
    assert_eq!(folder.read("words.rs"), committed.as_bytes());
    folder
        .fstc("compile words.txt --check")
        .fails_with(&["--output"]);
}

#[test]
fn any_valid_rust_is_written_and_invalid_rust_has_its_place() {
    let folder = Folder::with(&[
        (
            "good.fst",
            r#"static M: Map<u8> = { "a" => { use {::core::mem}; 1 } };"#,
        ),
        ("bad.fst", r#"static M: Map<u8> = { "a" => f(1 2) };"#),
    ]);
    assert!(folder.fstc("compile good.fst").ok().contains("::core::mem"));
    folder
        .fstc("check bad.fst")
        .fails_with(&["expected a Rust expression", "bad.fst:1:30"]);
}

#[test]
fn no_control_character_reaches_the_terminal() {
    let folder = Folder::with(&[("a.fst", r#"static T: Set = regex("(ab\x1b]0;x\x07");"#)]);
    let outcome = folder.fstc("check a.fst");
    assert!(!outcome.stderr.contains(['\x1b', '\x07']));
    outcome.fails_with(&[r"(ab\u{1b}]0;x\u{7}"]);
}
