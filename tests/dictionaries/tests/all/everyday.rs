//! The calls that users of `phf` make every day, and handles.

use fst_runtime::{DynMap, DynSet};

fst_macros::transducer! {
    static ENGLISH: Set = ["a", "the"];
    static FRENCH: Set = ["la", "le", b"\xE0"];
    static STOP_WORDS: Map<DynSet> = { "en" => ENGLISH.as_dyn(), "fr" => FRENCH.as_dyn() };

    static DAYS: Map<u8> = { "mon" => 1, "tue" => 2 };
    static MONTHS: Map<u8> = { "jan" => 1, "may" => 5 };
    static UNITS: Map<DynMap<&u8>> = { "day" => DAYS.as_dyn(), "month" => MONTHS.as_dyn() };

    #[fst(ignore_case)]
    static ROSES: Map = { "Rose" => "name", "rose" => "flower", "mask" => "thing" };
    #[fst(ignore_case = "ascii")]
    static ASCII: Set = ["mask", "É"];
}

#[test]
fn a_dictionary_is_a_value_of_another() {
    assert_eq!(
        ["en", "fr"].map(|language| STOP_WORDS[language].contains("le")),
        [false, true]
    );
    assert_eq!((UNITS["month"]["may"], UNITS["day"].get("may")), (5, None));
    assert_eq!(
        format!("{UNITS:?}"),
        r#"{"day": {"mon": 1, "tue": 2}, "month": {"jan": 1, "may": 5}}"#
    );
}

#[test]
fn a_handle_is_a_shareable_constant() {
    struct Language {
        stop_words: DynSet,
    }
    static FRANCE: Language = Language {
        stop_words: FRENCH.as_dyn(),
    };
    let words = FRANCE.stop_words;
    assert_eq!(Vec::from_iter(words), ["la", "le", "\u{FFFD}"]);
    assert_eq!(words.longest_prefix("lent"), Some("le"));
    assert_eq!(format!("{words:?}"), r#"{"la", "le", b"\xe0"}"#);
}

#[test]
fn keys_that_differ_in_case_merge() {
    assert!(ROSES.get_all("ROSE").eq(["name", "flower"]));
    assert!(ROSES.keys().eq(["mask", "Rose"]));
    assert_eq!(ROSES.get_key("rOSE").as_deref(), Some("Rose"));
    assert_eq!(ROSES.as_dyn().get_key("MAſK").as_deref(), Some("mask"));
    assert_eq!(ROSES.get_key("ros"), None);
}

#[test]
fn a_query_may_fold_to_fewer_bytes_than_it_has() {
    fst_macros::transducer! {
        #[fst(ignore_case, optimize = "speed")]
        static SHORT: Set = ["kkk", "abcdefgh", "abckdefg"];
    }
    // The Kelvin sign has three bytes, and folds to one.
    let keys = [
        "\u{212A}\u{212A}\u{212A}",
        "ABC\u{212A}DEFG",
        "abcd\u{212A}efgh",
    ];
    assert_eq!(keys.map(|key| SHORT.contains(key)), [true, true, false]);
}

#[test]
fn ascii_folds_nothing_else() {
    let keys = ["MASK", "maſk", "mas\u{212A}", "É", "é"];
    assert_eq!(
        keys.map(|key| ASCII.contains(key)),
        [true, false, false, true, false]
    );
}

#[test]
#[should_panic = "the map has no key \"sun\""]
fn indexing_names_a_missing_key() {
    let _ = DAYS["sun"];
}

#[test]
fn a_batch_may_own_its_keys() {
    fst_macros::transducer! {
        // Only a table is walked in batches, and this option asks for one.
        #[fst(state_format = "list")]
        static DAYS: Map<u8> = { "mon" => 1, "tue" => 2 };
    }
    let keys = (0..1000).map(|number| String::from(["mon", "", "tue"][number % 3]));
    let mut values = DAYS.get_each(keys);
    assert_eq!(
        (values.next(), values.size_hint()),
        (Some(Some(&1)), (999, Some(999)))
    );
    assert_eq!(
        values.flatten().map(|&day| usize::from(day)).sum::<usize>(),
        999
    );
}
