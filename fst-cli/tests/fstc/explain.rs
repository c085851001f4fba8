use crate::folder::Folder;

#[test]
fn the_summary_names_passes_and_expensive_definitions() {
    let grammar = r#"
        let cheap = "x" => "y";
        let costly = regex("[ab]*a[ab]{6}") - "a"*;
        static T: Transducer = cheap | costly;
        static TRIM: Transducer = replace { delete(" "+) before end };
    "#;
    let folder = Folder::with(&[("g.fst", grammar)]);
    let summary = folder.fstc("explain g.fst --name T").ok();
    for part in [
        "states",
        "passes         1",
        "tables",
        "cycles per byte",
        "formats",
    ] {
        assert!(summary.contains(part), "no {part:?} in:\n{summary}");
    }
    assert!(
        summary.find("  costly").unwrap() < summary.find("  cheap").unwrap(),
        "{summary}"
    );
    assert!(
        folder
            .fstc("explain g.fst --name TRIM")
            .ok()
            .contains("passes         2")
    );
}

#[test]
fn the_page_has_a_drawing_searches_and_code() {
    let folder = Folder::with(&[(
        "g.fst",
        r#"static T: Transducer = replace { "ab" => "<script>", "&" => "+" };"#,
    )]);
    let page = folder.fstc("explain g.fst --html --strategy code").ok();
    for part in ["<svg", "<h4>Search</h4>", "<h4>Code</h4>", "&lt;script&gt;"] {
        assert!(page.contains(part), "no {part:?} in:\n{page}");
    }
    assert!(!page.contains("<script"));
}
