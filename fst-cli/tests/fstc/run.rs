use std::io::{BufRead, BufReader, Write};

use crate::folder::Folder;

const GRAMMAR: &str = r#"
    let d = '0'..='9';
    static THOUSANDS: Transducer = replace { d insert(",") before (d{3})+ ((any - d) | end) };
    static UPPER: Transducer = (translate('a'..='z', 'A'..='Z') | "é")+;
    static TEXT: Transducer = (translate('a'..='z', 'A'..='Z') | one_of("é\n"))*;
    static MARKED: Transducer<u8> = replace { @(1) ("a" => "b") };
    static PORTS: Map<u16> = { "http" => 80, "http" => 8080, "ssh" => 22 };
"#;

fn folder() -> Folder {
    Folder::with(&[
        ("g.fst", GRAMMAR),
        ("words.txt", "cat\ndog\n"),
        ("lemmas.tsv", "saw\tsee\nsaw\tsaw\n"),
    ])
}

#[test]
fn filters_standard_input_and_files() {
    let folder = folder();
    assert_eq!(
        folder
            .pipe("1234567 m\n1000", "run g.fst --name THOUSANDS")
            .ok(),
        "1,234,567 m\n1,000"
    );
    assert_eq!(
        folder.pipe("banana", "run g.fst --name MARKED").ok(),
        "bbnbnb"
    );
    assert_eq!(
        folder
            .pipe("a\r\nb", "run g.fst --name UPPER --lines words.txt -")
            .ok(),
        "CAT\nDOG\nA\r\nB"
    );
}

#[test]
fn takes_every_kind_of_source() {
    let folder = Folder::with(&[
        ("swap.inr", "Main = (a, b)*;\n"),
        ("swap.att", "0\t0\ta\tb\n0\n"),
    ]);
    assert_eq!(folder.pipe("aa", "run swap.inr").ok(), "bb");
    assert_eq!(folder.pipe("aa", "run swap.att --dialect foma").ok(), "bb");
}

#[test]
fn a_rejection_names_line_and_column() {
    let folder = folder();
    let lines = folder.pipe("ab\néé!\n\ncd\n", "run g.fst --name UPPER --lines");
    let complaints =
        "<stdin>:2:3: rejected: unexpected \"!\"\n<stdin>:3:1: rejected: the line ends too early\n";
    lines.rejects("AB\nCD\n", complaints);
    let far = folder.pipe("éa\n".repeat(100_000) + "aè", "run g.fst --name TEXT");
    assert_eq!(
        (far.status, &*far.stderr),
        (1, "<stdin>:100001:2: rejected: unexpected \"è\"\n")
    );
    folder
        .pipe("!\n", "run g.fst --name UPPER --lines --quiet")
        .rejects("", "");
}

#[test]
fn a_line_may_be_longer_than_any_buffer() {
    let text = "aé".repeat(200_000) + "\r\nb\n";
    let output = folder().pipe(&text, "run g.fst --name UPPER --lines").ok();
    assert!(output == text.to_ascii_uppercase());
}

#[test]
fn looks_lines_up_in_dictionaries_and_paged_files() {
    let folder = folder();
    folder.fstc("compile words.txt -o words.paged").ok();
    folder.fstc("compile lemmas.tsv -o lemmas.paged").ok();
    for words in ["run words.txt", "run words.paged"] {
        folder
            .pipe("dog\ncow\ncat", words)
            .rejects("dog\ncat\n", "<stdin>:2:1: not found: \"cow\"\n");
    }
    for lemmas in ["run lemmas.tsv", "run lemmas.paged"] {
        assert_eq!(folder.pipe("saw\n", lemmas).ok(), "saw\tsee\nsaw\tsaw\n");
    }
    assert_eq!(
        folder.pipe("DOG\n", "run words.txt --ignore-case").ok(),
        "DOG\n"
    );
    assert_eq!(
        folder.pipe("http\n", "run g.fst --name PORTS").ok(),
        "http\t80\nhttp\t8080\n"
    );
}

#[test]
fn answers_at_once_and_ends_quietly_when_the_pipe_closes() {
    let folder = folder();
    let mut child = folder
        .command("run g.fst --name UPPER --lines")
        .spawn()
        .unwrap();
    let (mut stdin, mut line) = (child.stdin.take().unwrap(), String::new());
    stdin.write_all(b"first\n").unwrap();
    BufReader::new(child.stdout.take().unwrap())
        .read_line(&mut line)
        .unwrap();
    assert_eq!(line, "FIRST\n");
    while stdin.write_all(b"more\n").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        (output.status.code(), &output.stderr[..]),
        (Some(0), &b""[..])
    );
}

#[test]
fn mistakes_on_the_command_line_are_explained() {
    let folder = folder();
    folder
        .fstc("run g.fst")
        .fails_with(&["several statics", "--name", "UPPER"]);
    folder
        .fstc("run g.fst --name UPER")
        .fails_with(&["did you mean `UPPER`?"]);
    folder
        .fstc("run word.txt")
        .fails_with(&["no such file", "did you mean `words.txt`?"]);
    folder
        .fstc("run words.txt missing")
        .fails_with(&["cannot read `missing`"]);
    folder
        .fstc("run words.txt --optimize sped")
        .fails_with(&["did you mean `speed`?"]);
}
