//! Compiles two maps, with default options and no profile.

#[path = "src/words.rs"]
mod words;

use fst_build::{Error, Map};

fn main() -> Result<(), Error> {
    println!("cargo:rerun-if-changed=src/words.rs");
    let words = lookup_data::numbered_words(100_000);
    Map::new("THOUSANDS")
        .entries(words)
        .value_type("u32")
        .compile()?;
    let words = words::millions();
    Map::new("MILLIONS")
        .entries(words.lines().take(lookup_data::MOST_KEYS).zip(0u32..))
        .value_type("u32")
        .compile()
}
