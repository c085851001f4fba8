//! Compiles some combinations to Rust, under each strategy in turn. `COMPILED_SEEDS=0..100` takes others.

use std::{env, fmt::Write, fs, path::PathBuf};

#[path = "src/combination.rs"]
mod combination;

/// Two for each strategy.
const SEEDS: std::ops::Range<u64> = 0..6;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo:rerun-if-env-changed=COMPILED_SEEDS");
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    let (mut statics, mut checks) = (combination::definitions(&out_dir), String::new());
    for seed in combination::seeds("COMPILED_SEEDS", SEEDS) {
        let strategy = ["auto", "table", "code"][seed as usize % 3];
        let grammar = combination::Combination::random(seed);
        // Only the strategy `code` has a limit that a right grammar can pass.
        let strategy = if grammar.to_string().contains("porter2") && strategy == "code" {
            "auto"
        } else {
            strategy
        };
        writeln!(
            statics,
            "#[fst(strategy = {strategy:?})] static SEED_{seed}: Transducer = {grammar};"
        )?;
        writeln!(checks, "check({seed}, &SEED_{seed}.as_dyn());")?;
    }
    let path = out_dir.join("combinations.fst");
    // Cargo watches this file, so rewriting it would run the script at every build.
    fst_build::__private::replace_file(&path, statics.as_bytes())
        .map_err(fst_build::Error::from)?;
    fs::write(out_dir.join("checks.rs"), format!("{{ {checks} }}"))?;
    Ok(fst_build::compile(path)?)
}
