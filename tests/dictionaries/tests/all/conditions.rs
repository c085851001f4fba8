//! `#[cfg]` on entries. `test` holds here, and `miri` does not.

#[test]
fn an_entry_is_there_only_if_its_conditions_hold() {
    fst_macros::transducer! {
        static WORDS: Set = [#[cfg(miri)] "a", "b", #[cfg(test)] "c", #[cfg(test)] #[cfg(miri)] "d"];
        static STEPS: Map<fn(u8, u8) -> u8> = {
            #[cfg(miri)]
            "add" => |a, b| undefined(a, b),
            /// A comment is no condition.
            #[cfg(not(miri))]
            "add" => |a, b| a + b,
            #[cfg(all(miri, test))]
            "last" => |a, _| a,
        };
        #[fst(unique)]
        static CODES: Map<u8, char> = { #[cfg(test)] 1 => 't', #[cfg(not(test))] 1 => 'n' };
    }
    assert!(WORDS.iter().eq(["b", "c"]));
    assert_eq!((STEPS.len(), STEPS["add"](1, 2)), (1, 3));
    assert!(CODES.values().eq(&['t']));
}

#[test]
fn many_conditions_do_not_multiply() {
    macro_rules! by_width {
        ($($bits:literal)*) => {
            by_width!(@ $(#[cfg(target_pointer_width = $bits)] $bits),*);
        };
        (@ $(#[$condition:meta] $key:literal),*) => {
            fst_macros::transducer! {
                static ALWAYS: Set = ["a"];
                static WIDTH: Map<bool> = {
                    $(#[$condition] $key => true,)*
                    #[cfg(target_os = "aix")] "aix" => false,
                    #[cfg(target_os = "cuda")] "cuda" => false,
                    #[cfg(target_os = "haiku")] "haiku" => false,
                    #[cfg(target_os = "hermit")] "hermit" => false,
                    #[cfg(target_os = "redox")] "redox" => false,
                    #[cfg(target_os = "uefi")] "uefi" => false,
                    #[cfg(test)] "test" => true,
                };
            }
        };
    }
    by_width!("16" "32" "64");
    assert!(WIDTH.keys().eq([usize::BITS.to_string(), "test".into()]));
    assert!(ALWAYS.contains("a"));
}
