//! Compiles the maps, without a profile.

#[path = "src/words.rs"]
mod words;

use fst_build::{Error, Map, Optimize};

fn main() -> Result<(), Error> {
    println!("cargo:rerun-if-changed=src/words.rs");
    let words = lookup_data::numbered_words(100_000);
    let thousands = |name| {
        let entries = words.iter().map(|(word, number)| (word, number));
        Map::new(name).entries(entries).value_type("u32")
    };
    thousands("THOUSANDS").compile()?;
    thousands("SPEED").optimize(Optimize::Speed).compile()?;
    let words = words::millions();
    Map::new("MILLIONS")
        .entries(words.lines().take(lookup_data::MOST_KEYS).zip(0u32..))
        .value_type("u32")
        .compile()
}
