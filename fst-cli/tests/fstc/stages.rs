//! Looking into a grammar of several stages.

use crate::folder::Folder;

const GRAMMAR: &str = r#"let phones = replace { regex(r"\d{3}-\d{4}") => "<phone>" };
let mails = replace {
    regex(r"\w+@\w+\.\w+") => "<email>",
};
let bracket(x) = insert("[") x insert("]");
static REDACT: Transducer = phones >> mails >> (any - "!")*;
"#;

fn folder() -> Folder {
    Folder::with(&[("g.fst", GRAMMAR), ("words.txt", "a\n")])
}

#[test]
fn a_trace_shows_each_stage_and_the_rules_that_fired() {
    let story = r#""é 555-1234 a@b.org"
  `phones`, line 1: "é <phone> a@b.org"
    the rule on line 1, at byte 3: "555-1234" => "<phone>"
  `mails`, line 2: "é <phone> <email>"
    the rule on line 3, at byte 11: "a@b.org" => "<email>"
  `REDACT`, line 6: unchanged
= "é <phone> <email>"
"#;
    assert_eq!(
        folder()
            .pipe("é 555-1234 a@b.org\n", "run g.fst --lines --trace")
            .ok(),
        story
    );
}

#[test]
fn a_trace_names_the_stage_that_rejects() {
    let story = r#""!"
  `phones`, line 1: unchanged
  `mails`, line 2: unchanged
  `REDACT`, line 6: rejects "!"
"#;
    folder()
        .pipe("!", "run g.fst --trace")
        .rejects(story, "<stdin>:1:1: rejected\n");
    folder()
        .pipe("a", "run words.txt --trace")
        .fails_with(&["no stages to trace"]);
}

#[test]
fn a_let_runs_by_its_name() {
    let output = folder()
        .pipe("555-1234 a@b.org", "run g.fst --name mails")
        .ok();
    assert_eq!(output, "555-1234 <email>");
    folder()
        .fstc("check g.fst --name bracket")
        .fails_with(&["has parameters", "g.fst:5:5"]);
    folder()
        .fstc("check g.fst --name nothing")
        .fails_with(&["no static or `let` named `nothing`"]);
}

#[test]
fn explain_shows_the_tree_and_why_a_form_declined() {
    for format in ["", " --html"] {
        let explanation = folder().fstc(&format!("explain g.fst{format}")).ok();
        for part in [
            "pipeline for `REDACT`",
            "stage 2: scanner for `mails`, line 2",
            "not as one automaton: ",
        ] {
            assert!(explanation.contains(part), "no {part:?} in:\n{explanation}");
        }
    }
}
