//! Compiles the words that are ASCII, for which symspell has its fastest strategy.

fn main() -> Result<(), fst_build::Error> {
    let words = lookup_data::words();
    let ascii = words.iter().filter(|word| word.is_ascii());
    fst_build::Set::new("WORDS").words(ascii).compile()
}
