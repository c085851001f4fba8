//! What went wrong for the users of similar libraries.

macro_rules! under_strategy {
    ($module:ident, $strategy:literal) => {
        mod $module {
            fst_macros::transducer! {
                #[fst(strategy = $strategy)]
                static NESTED: Map<u8> = { "a" => 1, "ab" => 0, "abc" => 0 };

                #[fst(strategy = $strategy)]
                static DIALLING: Set = ["+96", "+961", "+9617"];

                #[fst(strategy = $strategy)]
                static PIECES: Set = ["é", b"\xC3", b"\xC3\xA9\xC3"];
            }

            #[test]
            fn no_key_has_its_prefix_s_value() {
                let values = ["", "a", "ab", "abc", "abcd"].map(|key| NESTED.get(key).copied());
                assert_eq!(values, [None, Some(1), Some(0), Some(0), None]);
            }

            #[test]
            fn the_longest_prefix_is_the_last() {
                assert_eq!(DIALLING.longest_prefix("+9617123"), Some("+9617"));
                assert_eq!(DIALLING.longest_prefix("+9"), None);
            }

            #[test]
            fn strings_are_cut_between_characters() {
                assert!(PIECES.prefixes("éé").eq(["é"]));
                assert_eq!(PIECES.longest_prefix(&String::from("éé")), Some("é"));
                assert_eq!(PIECES.prefixes("éé".as_bytes()).count(), 3);
            }
        }
    };
}

under_strategy!(auto, "auto");
under_strategy!(code, "code");
under_strategy!(table, "table");

#[test]
fn edit_distance_counts_characters() {
    fst_macros::transducer! {
        static WORDS: Set = ["寿司は焦げられない", "مصطفى", "sushi"];
    }
    for (key, changed) in [
        ("寿司は焦げられない", "寿司は焦げられなx"),
        ("مصطفى", "مصطفي"),
    ] {
        assert!(WORDS.fuzzy(key, 0).eq([key]));
        assert!(WORDS.fuzzy(changed, 1).eq([key]));
        assert_eq!(WORDS.fuzzy(changed, 0).next(), None);
    }
}
