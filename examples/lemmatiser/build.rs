fn main() -> Result<(), fst_build::Error> {
    fst_build::Map::new("LEMMAS")
        .file("lemmas.tsv")
        .key_column("form")
        .value_columns(["lemma", "tags"])
        .ignore_case()
        .compile()
}
