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
    // The whole list takes half a minute, and only an optimised build is ever measured.
    let is_measured = std::env::var("PROFILE").is_ok_and(|profile| profile == "release");
    let count = if is_measured { u32::MAX } else { 1000 };
    let words = words::millions();
    Map::new("MILLIONS")
        .entries(words.lines().zip(0..count))
        .value_type("u32")
        .compile()
}
