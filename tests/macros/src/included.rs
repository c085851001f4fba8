#[test]
fn generated_files_are_included_in_a_function_and_see_its_types() {
    #[derive(Debug, PartialEq)]
    struct Local(usize);

    fst_runtime::include_fst!("rules");
    assert_eq!(YES.get("yes"), Some(&Local(2)));
    fst_runtime::include_fst!("french");
    assert!(OUI.contains("oui"));
}

#[test]
fn one_output_never_overwrites_another() {
    let reports =
        Vec::from_iter(include_str!(concat!(env!("OUT_DIR"), "/clashes.txt")).split("\n\n"));
    assert!(
        reports[0]
            .contains("`en/rules.fst` and `fr/rules.fst` would both be written to `rules.rs`")
    );
    assert!(reports[0].contains("compile_as"));
    assert!(reports[1].contains("`en/rules.fst` and a builder of `rules`"));
    assert!(reports[2].contains("cannot name a generated file"));
}
