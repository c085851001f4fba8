//! Stems each line of standard input.

use std::error::Error;
use std::io::{self, Write};

fst_runtime::include_fst!("porter");

fn main() -> Result<(), Box<dyn Error>> {
    let words = io::read_to_string(io::stdin())?.to_lowercase();
    let mut stems = Vec::new();
    STEM.apply_lines(&words, &mut stems)?;
    Ok(io::stdout().write_all(&stems)?)
}

#[test]
fn each_step_does_its_part() {
    for (word, stem) in [
        ("caresses", "caress"),
        ("ponies", "poni"),
        ("feed", "feed"),
        ("agreed", "agre"),
        ("hopping", "hop"),
        ("filing", "file"),
        ("happy", "happi"),
        ("sky", "sky"),
        ("relational", "relat"),
        ("hopeful", "hope"),
        ("adoption", "adopt"),
        ("controlling", "control"),
        ("generalizations", "gener"),
        ("saying", "sai"),
    ] {
        assert_eq!(STEM.apply(word).unwrap(), stem, "{word}");
    }
}
