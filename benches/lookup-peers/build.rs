//! Writes a module of peers for each workload.

use std::{env, fmt::Write, fs, path::Path};

use lookup_data::Workload;

/// rustc takes a minute over a `match` ten times as large.
const MOST_MATCH_ARMS: usize = 1000;

fn main() {
    let mut source: String = Workload::NAMES.into_iter().map(sets).collect();
    source.extend(lookup_data::SIZES.map(map));
    source.extend(lookup_data::SIZES.map(ignoring_case));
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

fn map(count: usize) -> String {
    let entries = lookup_data::numbered_words(count);
    let (mut phf, mut arms) = (phf_codegen::Map::new(), String::new());
    for (key, value) in &entries {
        phf.entry(key.as_str(), value.to_string());
        write!(arms, "{key:?} => {value},").expect("a string grows");
    }
    format!(
        "pub static GET_{count}: Peers = {{
            static PHF: phf::Map<&str, u32> = {};
            &[
                (\"hashify\", |queries| sum(queries, |key| hashify::map!(key.as_bytes(), u32, {arms}))),
                (\"phf\", |queries| sum(queries, |key| PHF.get(key))),
            ]
        }};\n",
        phf.build()
    )
}

fn ignoring_case(count: usize) -> String {
    let words = lookup_data::small_words(count);
    let literals = Vec::from_iter(words.iter().map(|word| format!("{word:?}"))).join(",");
    let test = format!("hashify::set_ignore_case!(key.as_bytes(), {literals})");
    format!(
        "pub static IGNORE_CASE_{count}: Peers = &[(\"hashify\", |queries| count(queries, |key| {test}))];\n"
    )
}
