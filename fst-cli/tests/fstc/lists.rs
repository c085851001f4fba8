use crate::folder::Folder;

#[test]
fn check_and_explain_count_the_keys_and_show_a_few() {
    let many = String::from_iter((0..1500).map(|number| format!("k{number:04}\n")));
    let folder = Folder::with(&[
        ("many.txt", &many),
        ("t.tsv", "a\x1B\tb\n"),
        ("none.txt", ""),
    ]);
    let keys = r#"1,500 keys, such as "k0000", "k0374", "k0749", "k1124", "k1499""#;
    assert_eq!(
        folder.fstc("check many.txt").ok(),
        format!("ok: MANY\nMANY: {keys}\n")
    );
    assert!(folder.fstc("explain many.txt").ok().contains(keys));
    assert!(
        folder
            .fstc("explain many.txt --html")
            .ok()
            .contains("1,500 keys")
    );
    assert_eq!(
        folder.fstc("check t.tsv").ok(),
        "ok: T\nT: 1 key: \"a\\u{1b}\" => \"b\"\n"
    );
    assert!(
        folder
            .fstc("check none.txt")
            .stdout
            .ends_with("NONE: 0 keys\n")
    );
}

#[test]
fn map_and_set_choose_and_one_column_is_a_set() {
    let folder = Folder::with(&[
        ("semicolon.txt", "cat;chat\n"),
        ("pairs.csv", "cat,chat\n"),
        ("one-column.csv", "cat\ndog\n"),
        ("g.fst", "static S: Set = [\"cat\"];"),
    ]);
    for (arguments, expected) in [
        ("semicolon.txt --delimiter ;", "cat\n"),
        ("semicolon.txt --delimiter ; --map", "cat\tchat\n"),
        ("pairs.csv", "cat\tchat\n"),
        ("pairs.csv --set", "cat\n"),
        ("one-column.csv", "cat\n"),
    ] {
        assert_eq!(
            folder.pipe("cat", &format!("run {arguments}")).ok(),
            expected
        );
    }
    folder
        .fstc("check one-column.csv --map")
        .fails_with(&["no column 2"]);
    folder
        .fstc("check pairs.csv --map --set")
        .fails_with(&["--set"]);
    folder
        .fstc("check g.fst --map")
        .fails_with(&["neither a list nor a table"]);
}

#[test]
fn a_doubtful_list_still_compiles_and_its_warning_can_be_allowed() {
    let folder = Folder::with(&[("w.txt", "# colours\nred | warm\nblue\n")]);
    let warned = folder.pipe("# colours", "run w.txt");
    assert_eq!((warned.status, &*warned.stdout), (0, "# colours\n"));
    assert!(
        warned.stderr.contains(r##"`comment = ["#", "|"]`"##),
        "{warned:?}"
    );
    folder.pipe("blue", "run w.txt --allow file_format").ok();
    assert_eq!(
        folder.pipe("red", "run w.txt --comment # --comment |").ok(),
        "red\n"
    );
    folder
        .fstc("check w.txt --comment=")
        .fails_with(&["starts a comment"]);
}

#[test]
fn a_table_of_replacements_keeps_its_spaces_on_request() {
    let grammar = "static T: Transducer = replace { table(\"spaces.tsv\") };";
    let folder = Folder::with(&[("g.fst", grammar), ("spaces.tsv", "&\t and \n")]);
    let warned = folder.pipe("R&D", "run g.fst");
    assert_eq!(warned.stdout, "RandD");
    assert!(warned.stderr.contains("`keep_spaces`"), "{warned:?}");
    assert_eq!(
        folder.pipe("R&D", "run g.fst --keep-spaces").ok(),
        "R and D"
    );
}

#[test]
fn integers_may_be_hexadecimal() {
    let check = |ty: &str, cell: &str| {
        let grammar = format!("static M: Map<{ty}> = table(\"hex.tsv\");");
        let folder = Folder::with(&[("g.fst", &grammar), ("hex.tsv", &format!("red\t{cell}\n"))]);
        folder.pipe("red", "run g.fst")
    };
    assert_eq!(check("u32", "0xFF0000").ok(), "red\t16711680\n");
    assert_eq!(check("u8", "0X10").ok(), "red\t16\n");
    assert_eq!(check("i8", "-0x80").ok(), "red\t-128\n");
    check("i8", "0x80").fails_with(&["does not fit"]);
    check("u8", "0x").fails_with(&["not a whole number"]);
    check("u8", "FF").fails_with(&["not a whole number"]);
}

#[test]
fn a_hunspell_dictionary_is_read_in_its_own_encoding() {
    let folder = Folder::with(&[]);
    folder.write(
        "pl.aff",
        b"SET ISO8859-2\nSFX \xB1 Y 1\nSFX \xB1 \xE6 \xB3 a\xE6\n",
    );
    folder.write("pl.dic", b"1\nda\xE6/\xB1\n");
    assert_eq!(folder.pipe("dać\ndał", "run pl.dic").ok(), "dać\ndał\n");
    assert_eq!(folder.pipe("dał", "run pl.dic --map").ok(), "dał\tdać\n");
    folder.write("pl.dic", "1\ndać/ą\n");
    folder
        .fstc("check pl.dic")
        .fails_with(&["pl.aff:1:1", "is in UTF-8"]);
    // Without `SET`, Hunspell assumes Latin-1.
    folder.write("fr.aff", "");
    folder.write("fr.dic", b"1\ncaf\xE9\n");
    assert_eq!(folder.pipe("café", "run fr.dic").ok(), "café\n");
}

#[test]
fn euc_jp_has_the_wave_dash_of_the_encoding_standard() {
    let folder = Folder::with(&[]);
    folder.write("w.txt", b"\xA1\xC1\n");
    let found = folder.pipe("\u{301C}\n\u{FF5E}", "run w.txt --encoding euc-jp");
    assert_eq!(found.stdout, "\u{FF5E}\n");
}
