//! What the README shows is what `fstc` prints.

use crate::folder::Folder;

#[test]
fn the_error_on_the_front_page() {
    let grammar = r#"static SHORT: Transducer = ("and" => "&" | any)*;"#;
    let outcome = Folder::with(&[("short.fst", grammar)]).fstc("check short.fst");
    let shown = format!("```text\n{}```", outcome.stderr);
    assert!(
        include_str!("../../../README.md").contains(&shown),
        "{shown}"
    );
}
