use std::collections::BTreeSet;

use super::*;
use crate::syntax::list::tests::{Read, assert_refused, shown};
use crate::syntax::list::{table, words};
use crate::testing::{explain, file_name};

/// The distinct entries in order, with spaces between them.
fn read_as(
    reader: Read,
    affixes: &[u8],
    stems: &[u8],
    options: &Options,
) -> Result<String, String> {
    let files = [("x.aff", affixes), ("x.dic", stems)];
    let entries = reader(&file_name("x.dic"), options, &files).map_err(|error| explain(&error))?;
    let shown = shown(&entries);
    Ok(Vec::from_iter(BTreeSet::from_iter(shown.split('|'))).join(" "))
}

/// A semicolon stands for a line end.
fn forms(affixes: &str, stems: &str) -> Result<String, String> {
    let [affixes, stems] = [affixes, &format!("9;{stems}")].map(|text| text.replace(';', "\n"));
    read_as(
        words,
        affixes.as_bytes(),
        stems.as_bytes(),
        &Options::default(),
    )
}

#[track_caller]
fn check(affixes: &str, stems: &str, expected: &str) {
    assert_eq!(forms(affixes, stems).unwrap(), expected);
}

#[test]
fn conditions_count_characters_from_the_edge() {
    let plural = "SFX S Y 3;SFX S y ies [^aeé]y;SFX S 0 s [aeé]y;SFX S 0 es ..[sx]";
    check(
        plural,
        "fly/S;éy/S;y/S;box/S;ox/S",
        "box boxes flies fly ox y éy éys",
    );
    check(
        "PFX P Y 2;PFX P é l'É é[^.];PFX P a b",
        "été/P;é./P;ab/P;b/P",
        "ab b bb l'Été é. été",
    );
}

#[test]
fn only_full_strip_takes_a_whole_word() {
    let past = "SFX D Y 1;SFX D go went go";
    check(past, "go/D;undergo/D", "go undergo underwent");
    check(&format!("FULLSTRIP;{past}"), "go/D", "go went");
}

#[test]
fn a_prefix_and_a_suffix_meet_only_if_both_cross() {
    let affixes =
        "PFX A Y 1;PFX A 0 re;PFX B N 1;PFX B 0 un;SFX C Y 1;SFX C 0 s;SFX D N 1;SFX D 0 er";
    check(affixes, "do/ABCD", "do doer dos redo redos undo");
}

#[test]
fn continuation_classes_add_a_second_suffix_or_the_other_kind() {
    let able = "SFX A Y 1;SFX A 0 able/SU;SFX S Y 1;SFX S 0 s/S;PFX U Y 1;PFX U 0 un";
    check(able, "do/A", "do doable doables undoable undoables");
    check(
        "PFX U Y 1;PFX U 0 un/S;SFX S Y 1;SFX S 0 s",
        "do/U",
        "do undo undos",
    );
    let twice = "COMPLEXPREFIXES;PFX A Y 1;PFX A 0 a/B;PFX B Y 1;PFX B 0 b;SFX S Y 1;SFX S 0 s/S";
    check(twice, "x/AS", "ax axs bax baxs x xs");
}

#[test]
fn every_type_of_flag_and_aliases() {
    for (setting, plural, other, run) in [
        ("", "S", "s", "xS"),
        ("FLAG long", "Aa", "aA", "BaAaA"),
        ("FLAG num", "12", "1", "2,012"),
        ("FLAG UTF-8", "é", "è", "üé"),
        ("AF 2;AF s;AF xS # plural", "S", "s", "2"),
    ] {
        let classes = format!("SFX {plural} Y 1;SFX {plural} 0 s;SFX {other} Y 1;SFX {other} 0 z");
        check(
            &format!("SET UTF-8;{setting};{classes}"),
            &format!("cat/{run}"),
            "cat cats",
        );
    }
}

#[test]
fn some_stems_and_affixes_need_another_affix() {
    let affixes =
        "NEEDAFFIX !;SFX A Y 1;SFX A 0 a/!B;SFX B Y 1;SFX B 0 b;PFX P Y 2;PFX P 0 p;PFX P 0 q/!";
    check(affixes, "x/!AP;y/!;y", "px pxa pxab qxab xab y");
}

#[test]
fn a_circumfix_needs_both_halves() {
    let affixes = "CIRCUMFIX X;PFX A Y 1;PFX A 0 leg/X;SFX C Y 2;SFX C 0 obb;SFX C 0 obb/AX";
    check(affixes, "nagy/C", "legnagyobb nagy nagyobb");
}

#[test]
fn a_forbidden_stem_takes_its_forms_from_the_others() {
    let affixes = "FORBIDDENWORD !;SFX S Y 1;SFX S 0 s;SFX E Y 2;SFX E 0 e;SFX E 0 es";
    check(affixes, "go/E;goe/!S;ox/S;oxs/!", "go ox");
    check(affixes, "goe/!S;goes", "goes");
    check("WARN w;FORBIDWARN", "rare/w;usual", "usual");
}

#[test]
fn compounds_are_left_out_with_a_warning() {
    let affixes = b"ONLYINCOMPOUND c\nCOMPOUNDFLAG C\nSFX S Y 2\nSFX S 0 s/c\nSFX S 0 e\n";
    let options = Options::default();
    let forms = read_as(words, affixes, b"2\nfoo/CS\nbar/cCS\n", &options);
    assert_eq!(forms.unwrap(), "foo fooe");
    let [warning] = &options.warnings.take()[..] else {
        panic!("expected one warning");
    };
    assert_eq!(warning.lint, Lint::Compounding);
    assert!(explain(&warning.diagnostic).contains("2:1"));
}

#[test]
fn an_empty_affix_file_gets_a_warning_if_the_stems_have_flags() {
    for (stems, warnings) in [("1\ncat\n", 0), ("1\ncat/S\n", 1)] {
        let options = Options::default();
        assert_eq!(
            read_as(words, b"", stems.as_bytes(), &options).unwrap(),
            "cat"
        );
        assert_eq!(options.warnings.take().len(), warnings);
    }
}

#[test]
fn a_map_gives_every_stem_of_a_form() {
    let affixes = b"AM 1\nAM po:verb st:be\nSFX S Y 2\nSFX S 0 s [^x]\nSFX S 0 es x\n";
    let stems = b"4\nax/S\naxe/S po:noun\nwent\tst:go\nis\t1\n";
    let entries = read_as(table, affixes, stems, &Options::default());
    assert_eq!(
        entries.unwrap(),
        "ax=ax axe=axe axes=ax axes=axe is=be went=go"
    );
}

#[test]
fn a_line_of_stems_holds_more_than_its_word() {
    let stems = "\tA licence;/ A comment;# Another;ad hoc/S is:x;a\\/b/S;to be po:verb;12;;";
    check(
        "SFX S Y 1;SFX S 0 s",
        stems,
        "12 a/b a/bs ad hoc ad hocs to be",
    );
}

#[test]
fn words_are_spelt_as_they_are_typed() {
    let dutch = "ICONV 2;ICONV ij ĳ;ICONV ’ ';OCONV 2;OCONV ĳ ij;OCONV ' ’;SFX S Y 1;SFX S 0 's ĳ";
    check(dutch, "bĳ/S", "bij bij's");
    check("IGNORE ^;SFX S Y 1;SFX S 0 ^s", "a^b/S", "ab abs");
}

#[test]
fn files_read_the_same_however_they_are_saved() {
    let (affixes, stems) = ("SET UTF-8\nSFX S Y 1\nSFX S 0 ść .\n", "1\nż/S\n");
    let savers: [fn(&str) -> Vec<u8>; 4] = [
        |text| format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into(),
        |text| text.replace('\n', " \r").into(),
        |text| text.replace("SET UTF-8\n", "").replace(' ', " \t").into(),
        |text| {
            Vec::from_iter(
                format!("\u{FEFF}{text}")
                    .encode_utf16()
                    .flat_map(u16::to_le_bytes),
            )
        },
    ];
    for save in savers {
        let forms = read_as(words, &save(affixes), &save(stems), &Options::default());
        assert_eq!(forms.unwrap(), "ż żść");
    }
    // Debian's Hungarian has such flags and comments.
    let stray = b"SET UTF-8\n# \xE9\nSFX \xE9 Y 1\nSFX \xE9 0 s\n";
    let forms = read_as(words, stray, b"1\ncat/\xE9\n", &Options::default());
    assert_eq!(forms.unwrap(), "cat cats");
}

#[test]
fn mistakes_are_reported_with_their_line() {
    for (affixes, stems, parts) in [
        (
            "SFX S Y 2;SFX S 0 s;SFX T Y 0",
            "",
            ["line 1 of `x.aff`", "has 1 below"],
        ),
        (
            "SFX S Y 1;SFX S 0 s;SFX S 0 es",
            "",
            ["line 3 of `x.aff`", "no class"],
        ),
        (
            "SFX S Y 1;SFX S 0",
            "",
            ["line 2 of `x.aff`", "what to add"],
        ),
        (
            "SFX S Y 1;SFX S 0 s [ab",
            "",
            ["line 2 of `x.aff`", "never closed"],
        ),
        (";FLAG short", "", ["line 2 of `x.aff`", "`long`"]),
        ("NEEDAFFIX", "", ["line 1 of `x.aff`", "no flag"]),
        ("AF 1;AF S", "a/1;b/2", ["line 3 of `x.dic`", "alias"]),
        ("SET ISCII-DEVANAGARI", "é", ["1:1", "iscii"]),
    ] {
        assert_refused(forms(affixes, stems), &parts);
    }
    let latin = read_as(words, b"SET UTF-8", b"1\ncaf\xE9", &Options::default());
    assert_refused(latin, &["line 2 of `x.dic`", "`SET"]);
}
