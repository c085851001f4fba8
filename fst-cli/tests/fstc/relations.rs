//! `--all`, and statics that are relations.

use crate::folder::Folder;

const WEIGHTED: &str = "0\t1\ta\ty\t2.5\n0\t1\ta\tx\t0.1\n1\t0.2\n";

#[test]
fn all_writes_a_line_for_each_output() {
    let folder = Folder::with(&[
        ("weighted.att", WEIGHTED),
        ("plain.att", "0\t1\ta\ty\n0\t1\ta\tx\n1\n"),
    ]);
    assert_eq!(
        folder.pipe("a\r\n", "run --all weighted.att").ok(),
        "a\tx\t0.3\na\ty\t2.7\n"
    );
    assert_eq!(
        folder.pipe("a", "run --all --best 1 weighted.att").ok(),
        "a\tx\t0.3\n"
    );
    assert_eq!(
        folder.pipe("y\n", "run --all --invert plain.att").ok(),
        "y\ta\n"
    );
    let outcome = folder.pipe("b\na\nc\n", "run --all plain.att");
    let reports = "<stdin>:1:1: not found: \"b\"\n<stdin>:3:1: not found: \"c\"\n";
    outcome.rejects("a\tx\na\ty\n", reports);
    folder
        .fstc("run plain.att")
        .fails_with(&["not a function", "--all"]);
}

#[test]
fn without_all_a_relation_writes_its_best_output() {
    let grammar = r#"static R: Relation = "a" => ("y" | "x");"#;
    let folder = Folder::with(&[("r.fst", grammar), ("m.att", WEIGHTED)]);
    assert_eq!(folder.pipe("a\n", "run r.fst").ok(), "x\n");
    assert_eq!(
        folder
            .pipe("A\n", "run --lines --match-capitals m.att")
            .ok(),
        "X\n"
    );
}

#[test]
fn a_search_that_is_cut_short_is_reported_and_the_next_line_runs() {
    let folder = Folder::with(&[("r.fst", r#"static R: Relation = "a" insert("x")* | "b";"#)]);
    let outcome = folder.pipe("a\nb\n", "run --all --max-steps 100 r.fst");
    assert!(outcome.stdout.starts_with("a\ta\na\tax\n") && outcome.stdout.ends_with("x\nb\tb\n"));
    assert!(
        outcome.stderr.starts_with("<stdin>:1:1: cut short")
            && outcome.stderr.contains("100 steps")
    );
    assert_eq!(outcome.status, 1);
}

#[test]
fn a_compressed_machine_is_read() {
    // `printf '0\t1\ta\tb\n1\n' | gzip -n`
    let packed = b"\x1F\x8B\x08\0\0\0\0\0\0\x03\x33\xE0\x34\xE4\x4C\xE4\x4C\xE2\x32\xE4\x02\0\x59\xA0\xAD\x8F\x0A\0\0\0";
    let folder = Folder::with(&[]);
    folder.write("m.att.gz", packed);
    folder.write("cut.att.gz", &packed[..packed.len() - 9]);
    assert_eq!(folder.pipe("a\n", "run --all m.att.gz").ok(), "a\tb\n");
    assert_eq!(folder.pipe("a\n", "run --lines m.att.gz").ok(), "b\n");
    assert_eq!(folder.fstc("check m.att.gz").ok(), "ok: M\n");
    folder
        .fstc("check cut.att.gz")
        .fails_with(&["cut.att.gz", "cut short"]);
}

#[test]
fn a_relation_is_explained_and_compiled() {
    let folder = Folder::with(&[("m.att", WEIGHTED)]);
    assert!(
        folder
            .fstc("explain --all m.att")
            .ok()
            .contains("nondeterministic relation")
    );
    assert!(
        folder
            .fstc("compile --all --format dot m.att")
            .ok()
            .contains("/ 2.7")
    );
    assert!(
        folder
            .fstc("compile --all m.att")
            .ok()
            .contains("Relation<")
    );
}
