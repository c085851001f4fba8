//! Compiles each sample in each way, and lists the statics.

#[path = "src/glossary.rs"]
mod glossary;
#[path = "src/samples.rs"]
mod samples;

use std::path::{Path, PathBuf};
use std::{env, error::Error, fmt::Write, fs, io, time::UNIX_EPOCH};

use fst_build::{Optimize, Strategy, Transducer};

/// Cargo would take a file newer than the start of this run for a change.
fn write_old(path: &Path, contents: &[u8]) -> io::Result<()> {
    fs::write(path, contents)?;
    let file = fs::File::options().write(true).open(path)?;
    file.set_modified(UNIX_EPOCH)
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    let (mut includes, mut list) = (String::new(), String::new());
    for (index, sample) in samples::SAMPLES.iter().enumerate() {
        let corpus = folder.join(format!("{}.txt", sample.name));
        write_old(
            &corpus,
            &sample.text(&mut fastrand::Rng::with_seed(0), 8000),
        )?;

        for variant in ["AUTO", "CODE", "TABLE", "SIZE", "UNPROFILED"] {
            let name = format!("{}_{variant}", sample.name);
            let mut builder = Transducer::new(&name).grammar(sample.grammar);
            if sample.name == "CASCADE" {
                builder = builder.experiment("passes", "pipeline");
            }
            match variant {
                "AUTO" => builder.profile(&corpus),
                "CODE" => builder.profile(&corpus).strategy(Strategy::Code),
                "TABLE" => builder.profile(&corpus).strategy(Strategy::Table),
                "SIZE" => builder.profile(&corpus).optimize(Optimize::Size),
                _ => builder,
            }
            .compile()?;
            writeln!(includes, "fst_runtime::include_fst!({name:?});")?;
            writeln!(
                list,
                "Static {{ name: {name:?}, sample: &SAMPLES[{index}], machine: {name}.as_dyn() }},"
            )?;
        }
    }
    let rules = glossary::rules().into_iter();
    let rules: String = rules
        .map(|(from, to)| format!("{from:?} => {to:?},"))
        .collect();
    Transducer::new("GLOSSARY")
        .grammar(format!("replace {{ {rules} }}"))
        .optimize(Optimize::Speed)
        .compile()?;
    let rows = glossary::characters().map(|(from, to)| format!("{from}\t{to}\n"));
    let table = folder.join("characters.tsv");
    write_old(&table, String::from_iter(rows).as_bytes())?;
    Transducer::new("CHARACTERS")
        .grammar(format!("replace {{ table({table:?}) }}"))
        .compile()?;

    let code = format!("{includes} pub static STATICS: &[Static] = &[{list}];");
    Ok(fs::write(folder.join("statics.rs"), code)?)
}
