//! Compiles seeded random machines under every strategy.

#[allow(dead_code)]
#[path = "src/model.rs"]
mod model;

use std::{env, fs, path::PathBuf};

use fst_build::{Dialect, Error, Optimize, Relation, Strategy};

const MACHINES: u64 = 12;

fn main() -> Result<(), Error> {
    let folder = PathBuf::from(env::var("OUT_DIR").unwrap());
    let (mut includes, mut handles) = (String::new(), String::new());
    for seed in 0..MACHINES {
        let (model, path) = (
            model::Model::random(seed),
            folder.join(format!("{seed}.att")),
        );
        // A file that is written again would make Cargo run this script again.
        if fs::read_to_string(&path).ok() != Some(model.att()) {
            fs::write(&path, model.att()).unwrap();
        }
        let dialect = if model.is_foma {
            Dialect::Foma
        } else {
            Dialect::Hfst
        };
        for (suffix, strategy, optimize) in [
            ("AUTO", Strategy::Auto, Optimize::Balanced),
            ("CODE", Strategy::Code, Optimize::Speed),
            ("TABLE", Strategy::Table, Optimize::Size),
        ] {
            let name = format!("RANDOM_{seed}_{suffix}");
            let relation = Relation::new(&name).file(&path).dialect(dialect);
            relation
                .alphabet(model::ALPHABET)
                .strategy(strategy)
                .optimize(optimize)
                .compile()?;
            includes += &format!("fst_runtime::include_fst!({name:?});\n");
            handles += &format!("({seed}, {name}.as_dyn()),");
        }
    }
    let all =
        format!("{includes}static RANDOM: &[(u64, fst_runtime::DynRelation)] = &[{handles}];");
    fs::write(folder.join("random.rs"), all).unwrap();
    Relation::new("CAPITALS")
        .file("cases/capitals.att")
        .match_capitals()
        .compile()?;
    Relation::new("INVERTED")
        .att("cases/invert-weights.att")
        .invert()
        .compile()
}
