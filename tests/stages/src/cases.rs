//! Grammars as users first wrote them, in `cases/`. Each compiles with default options.

use std::{fs, path::PathBuf};

use fst_build::__private::{Plan, Planned, load};

use crate::support::{apply, compile, compile_file, outputs};

const PHONES: &str = r#"replace { regex(r"\d{3}-\d{4}") => "<p>" }"#;
const MAILS: &str = r#"replace { regex(r"\w+@\w+\.\w+") => "<m>" }"#;

fn path(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "cases", name].iter().collect()
}

/// The bytes of the Rust and of the tables beside it.
fn bytes(planned: &Planned) -> usize {
    let (code, files) = planned.rust(Some("tables".into()));
    code.to_string().len() + files.iter().map(|it| it.1.len()).sum::<usize>()
}

#[test]
fn each_gives_the_right_output() {
    let cases = [
        ("two-stages.fst", "555-1234 a@b.org", "<phone> <email>"),
        ("truncation.fst", "cäbcdefghijklmnyz", "däbc"),
        ("porter2-exception.fst", "news", "news"),
        ("porter2-exception.fst", "views", "view"),
        ("after-a-prefix.fst", "id=555-1234", "id=<p>"),
        ("inside-a-rule.fst", "<p>555-1234</p>", "<p><p></p>"),
        ("65-settings.fst", "swamis = x sewing", "swamis=*** sewing"),
        ("two-gaps.fst", "foo bar baz", "X"),
        ("counted-classes.fst", "zoë@ü", "zoë at ü"),
        ("header-rules.fst", "Content-DISPOSITION: a-b:", "x y"),
    ];
    for cases in cases.chunk_by(|a, b| a.0 == b.0) {
        let planned = compile_file(&path(cases[0].0)).unwrap();
        for &(name, input, output) in cases {
            assert_eq!(apply(&planned, input).as_deref(), Some(output), "{name}");
        }
    }
}

#[test]
fn counted_classes_stay_small() {
    assert!(bytes(&compile_file(&path("counted-classes.fst")).unwrap()) < 500_000);
}

#[test]
fn a_guesser_adds_its_own_bytes_and_no_more() {
    let folder = tempfile::tempdir().unwrap();
    let words = String::from_iter(
        crate::resources::words(3_000)
            .iter()
            .map(|it| format!("{it}\n")),
    );
    fs::write(folder.path().join("words.txt"), words + "cat\n").unwrap();
    let grammar = fs::read_to_string(path("guesser.fst")).unwrap();
    let [whole, known, guess] = [
        "invert(known) || invert(guess)",
        "invert(known)",
        "invert(guess)",
    ]
    .map(|body| {
        let path = folder.path().join("g.fst");
        fs::write(
            &path,
            grammar.replace("invert(known) || invert(guess)", body),
        )
        .unwrap();
        compile_file(&path).unwrap()
    });
    assert_eq!(outputs(&whole, "cats"), ["cat+N+Pl"]);
    assert!(outputs(&whole, "blorks").contains(&"blork+Guess+N+Pl".into()));
    assert!(bytes(&whole) < (bytes(&known) + bytes(&guess)) * 11 / 10);
}

/// How many functions rustc has to compile, with a copy of each for every call.
fn inlined(code: &str, function: &str) -> usize {
    let body = code.split(&format!("fn {function} (")).nth(1).unwrap();
    let calls = body.split(" fn ").next().unwrap().split(" (run)");
    let callees = calls.filter_map(|before| {
        before
            .rsplit(' ')
            .next()
            .filter(|it| it.starts_with("state_"))
    });
    1 + callees.map(|callee| inlined(code, callee)).sum::<usize>()
}

#[test]
fn inlining_is_in_proportion_to_the_code() {
    for name in ["header-lexer.fst", "sql-lexer.fst", "header-rules.fst"] {
        let settings = [fst_build::__private::Setting::new("__passes", ["scanner"])];
        let planned = load(&path(name), None, &settings)
            .unwrap()
            .remove(0)
            .plan()
            .unwrap();
        let code = planned.rust(None).0.to_string();
        let (functions, copies) = (code.matches("fn state_").count(), inlined(&code, "run"));
        assert!(
            functions > 2 && copies <= 3 * functions,
            "{name}: {copies} copies of {functions}"
        );
    }
}

#[test]
fn what_is_no_function_gets_a_witness() {
    for grammar in [
        format!("{PHONES} | {MAILS}"),
        format!("({PHONES} >> {MAILS}) ({MAILS} >> {PHONES})"),
        format!(r#"{PHONES} >> {MAILS} >> ("<m>" => ["a", "b"] || any*)"#),
        format!(r#"replace {{ "<" (regex("[^>]*") >> ({MAILS} | {PHONES})) ">" }}"#),
    ] {
        let error = compile(&format!("static T: Transducer = {grammar};"))
            .err()
            .unwrap();
        assert!(
            error.contains("is not a function: the input \""),
            "{grammar}\n{error}"
        );
    }
}

#[test]
fn what_cannot_be_decided_is_refused_as_such() {
    // The two orders agree, but only multiplying them out could show that.
    let grammar =
        format!("static T: Transducer = ({PHONES} >> {MAILS}) | ({PHONES} >> {MAILS} >> {MAILS});");
    let error = compile(&grammar).err().unwrap();
    assert!(
        error.contains("it cannot be decided within the limits"),
        "{error}"
    );
}

#[test]
fn a_relation_keeps_every_output_of_its_stages() {
    let either = r#"replace { "<p>" => ["P", "Q"] }"#;
    for (grammar, input, expected) in [
        (
            format!("{PHONES} | {MAILS}"),
            "555-1234 a@b.c",
            &["<p> a@b.c", "555-1234 <m>"][..],
        ),
        (
            format!("{PHONES} >> {MAILS} >> {either}"),
            "a@b.c 555-1234",
            &["<m> P", "<m> Q"],
        ),
        (
            format!(r#"("id=" => ["a", "b"]) ({MAILS} >> {PHONES})"#),
            "id=555-1234",
            &["a<p>", "b<p>"],
        ),
    ] {
        let planned = compile(&format!("static T: Relation = {grammar};")).unwrap();
        assert!(matches!(planned.plan, Plan::Relation(_)));
        assert_eq!(outputs(&planned, input), expected, "{grammar}");
    }
}
