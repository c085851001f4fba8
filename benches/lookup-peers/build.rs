//! Writes a module of peers for each workload.

use std::{env, fmt::Write, fs, path::Path};

use lookup_data::Workload;

/// rustc takes a minute over a `match` ten times as large.
const MOST_MATCH_ARMS: usize = 1000;

fn main() {
    let mut source: String = Workload::NAMES.into_iter().map(sets).collect();
    source += &map();
    let folder = env::var("OUT_DIR").expect("Cargo runs this");
    fs::write(Path::new(&folder).join("peers.rs"), source).expect("OUT_DIR is writable");
    println!("cargo:rerun-if-changed=build.rs");
}

fn sets(name: &str) -> String {
    let keys = Workload::named(name).keys;
    let keys = Vec::from_iter(keys.iter().map(String::as_str));
    let literals = Vec::from_iter(keys.iter().map(|key| format!("{key:?}")));
    let mut chd = phf_codegen::Set::new();
    for &key in &keys {
        chd.entry(key);
    }
    let ptr = phf_generator::ptrhash::generate_hash(&keys);
    let ptr_keys = Vec::from_iter(ptr.map.iter().map(|&index| keys[index]));
    let mut peers = vec![
        (
            "hashify",
            format!("hashify::set!(key.as_bytes(), {})", literals.join(",")),
        ),
        ("phf", "CHD.contains(key)".into()),
        ("phf with `ptrhash`", "PTR.contains(key)".into()),
    ];
    if keys.len() <= MOST_MATCH_ARMS {
        peers.push(("`match`", format!("matches!(key, {})", literals.join("|"))));
    }
    let mut list = String::new();
    for (peer, test) in peers {
        write!(list, "({peer:?}, |queries| count(queries, |key| {test})),")
            .expect("a string grows");
    }
    format!(
        "pub static {}: Peers = {{
            static CHD: phf::Set<&str> = {};
            static PTR: PtrHash = PtrHash {{ seed: {}, pilots: &{:?}, remap: &{:?}, keys: &{ptr_keys:?} }};
            &[{list}]
        }};\n",
        name.to_uppercase(),
        chd.build(),
        ptr.seed,
        ptr.pilots,
        ptr.remap,
    )
}

fn map() -> String {
    let entries = lookup_data::numbered_words();
    let mut map = phf_codegen::Map::new();
    for (key, value) in &entries {
        map.entry(key.as_str(), value.to_string());
    }
    format!("static NUMBERS: phf::Map<&str, u32> = {};\n", map.build())
}
