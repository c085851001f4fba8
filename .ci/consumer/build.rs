fn main() -> Result<(), fst_build::Error> {
    fst_build::Set::new("WORDS").file("words.txt").profile("corpus.txt").compile()?;
    fst_build::Transducer::new("SWAP").file("swap.inr").compile()?;
    fst_build::compile("src/index.fst")?;
    fst_build::compile("src/text.fst")
}
