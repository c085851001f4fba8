//! Compiles each list as a set and as a map in several ways, and writes a test for each way.

#[path = "tests/all/lists.rs"]
mod lists;

use std::{env, fmt::Write, fs, path::Path};

use fst_build::{Error, Map, Optimize, Set, StateFormat, Strategy};

const STRATEGIES: &str = "auto code table";

/// Each list with its ways. The compiler's own tests cover the other combinations of tables.
const WAYS: [(&str, &[&str]); 9] = [
    ("empty", &[STRATEGIES, "hash"]),
    ("blank", &[STRATEGIES, "hash narrow"]),
    ("single", &[STRATEGIES]),
    ("ascii", &[STRATEGIES, "size hash narrow array"]),
    ("binary", &[STRATEGIES, "states"]),
    ("unicode", &[STRATEGIES, "characters state_hash"]),
    ("cased", &[STRATEGIES, "hash narrow states characters"]),
    ("long", &[STRATEGIES, "narrow"]),
    ("prefixed", &["auto"]),
];

macro_rules! compile {
    ($builder:expr, $list:expr, $way:expr) => {{
        let builder = if $list == "cased" {
            $builder.ignore_case()
        } else {
            $builder
        };
        let array = "double_array";
        match $way {
            "auto" => builder,
            "code" => builder.strategy(Strategy::Code),
            "table" => builder.strategy(Strategy::Table),
            "size" => builder.optimize(Optimize::Size),
            "hash" => builder.experiment("layout", "hash"),
            "narrow" => builder.experiment("layout", "narrow_hash"),
            "states" => builder.experiment("layout", "states"),
            "array" => builder.experiment("layout", array),
            "characters" => builder
                .experiment("layout", array)
                .experiment("alphabet", "characters"),
            "state_hash" => builder.state_format(StateFormat::Hash),
            way => panic!("there is no way {way}"),
        }
        .compile()
    }};
}

fn main() -> Result<(), Error> {
    let mut tests = String::new();
    for (list, ways) in WAYS {
        let entries = lists::entries(list);
        let pairs = || entries.iter().map(|(key, value)| (key, value));
        for way in ways.iter().flat_map(|ways| ways.split(' ')) {
            let [set, map] =
                ["set", "map"].map(|kind| format!("{list}_{way}_{kind}").to_uppercase());
            compile!(Set::new(&set).words(pairs().map(|(key, _)| key)), list, way)?;
            compile!(Map::new(&map).entries(pairs()), list, way)?;
            writeln!(
                tests,
                "fst_runtime::include_fst!({set:?}); fst_runtime::include_fst!({map:?});
                #[test] fn {list}_{way}() {{ check({list:?}, &{set}, &{map}); }}"
            )
            .expect("a string grows");
        }
    }
    let folder = env::var("OUT_DIR").expect("Cargo runs this");
    fs::write(Path::new(&folder).join("ways.rs"), tests).expect("OUT_DIR is writable");
    println!("cargo:rerun-if-changed=tests/all/lists.rs");

    let numbers = (0..5000).map(|number| (format!("{}", number * 7919), format!("value {number}")));
    Map::new("LINKED")
        .entries(numbers)
        .optimize(Optimize::Speed)
        .compile()
}
