//! Random grammars as generated Rust.

use grammar_tests::{Expected, model};

fst_runtime::include_fst!("random");

macro_rules! agree {
    ($test:ident, $kind:ident, $seed:literal, $($machine:ident),+) => {
        #[test]
        fn $test() {
            let grammar = model::$kind($seed);
            let expected = Expected::of(&grammar);
            let offsets = [$(expected.check(&$machine, &format!("{} = {grammar}", stringify!($machine)))),+];
            assert!(offsets.iter().all(|each| *each == offsets[0]), "rejections differ: {grammar}");
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/checks.rs"));
