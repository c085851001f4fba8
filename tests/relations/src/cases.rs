//! AT&T files that are easy to misread, with the answers of the tools that wrote them.

use crate::loading::{Folder, Options, apply, assert_refused, plan, relation, shown};

/// As a `Transducer`, and as the best output of a `Relation`.
#[track_caller]
fn check(path: &str, options: Options, input: &str, expected: &str) {
    assert_eq!(apply(path, options, input), expected, "{path}");
    let best = relation(path, options).best(input);
    assert_eq!(best.map_or("-".into(), String::from), expected, "{path}");
}

fn warnings(path: impl AsRef<std::path::Path>, options: Options) -> Vec<String> {
    let warnings = plan(path, options).unwrap().options().warnings.take();
    Vec::from_iter(
        warnings
            .into_iter()
            .map(|warning| warning.diagnostic.message),
    )
}

#[test]
fn inverting_comes_before_weights_flags_and_symbols() {
    let folder = Folder::new();
    for (name, input, expected) in [
        ("weights", "x", "a"),
        ("drops", "y", "a"),
        ("cutting", "ch", "X"),
        ("flag", "a", "-"),
        ("unknown", "q", "x"),
    ] {
        let path = format!("{}/cases/invert-{name}.att", env!("CARGO_MANIFEST_DIR"));
        check(&path, &[("invert", "true")], input, expected);
        let grammar = folder.grammar(&format!("invert(att({path:?}))"));
        check(grammar.to_str().unwrap(), &[], input, expected);
    }
}

#[test]
fn dialects_that_differ_are_asked_for() {
    for (name, input, answers) in [
        ("greek", "εν", [("lttoolbox", "-"), ("hfst", "ab")]),
        ("unweighted-hfst", "ab", [("foma", "-"), ("hfst", "ab")]),
        ("unweighted-hfst-flag", "a", [("foma", "-"), ("hfst", "b")]),
    ] {
        let path = format!("cases/{name}.att");
        assert_refused(&path, &[], &["`dialect`", answers[0].0, answers[1].0]);
        for (dialect, expected) in answers {
            check(&path, &[("dialect", dialect)], input, expected);
        }
    }
    assert!(warnings("cases/greek.att", &[("dialect", "lttoolbox")])[0].contains("`ε`"));
    let folder = Folder::new();
    assert_refused(
        folder.att("m.att", "0 0 e X; 0 0 \u{301} @0@; 0"),
        &[],
        &["2:1", "`dialect`"],
    );
}

#[test]
fn a_difference_that_only_a_wildcard_shows_is_a_warning() {
    let folder = Folder::new();
    let path = folder.att(
        "m.att",
        "0 0 a xy; 0 0 @_IDENTITY_SYMBOL_@ @_IDENTITY_SYMBOL_@; 0",
    );
    assert!(warnings(&path, &[])[0].contains("HFST"));
    assert!(warnings(&path, &[("dialect", "foma")]).is_empty());
}

#[test]
fn lt_print_is_known_without_its_last_tab() {
    let folder = Folder::new();
    let lines =
        "0 1 a a 0.000000; 1 2 ε <n> 0.000000; 2 0.000000; --; 0 1 a b 0.000000; 1 0.000000";
    assert_eq!(
        shown(relation(folder.att("m.att", lines), &[]), "a"),
        "b|a<n>"
    );
    let greek = folder.att("m.att", &lines.replace('a', "ν"));
    assert_refused(greek, &[], &["`dialect`", "lt-print -H"]);
}

#[test]
fn numbers_that_spell_utf8_are_bytes() {
    let folder = Folder::new();
    let path = folder.att("m.att", "0 1 209 1 0.5; 1 2 128 0; 2");
    assert_eq!(shown(relation(path, &[]), "р"), "\u{1}/0.5");
}

#[test]
fn each_tool_is_followed() {
    check("cases/finals-first.att", &[], "b", "c");
    check("cases/e-flag.att", &[], "a", "b");
    check("cases/combining.att", &[], "e\u{301}e", "e\u{301}X");
    check(
        "cases/combining.att",
        &[],
        "\u{300}e\u{20D0}\u{300}",
        "\u{300}e\u{20D0}\u{300}",
    );
    check(
        "cases/combining.att",
        &[("dialect", "hfst")],
        "e\u{301}",
        "X\u{301}",
    );
    let capitals = relation("cases/capitals.att", &[("match_capitals", "true")]);
    assert_eq!(shown(capitals, "Ba"), "Ga");
    assert_refused("cases/any-char.att", &[], &["2:1", "`<ANY_CHAR>`"]);
    assert!(warnings("cases/empty.att", &[])[0].contains("is empty"));
}

#[test]
fn other_formats_come_with_the_command_that_exports_them() {
    let folder = Folder::new();
    for (name, contents, command) in [
        ("m.hfstol", &b"HFST\0\x4F\0\0version"[..], "hfst-fst2txt"),
        ("m.hfst", b"\x05\0\x07\0", "hfst-fst2txt"),
        ("m.att", b"HFST\0", "hfst-fst2txt"),
        ("m.foma", b"\x1F\x8B\x08\0", "load stack"),
        ("m.foma", b"regex a:b;\n", "foma -l"),
        ("m.bin", b"LTTB\0\0\0\0", "lt-print"),
        ("m.fst", b"\xD6\xFD\xB2\x7E\x06\0", "fstprint"),
        ("m.lexc", b"LEXICON Root\ncat # ;\n", "hfst-lexc"),
    ] {
        let path = folder.write(name, contents);
        assert_refused(&path, &[], &[name, command]);
        let error = fst_build::Relation::new("R")
            .file(path)
            .compile()
            .unwrap_err();
        assert!(error.to_string().contains(command), "{error}");
    }
}
