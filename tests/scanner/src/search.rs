//! `find_iter` and `replace_with` on sets and maps, against a plain search.

use fastrand::Rng;
use fst_runtime::dictionary::Utf8Keys;
use fst_runtime::{Set, search::Match};

use crate::support::{find_keys, random_text};

fst_macros::transducer! {
    let mixed = regex("[ab]{1,2}c|[abk]{5}|é+?s{0}é|ж-s") & any{0,6} | "" | "k" | "new york";
    let long = regex("[abc]{3}[ks]{3}(a|ab|abc)?");
    let short = regex("ab|[abc]{2}s|[bk]{4}");

    static MIXED: Set = mixed;
    #[fst(strategy = "code")]
    static LONG: Set = long;
    #[fst(optimize = "size")]
    static SHORT: Set = short;
    #[fst(ignore_case)]
    static MIXED_FOLDED: Set = mixed;
    #[fst(ignore_case, strategy = "table")]
    static LONG_FOLDED: Set = long;
    static NOTHING: Set = [];
    static BYTES: Set = [b"\xC3", b"\xA9", "x"];
    static SIZES: Map<u8> = { "s" => 1, "small" => 2, "small" => 3, "large" => 4 };
}

const PIECES: [&str; 17] = [
    "a", "b", "c", "ab", "abc", "k", "kss", "s", "A", "BC", "\u{212A}", "ſ", "é", "Ж-S", " ", " ",
    "new york",
];

fn agrees(set: &Set<impl Utf8Keys>, ignore_case: bool) {
    let (keys, mut random) = (Vec::from_iter(set), Rng::with_seed(1));
    let range = |found: Match<()>| (found.start(), found.end());
    for _ in 0..150 {
        let text = random_text(&mut random, &PIECES, 120);
        let expected = |whole| {
            Vec::from_iter(
                find_keys(&keys, &text, ignore_case, whole)
                    .iter()
                    .map(|it| (it.0, it.1)),
            )
        };
        let (anywhere, whole) = (expected(false), expected(true));
        assert_eq!(
            Vec::from_iter(set.find_iter(&text).map(range)),
            anywhere,
            "{text:?}"
        );
        assert_eq!(
            Vec::from_iter(set.as_dyn().find_iter(&text).map(range)),
            anywhere
        );
        assert!(
            set.find_iter(text.as_bytes())
                .map(|it| (it.start(), it.end()))
                .eq(anywhere)
        );
        assert_eq!(
            Vec::from_iter(set.whole_words().find_iter(&text).map(range)),
            whole,
            "{text:?}"
        );
        assert_eq!(
            Vec::from_iter(set.as_dyn().whole_words().find_iter(&text).map(range)),
            whole
        );
    }
}

#[test]
fn sets_find_what_a_plain_search_does() {
    agrees(&MIXED, false);
    agrees(&LONG, false);
    agrees(&SHORT, false);
    agrees(&MIXED_FOLDED, true);
    agrees(&LONG_FOLDED, true);
    agrees(&NOTHING, false);
}

#[test]
fn a_string_is_cut_only_between_characters() {
    assert!(BYTES.find_iter("éx").map(|found| found.text()).eq(["x"]));
    assert_eq!(BYTES.find_iter("éx".as_bytes()).count(), 3);
}

#[test]
fn a_map_gives_the_first_value_and_copies_the_rest() {
    let mut text = String::from(">");
    SIZES.replace_with("smalls, é large", &mut text, |found, out| {
        *out += &found.value().to_string()
    });
    assert_eq!(text, ">21, é 4");
    let mut bytes = Vec::new();
    SIZES
        .as_dyn()
        .whole_words()
        .replace_with(b"smalls\xFFs", &mut bytes, |found, out| {
            out.push(*found.value())
        });
    assert_eq!(bytes, b"smalls\xFF\x01");
}
