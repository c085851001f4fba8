fn main() -> Result<(), fst_build::Error> {
    fst_build::Set::new("ENGLISH")
        .words(english_words::WORDS)
        .profile("corpus.txt")
        .compile()
}
