//! Compiles every workload's grammar in each way that is measured, and the same job for re2c.

#[path = "src/workloads.rs"]
mod workloads;

use std::path::{Path, PathBuf};
use std::{env, error::Error, fmt::Write, fs, process::Command};

use fst_build::__private::{Piece, Plan, load};
use fst_build::{Optimize, Strategy, Transducer};
use harness::data;
use workloads::Rules;

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

/// The ending of a static's name, and what sets it apart.
type Variant = (&'static str, fn(Transducer) -> Transducer);

const AUTO: Variant = ("", |builder| builder);
const CODE: Variant = ("_CODE", |builder| builder.strategy(Strategy::Code));
const TABLE: Variant = ("_TABLE", |builder| builder.strategy(Strategy::Table));
const STRATEGIES: &[Variant] = &[AUTO, CODE, TABLE];
const SEARCHES: &[Variant] = &[
    ("_MATCH", |it| {
        CODE.1(it).experiment("search", "plain_match")
    }),
    ("_LINEAR", |it| CODE.1(it).experiment("search", "linear")),
];
/// The papers are about one machine's states, and a large table would otherwise be a scanner.
const ONE_PASS: Variant = ("_ONE_PASS", |it| it.experiment("passes", "no_scanner"));
const LARGE: &[Variant] = &[
    AUTO,
    ("_SPEED", |it| it.optimize(Optimize::Speed)),
    ONE_PASS,
    ("_ALPHABETICAL", |it| {
        ONE_PASS.1(it).experiment("order", "alphabetical")
    }),
    ("_SHUFFLED", |it| {
        ONE_PASS.1(it).experiment("order", "shuffled")
    }),
    ("_LINEAR", |it| {
        TABLE.1(ONE_PASS.1(it)).experiment("search", "linear")
    }),
];

const THOUSANDS: &str =
    r#"let d = '0'..='9'; replace { d insert(",") before (d{3})+ ((any - d) | end) }"#;

struct Statics {
    folder: PathBuf,
    includes: String,
}

impl Statics {
    /// Compiles each variant with the profile, and `NAME_UNPROFILED` with no option at all.
    fn add(&mut self, name: &str, grammar: &str, profile: &str, variants: &[Variant]) -> Result {
        let corpus = self.write(&format!("{name}.txt"), profile)?;
        for (ending, configure) in variants {
            let name = format!("{name}{ending}");
            self.compile(
                &name,
                configure(Transducer::new(&name))
                    .grammar(grammar)
                    .profile(&corpus),
            )?;
        }
        let name = format!("{name}_UNPROFILED");
        self.compile(&name, Transducer::new(&name).grammar(grammar))
    }

    fn compile(&mut self, name: &str, builder: Transducer) -> Result {
        builder.compile()?;
        Ok(writeln!(
            self.includes,
            "fst_runtime::include_fst!({name:?});"
        )?)
    }

    fn replacing(&self, name: &str, rules: &Rules) -> Result<String> {
        let rows = rules.iter().map(|(from, to)| format!("{from}\t{to}\n"));
        let table = self.write(&format!("{name}.tsv"), &String::from_iter(rows))?;
        Ok(format!("replace {{ table({table:?}) }}"))
    }

    /// Writes the minimal machine for the interpreter, a line for each state and byte: the two, the
    /// target and the output. Byte 256 is the end of the input.
    fn list_transitions(&self, name: &str, grammar: &str) -> Result {
        let (lets, body) = grammar.split_at(grammar.rfind(';').map_or(0, |at| at + 1));
        let source = self.write(
            "listed.fst",
            &format!("{lets} static M: Transducer = {body};"),
        )?;
        let built = load(&source, None, &[])?.remove(0);
        let Plan::Transducer(plan) = built.plan().map_err(fst_build::Error::from)?.plan else {
            return Err("expected a transducer".into());
        };
        let (automaton, mut listing) = (&plan.passes().next().unwrap().automaton, String::new());
        for (number, state) in automaton.states.iter().enumerate() {
            let arcs = state.transitions.iter().flat_map(|arc| {
                (arc.input.first..=arc.input.last).map(|byte| (byte, arc.target.0, arc.output))
            });
            for (byte, target, output) in arcs.chain(state.end.map(|end| (256, 0, end))) {
                write!(listing, "{number} {byte} {target}")?;
                for piece in automaton.output(output) {
                    match *piece {
                        Piece::Byte(literal) => write!(listing, " {literal}")?,
                        _ => write!(listing, " {byte}")?,
                    }
                }
                listing.push('\n');
            }
        }
        Ok(fs::write(
            self.folder.join(format!("{name}.arcs")),
            listing,
        )?)
    }

    /// Cargo would take a file newer than the start of this run for a change.
    fn write(&self, name: &str, contents: &str) -> Result<PathBuf> {
        let path = self.folder.join(name);
        fs::write(&path, contents)?;
        let file = fs::File::options().write(true).open(&path)?;
        file.set_modified(std::time::UNIX_EPOCH)?;
        Ok(path)
    }
}

fn run_re2c(rules: &Rules, folder: &Path) -> Result {
    let rule = |(from, to): &(String, String)| {
        format!("{from:?} {{ output.extend_from_slice(b{to:?}); continue 'token; }}\n")
    };
    let rules = String::from_iter(rules.iter().map(rule));
    let source = folder.join("tags.re");
    fs::write(
        &source,
        include_str!("grammars/tags.re").replace("RULES", &rules),
    )?;
    let status = Command::new("re2rust")
        .arg(&source)
        .arg("-o")
        .arg(folder.join("re2c.rs"))
        .status()?;
    Ok(status.success().then_some(()).ok_or("re2rust failed")?)
}

fn main() -> Result {
    let mut statics = Statics {
        folder: env::var("OUT_DIR")?.into(),
        includes: String::new(),
    };
    let (english, xml) = (data::english().profiling, data::xml().profiling);
    let searched = [STRATEGIES, SEARCHES].concat();

    let soundex = include_str!("grammars/soundex.fst");
    statics.add("SOUNDEX", soundex, &workloads::names().profiling, &searched)?;
    let tags = statics.replacing("tags", &workloads::tags())?;
    statics.add("TAGS", &tags, &xml, &searched)?;
    let escape = statics.replacing("escape", &workloads::escapes())?;
    statics.add("ESCAPE", &escape, &english, STRATEGIES)?;
    statics.add("IDENTITY", "byte*", &english, STRATEGIES)?;
    statics.add("ANY", "any*", &english, STRATEGIES)?;
    let cyrillic = statics.replacing("cyrillic", &workloads::cyrillic())?;
    statics.add(
        "CYRILLIC",
        &cyrillic,
        &workloads::russian().profiling,
        STRATEGIES,
    )?;
    statics.add("THOUSANDS", THOUSANDS, &english, STRATEGIES)?;
    let glossary = statics.replacing("glossary", &workloads::glossary())?;
    statics.add("GLOSSARY", &glossary, &english, LARGE)?;

    statics.list_transitions("soundex", soundex)?;
    statics.list_transitions("tags", &tags)?;
    fs::write(statics.folder.join("statics.rs"), statics.includes)?;
    run_re2c(&workloads::tags(), &statics.folder)
}
