//! Compiles some random grammars under every strategy, as one pass and as a bimachine.

use std::{env, fmt::Write, fs, path::PathBuf};

// The interpreter is for the tests.
#[allow(dead_code, unused_imports)]
#[path = "src/model/mod.rs"]
mod model;

const GRAMMARS: usize = 8;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    let path = out_dir.join("random.fst");
    let is_function = |seed: &u64| {
        let text = format!(
            "static T: Transducer<u8> = {};",
            model::random_grammar(*seed)
        );
        fst_build::__private::check_source("trial.fst", text.as_bytes()).is_ok()
    };
    let is_rich = |seed: &u64| model::random_grammar(*seed).to_string().len() > 60;
    let (mut statics, mut checks) = (String::new(), String::new());
    for seed in (0..).filter(is_rich).filter(is_function).take(GRAMMARS) {
        writeln!(
            statics,
            "let grammar_{seed} = {};",
            model::random_grammar(seed)
        )?;
        let mut names = Vec::new();
        for strategy in ["auto", "code", "table"] {
            for passes in ["fewest", "bimachine"] {
                let name = format!("{strategy}_{passes}_{seed}").to_uppercase();
                writeln!(
                    statics,
                    "#[fst(strategy = {strategy:?}, __passes = {passes:?})]"
                )?;
                writeln!(statics, "static {name}: Transducer<u8> = grammar_{seed};")?;
                names.push(name);
            }
        }
        writeln!(checks, "agree!(seed_{seed}, {seed}, {});", names.join(", "))?;
    }
    // Cargo watches this file, so rewriting it would run the script at every build.
    fst_build::__private::replace_file(&path, statics.as_bytes())
        .map_err(fst_build::Error::from)?;
    fs::write(out_dir.join("checks.rs"), checks)?;
    Ok(fst_build::compile(path)?)
}
