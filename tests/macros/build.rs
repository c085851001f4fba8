//! Two grammars with one stem. The tests read what the second `compile` said.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    fst_build::compile("en/rules.fst")?;
    fst_build::compile("./en/rules.fst")?;
    let clashes = [
        fst_build::compile("fr/rules.fst"),
        fst_build::Set::new("rules").words(["a"]).compile(),
        fst_build::compile_as("fr/rules.fst", "../french"),
    ];
    let reports = clashes.map(|outcome| {
        outcome
            .err()
            .map(|error| error.to_string())
            .unwrap_or_default()
    });
    std::fs::write(
        std::env::var("OUT_DIR")? + "/clashes.txt",
        reports.join("\n\n"),
    )?;
    Ok(fst_build::compile_as("fr/rules.fst", "french")?)
}
