use crate::folder::Folder;

#[test]
fn ignore_case_merges_keys_unless_they_are_to_be_unique() {
    let folder = Folder::with(&[("words.txt", "Rose\nrose\nmask\n")]);
    let found = |flags: &str| {
        folder
            .pipe("ROSE\nmaſk\n", &format!("run words.txt {flags}"))
            .stdout
    };
    assert_eq!(found("--ignore-case"), "ROSE\nmaſk\n");
    assert_eq!(found("--ignore-case=ascii"), "ROSE\n");
    assert_eq!(found("--unique"), "");
    let unique = folder.fstc("check words.txt --ignore-case --unique");
    unique.fails_with(&["are the same key", "\"Rose\" is here", "\"rose\" is here"]);
}

#[test]
fn a_transducer_refuses_to_fold_only_ascii() {
    let folder = Folder::with(&[("t.fst", "static T: Transducer = \"a\" => \"b\";")]);
    let outcome = folder.fstc("check t.fst --ignore-case=ascii");
    outcome.fails_with(&["only for a `Set` or a `Map`", "t.fst:1:8"]);
}

#[test]
fn keys_may_be_numbers() {
    let folder = Folder::with(&[("status.tsv", "404\tNot Found\n0xC8\tOK\n")]);
    let outcome = folder.pipe("200\n404\nx\n", "run status.tsv --key-type u16");
    assert_eq!(outcome.stdout, "200\tOK\n404\tNot Found\n");
    let phf = folder
        .fstc("compile status.tsv --key-type u16 --format phf")
        .ok();
    assert!(
        phf.contains("pub static STATUS: ::phf::Map<u16, &str>"),
        "{phf}"
    );
    assert!(phf.contains("(200, \"OK\")"), "{phf}");
}

#[test]
fn mistakes_in_keys_and_conditions_have_their_places() {
    let conditions: String = (0..7).map(|n| format!("#[cfg(c{n})] \"{n}\",")).collect();
    let grammar = format!(
        "static A: Map<u8, u8> = {{ 5..5 => 1 }};\nstatic B: Map<u64, u8> = {{ 0..=9999999 => 1 }};\n\
         static C: Map<u8, u8> = {{ 1u16 => 1 }};\nstatic D: Set = [{conditions}];"
    );
    Folder::with(&[("t.fst", &grammar)])
        .fstc("check t.fst")
        .fails_with(&[
            "this range is empty",
            "t.fst:1:27",
            "at most 1048576 keys",
            "expected a literal of type `u8`",
            "t.fst:3:27",
            "7 different conditions",
        ]);
}
