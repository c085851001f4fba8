//! Cargo keeps the crates in one direction. This does the same for the stages that share a crate.

use std::{fs, path::Path};

/// The folders of each crate, earliest first.
const STAGES: [(&str, &[&str]); 2] = [
    ("front", &["syntax", "lower", "lint"]),
    ("back", &["profile", "plan", "emit"]),
];

/// The source of every file below `folder`, tests aside.
fn sources(folder: &Path, found: &mut Vec<(String, String)>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.file_stem().is_some_and(|stem| stem == "tests") {
            continue;
        }
        if path.is_dir() {
            sources(&path, found);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            found.push((
                path.display().to_string(),
                fs::read_to_string(path).unwrap(),
            ));
        }
    }
}

#[test]
fn no_stage_names_a_later_one() {
    for (name, stages) in STAGES {
        for (position, stage) in stages.iter().enumerate() {
            let mut files = Vec::new();
            sources(
                &Path::new("..").join(name).join("src").join(stage),
                &mut files,
            );
            assert!(!files.is_empty());
            let mut later = Vec::from_iter(
                stages[position + 1..]
                    .iter()
                    .map(|stage| format!("{stage}::")),
            );
            later.extend((*stage == "syntax").then(|| "fst_automata".into()));
            for (file, text) in &files {
                let mut code = text.lines().filter(|line| !line.trim().starts_with("//"));
                assert!(
                    !code.any(|line| later.iter().any(|path| line.contains(path))),
                    "{file} names one of {later:?}"
                );
            }
        }
    }
}
