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
