//! Compiles some random grammars under every strategy, as one pass, a bimachine and a scanner.

use std::{env, fmt::Write, fs, path::Path, path::PathBuf};

// The interpreter is for the tests.
#[allow(dead_code, unused_imports)]
#[path = "src/model/mod.rs"]
mod model;

const GRAMMARS: usize = 8;
/// About twice as many as it takes to find those.
const MOST_SEEDS: u64 = 50;
/// Random rules make these mistakes.
const SLIPS: [&str; 3] = ["dead_rule", "constant_context", "union_before_arrow"];

/// Whether the compiler takes `grammar`. It may refuse only one that it shows to be no function.
fn is_function(grammar: &model::Grammar, folder: &Path) -> bool {
    let path = folder.join("trial.fst");
    fs::write(&path, format!("static T: Transducer<u8> = {grammar};")).unwrap();
    match fst_build::__private::load(&path, None, &[]) {
        Ok(_) => true,
        Err(error) if error.to_string().contains("is not a function: the input") => false,
        Err(error) => panic!("{error}"),
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    let path = out_dir.join("random.fst");
    let (mut statics, mut checks) = (String::new(), String::new());
    let kinds: [(_, fn(_) -> _, &[_]); 2] = [
        (
            "random_grammar",
            model::random_grammar,
            &["fewest", "bimachine"],
        ),
        ("random_rules", model::random_rules, &["scanner"]),
    ];
    for (kind, generate, forms) in kinds {
        let grammars = (0..MOST_SEEDS).map(|seed| (seed, generate(seed)));
        let chosen = grammars.filter(|(_, grammar)| {
            grammar.to_string().len() > 60 && is_function(grammar, &out_dir)
        });
        let chosen = Vec::from_iter(chosen.take(GRAMMARS));
        assert_eq!(chosen.len(), GRAMMARS, "too few grammars are functions");
        for (seed, grammar) in chosen {
            writeln!(statics, "let {kind}_{seed} = {grammar};")?;
            let mut names = Vec::new();
            for strategy in ["auto", "code", "table"] {
                for passes in forms {
                    let name = format!("{strategy}_{passes}_{seed}").to_uppercase();
                    writeln!(
                        statics,
                        "#[fst(strategy = {strategy:?}, __passes = {passes:?}, allow = {SLIPS:?})]"
                    )?;
                    writeln!(statics, "static {name}: Transducer<u8> = {kind}_{seed};")?;
                    names.push(name);
                }
            }
            writeln!(
                checks,
                "agree!({kind}_{seed}, {kind}, {seed}, {});",
                names.join(", ")
            )?;
        }
    }
    // Cargo watches this file, so rewriting it would run the script at every build.
    fst_build::__private::replace_file(&path, statics.as_bytes())
        .map_err(fst_build::Error::from)?;
    fs::write(out_dir.join("checks.rs"), checks)?;
    Ok(fst_build::compile(path)?)
}
