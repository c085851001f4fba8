//! Compiles each list as a set and as a map in several ways, and writes a test for each way.

#[path = "tests/all/lists.rs"]
#[expect(dead_code, reason = "only the tests fold keys")]
mod lists;

use std::{env, fmt::Write, fs, path::Path};

use fst_build::{Error, Map, Optimize, Set, StateFormat, Strategy};

const STRATEGIES: &str = "auto code table";

/// Each list with its ways. The compiler's own tests cover the other combinations of tables.
const WAYS: [(&str, &[&str]); 10] = [
    ("empty", &[STRATEGIES, "hash"]),
    ("blank", &[STRATEGIES, "hash"]),
    ("single", &[STRATEGIES]),
    ("ascii", &[STRATEGIES, "size hash array"]),
    ("binary", &[STRATEGIES, "states"]),
    ("unicode", &[STRATEGIES, "characters state_hash"]),
    ("cased", &[STRATEGIES, "hash states characters"]),
    ("cased_ascii", &[STRATEGIES, "hash"]),
    ("long", &[STRATEGIES, "hash"]),
    ("prefixed", &["auto"]),
];

macro_rules! compile {
    ($builder:expr, $list:expr, $way:expr) => {{
        let builder = match $list {
            "cased" => $builder.ignore_case(),
            "cased_ascii" => $builder.ignore_ascii_case(),
            _ => $builder,
        };
        let array = "double_array";
        match $way {
            "auto" => builder,
            "code" => builder.strategy(Strategy::Code),
            "table" => builder.strategy(Strategy::Table),
            "size" => builder.optimize(Optimize::Size),
            "hash" => builder.experiment("layout", "hash"),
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
                #[test] fn {list}_{way}() {{ check({list:?}, [&{set}, &{set}.as_dyn()], [&{map}, &{map}.as_dyn()]); }}"
            )
            .expect("a string grows");
        }
    }
    write("ways.rs", &tests);
    write("scalars.rs", &scalar_maps()?);
    write("phf.rs", &phf_statics()?);
    println!("cargo:rerun-if-changed=tests/all/lists.rs");

    let numbers = (0..5000).map(|number| (format!("{}", number * 7919), format!("value {number}")));
    Map::new("LINKED")
        .entries(numbers)
        .optimize(Optimize::Speed)
        .compile()
}

fn write(name: &str, source: &str) {
    let folder = env::var("OUT_DIR").expect("Cargo runs this");
    fs::write(Path::new(&folder).join(name), source).expect("OUT_DIR is writable");
}

/// Each type of key, with a way. The types differ only in how a key becomes bytes.
const SCALAR_WAYS: [(&str, &str); 6] = [
    ("u8", "table"),
    ("i16", "code"),
    ("u32", "auto"),
    ("isize", "hash"),
    ("i128", "size"),
    ("char", "array"),
];

fn scalar_map(name: &str, ty: &str) -> Map {
    let keys = lists::scalars(ty);
    let present = &keys[..keys.len() - lists::ABSENT_SCALARS];
    Map::new(name)
        .entries(present.iter().zip(present))
        .key_type(ty)
}

fn scalar_maps() -> Result<String, Error> {
    let mut tests = String::new();
    for (ty, way) in SCALAR_WAYS {
        let name = format!("BY_{}", ty.to_uppercase());
        compile!(scalar_map(&name, ty), ty, way)?;
        tests += &format!(
            "fst_runtime::include_fst!({name:?});
            #[test] fn by_{ty}() {{ check({name}.as_dyn(), &parsed({ty:?})); }}"
        );
    }
    Ok(tests)
}

fn phf_statics() -> Result<String, Error> {
    let mut includes = String::new();
    let mut name = |suffix: &str| {
        let name = format!("PHF_{}", suffix.to_uppercase());
        includes += &format!("include!(\"{name}.rs\");");
        name
    };
    for list in ["empty", "unicode", "binary"] {
        let keys = lists::entries(list).into_iter().map(|(key, _)| key);
        Set::new(name(list)).words(keys).compile_phf()?;
    }
    for (ty, _) in SCALAR_WAYS {
        scalar_map(&name(ty), ty).compile_phf()?;
    }
    let text = Map::new(name("text")).entries([("a\"\\", "\"); panic!(\"\n")]);
    text.compile_phf()?;
    let integers = Map::new(name("integers")).entries([("least", i64::MIN)]);
    integers.value_type("i64").compile_phf()?;
    let pairs = Map::new(name("pairs")).entries([("a", "(1, Some('x'))")]);
    pairs.value_type("(u8, Option<char>)").compile_phf()?;
    Ok(includes)
}
