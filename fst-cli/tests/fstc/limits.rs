//! Input of extreme shape succeeds or is refused; it never overflows the compiler's stack.

use crate::folder::{Folder, Outcome};

fn check(grammar: &str) -> Outcome {
    Folder::with(&[("g.fst", grammar)]).fstc("check g.fst")
}

#[test]
fn deep_nesting_names_the_limit() {
    let (open, close) = ("(".repeat(100_000), ")".repeat(100_000));
    check(&format!("static T: Transducer = {open}\"a\"{close};")).fails_with(&["limit of 64"]);
    check(&format!(
        "static T: Transducer = \"a\"{};",
        "{1}".repeat(100_000)
    ))
    .fails_with(&["limit of 128"]);
    check(&format!(
        "static M: Map<u8> = {{ \"a\" => {}1 }};",
        "1 + ".repeat(100_000)
    ))
    .fails_with(&["limit of 400"]);
    check(&format!(
        "static M: Map<u8> = {{ \"a\" => {}1 }};",
        "return ".repeat(399)
    ))
    .ok();
    let chain: String = (0..5_000)
        .map(|n| format!("let d{n} = d{};\n", n + 1))
        .collect();
    check(&format!(
        "{chain} let d5000 = \"a\"; static T: Transducer = d0;"
    ))
    .fails_with(&["limit of 128"]);
}

#[test]
fn definitions_that_double_name_the_limit() {
    let calls: String = (0..30)
        .map(|n| format!("let f{}(x) = f{n}(f{n}(x));\n", n + 1))
        .collect();
    check(&format!(
        "let f0(x) = x x; {calls} static T: Transducer = f30(\"a\");"
    ))
    .fails_with(&["limit of"]);
}

#[test]
fn long_input_is_no_problem() {
    let key = "a".repeat(100_000);
    let folder = Folder::with(&[("words.txt", &key)]);
    assert!(folder.pipe(&key, "run words.txt").ok() == format!("{key}\n"));
    check(&format!(
        "static T: Transducer = \"{}\" => \"b\";",
        &key[..20_000]
    ))
    .ok();
    check(&format!(
        "static T: Transducer = {};",
        "\"a\" ".repeat(10_000)
    ))
    .ok();
}

#[test]
fn thousands_of_fallbacks_stay_within_the_limits() {
    let choices = (0..2_000).map(|n| format!("\"{}\" => \"{n}\"", n % 1_500 * 7_919));
    let grammar = format!(
        "static T: Transducer = {};",
        Vec::from_iter(choices).join(" || ")
    );
    let folder = Folder::with(&[("g.fst", &grammar)]);
    assert_eq!(
        folder.pipe("0\n15838\n", "run g.fst --lines").ok(),
        "0\n2\n"
    );
}

#[test]
fn a_limit_can_be_lowered_and_names_the_definition() {
    let folder = Folder::with(&[(
        "g.fst",
        "let wide = regex(\"[ab]*a[ab]{9}\") - \"a\"; static T: Transducer = wide;",
    )]);
    folder.fstc("check g.fst").ok();
    folder.fstc("check g.fst --max-states 20").fails_with(&[
        "`wide` is too large",
        "20 states",
        "max_states",
    ]);
    folder.fstc("check g.fst --max-work 300").fails_with(&[
        "`wide` is too large",
        "300 steps",
        "max_work",
    ]);
}
