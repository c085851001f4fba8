fn main() -> Result<(), fst_build::Error> {
    fst_build::compile("src/index.fst")
}
