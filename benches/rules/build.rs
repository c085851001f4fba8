//! Puts the grammars beside their data in `OUT_DIR`, and compiles them with default options.

use std::{collections::HashSet, env, fs, path::Path, process::Command};

use harness::data;

#[path = "src/texts.rs"]
mod texts;

const CODESPELL: &str = "/usr/lib/python3/dist-packages/codespell_lib/data/dictionary.txt";

/// Writing a file again would have Cargo run this script again.
fn write(name: &str, text: &str) {
    if !fs::read(name).is_ok_and(|old| old == text.as_bytes()) {
        fs::write(name, text).unwrap();
    }
}

fn opencc(name: &str) {
    let file = format!("/usr/share/opencc/{name}.ocd2");
    let arguments = ["-i", &file, "-o", "rows", "-f", "ocd2", "-t", "text"];
    let status = Command::new("opencc_dict").args(arguments).status();
    assert!(status.expect("`opencc` is installed").success());
    write(&format!("{name}.txt"), &data::read("rows"));
}

/// The first correction of each typo that is one word, since the peer finds no others.
fn typos() -> String {
    let (list, mut seen) = (data::read(CODESPELL), HashSet::new());
    let rows = list.lines().map(|line| line.split_once("->").unwrap());
    rows.filter(|(typo, _)| {
        typo.chars().all(char::is_alphanumeric) && seen.insert(typo.to_lowercase())
    })
    .map(|(typo, fixes)| format!("{typo}\t{}\n", fixes.split(',').next().unwrap()))
    .collect()
}

/// So many words, spread evenly over the list, each with itself in capitals.
fn words(count: usize) -> String {
    let list = data::read(data::WORDS);
    let all = Vec::from_iter(list.lines());
    let chosen = (0..count).map(|at| all[at * all.len() / count]);
    chosen
        .map(|word| format!("{word}\t{}\n", word.to_uppercase()))
        .collect()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (grammars, out_dir) = (Path::new("grammars").canonicalize()?, env::var("OUT_DIR")?);
    println!("cargo:rerun-if-changed=grammars");
    env::set_current_dir(&out_dir)?;
    ["STPhrases", "STCharacters"].into_iter().for_each(opencc);
    write("typos.tsv", &typos());
    for count in [5_000, 100_000] {
        write(&format!("words-{count}.tsv"), &words(count));
    }
    write("json.txt", &texts::json().profiling);
    write("c.txt", &texts::c().profiling);
    let example = include_str!("../../examples/redact-and-stem/src/index.fst");
    let stemmer = &example[example.find("let porter2").unwrap()..];
    let each_word =
        "pub static STEM_EACH: Transducer = replace { ('a'..='z' | \"'\")+ >> porter2 };";
    write("stemming.fst", &[each_word, stemmer].concat());
    fst_build::compile(Path::new(&out_dir).join("stemming.fst"))?;
    for file in fs::read_dir(grammars)? {
        let path = file?.path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let grammar =
            fs::read_to_string(&path)?.replace("table(\"", &format!("table(\"{out_dir}/"));
        let mut versions = vec![(format!("{name}.fst"), grammar.clone())];
        if grammar.contains("Lexer") {
            let profiled = grammar.replace("static ", "static PROFILED_");
            let option = format!("#[fst(profile = \"{out_dir}/{name}.txt\")]\n");
            versions.push((format!("{name}_profiled.fst"), option + &profiled));
        }
        for (name, grammar) in versions {
            write(&name, &grammar);
            fst_build::compile(Path::new(&out_dir).join(name))?;
        }
    }
    Ok(())
}
