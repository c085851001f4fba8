use crate::{Color, built::BUILT};

#[test]
fn included_statics_work_with_the_runtime_renamed_and_re_exported() {
    assert!(BUILT.contains("b") && !BUILT.contains("c"));
    assert_eq!(crate::CODE_SPEED_3.get("\"*/"), Some("\u{202e}\\"));
    assert_eq!(crate::TABLE_SIZE_5.get("green"), Some(&Color::Green));
}

#[test]
fn statics_work_inside_a_function_with_its_own_types() {
    #[derive(Debug, PartialEq)]
    struct Local(u8);

    fst_macros::transducer! {
        #[fst(crate = renamed)]
        static VALUES: Map<Local> = { "one" => Local(1) };
        #[fst(crate = "crate::reexported")]
        static UPPER: Transducer = translate('a'..='z', 'A'..='Z')*;
    }
    assert_eq!(VALUES.get("one"), Some(&Local(1)));
    assert_eq!(UPPER.apply("abc").unwrap(), "ABC");
}

#[allow(dead_code, non_camel_case_types, non_upper_case_globals)]
mod shadowed {
    use renamed as alias;

    struct Option;
    struct Result;
    struct Some;
    struct None;
    struct Ok;
    struct Machine;
    struct u8;
    struct str;
    mod core {}
    mod rt {}
    const input: () = ();
    const state: () = ();
    const key: () = ();

    fst_macros::transducer! {
        #[fst(crate = alias, strategy = "code")]
        pub(super) static KEYS: Set = ["a", "bc"];
        #[fst(crate = self::alias)]
        pub(crate) static NUMBERS: Map<u16> = { "a" => 7 };
        #[fst(crate = super::super::reexported)]
        pub(in crate::scopes) static NAMES: Map<(char, bool)> = { "a" => ('a', true) };
        #[fst(crate = ::renamed, strategy = "code")]
        pub static SWAP: Transducer<char> = replace { ("a" => "b") @('!') };
    }
}

#[test]
fn shadowed_names_do_not_reach_generated_code() {
    assert!(shadowed::KEYS.contains("bc"));
    assert_eq!(shadowed::NUMBERS.get("a"), Some(&7));
    assert_eq!(shadowed::NAMES.get("a"), Some(&('a', true)));
    assert_eq!(shadowed::SWAP.apply("ac").unwrap(), "bc");
}

#[test]
fn a_false_cfg_removes_a_static_and_its_mistakes() {
    fst_macros::transducer! {
        #[cfg(test)]
        #[fst(crate = renamed)]
        static CHOSEN: Set = ["test"];
        #[cfg(not(test))]
        static CHOSEN: Set = words("a-file-of-another-platform.txt");
    }
    assert!(CHOSEN.contains("test"));
}

#[test]
fn another_macro_can_pass_its_fragments() {
    macro_rules! repeated {
        ($(#[$attribute:meta])* $visibility:vis $name:ident: $ty:ty = $word:expr, $count:literal) => {
            fst_macros::transducer! {
                $(#[$attribute])*
                #[fst(crate = $crate::reexported)]
                $visibility static $name: $ty = $word{$count};
            }
        };
    }
    repeated!(#[fst(ignore_case)] pub(crate) PAIRS: Set = "a" | "b", 2);
    assert!(PAIRS.contains("Ab") && PAIRS.len() == 4);
}
