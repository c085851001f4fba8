//! Fixes the typos in standard input, and keeps each word's case.
//!
//! `typos.tsv` has a few. A list of tens of thousands, such as codespell's, works in the same way.

use std::io::{self, Write};

fst_macros::transducer! {
    #[fst(ignore_case)]
    static TYPOS: Map = table("typos.tsv");
}

fn fix(text: &str) -> String {
    let mut fixed = String::with_capacity(text.len());
    TYPOS
        .whole_words()
        .replace_with(text, &mut fixed, |typo, out| {
            write_like(typo.text(), typo.value(), out);
        });
    fixed
}

/// Writes `word` in capitals if `model` is, or with a capital first if `model` has one.
fn write_like(model: &str, word: &str, out: &mut String) {
    let capitals = if !model.chars().any(char::is_lowercase) {
        usize::MAX
    } else {
        usize::from(model.starts_with(char::is_uppercase))
    };
    out.extend(word.chars().take(capitals).flat_map(char::to_uppercase));
    out.extend(word.chars().skip(capitals));
}

fn main() -> io::Result<()> {
    let text = io::read_to_string(io::stdin())?;
    io::stdout().write_all(fix(&text).as_bytes())
}

#[test]
fn fixes_whole_words_in_their_case() {
    assert_eq!(
        fix("Teh NAÏEVE cat adn TEH dog met in febuary, in Tehran; éteh teh_ (teh)"),
        "The NAÏVE cat and THE dog met in February, in Tehran; éteh teh_ (the)"
    );
}
