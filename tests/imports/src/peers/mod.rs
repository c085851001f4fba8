//! Real exports, and our answers beside those of the tools that wrote them, on real words.
//!
//! `.ci/checks/att-peers` installs the tools and runs these tests.

mod lttoolbox;
mod openfst;
mod xerox;

use std::{
    collections::BTreeMap,
    fs,
    process::{Command, Stdio},
};

use crate::machine::{Folder, Machine};

/// For each accepted input, the output.
type Answers = BTreeMap<String, String>;

/// Every `step`th word of Debian's wamerican, and all those that are not ASCII.
fn words(step: usize) -> Vec<String> {
    let list = fs::read_to_string("/usr/share/dict/american-english").unwrap();
    let chosen = list
        .lines()
        .enumerate()
        .filter(|(at, word)| at % step == 0 || !word.is_ascii());
    chosen.map(|(_, word)| word.into()).collect()
}

impl Folder {
    /// Runs a shell script in the folder, and returns what it prints.
    #[track_caller]
    fn run(&self, script: &str) -> String {
        let mut shell = Command::new("bash");
        shell
            .args(["-euo", "pipefail", "-c", script])
            .current_dir(self.path(""));
        let output = shell.stdin(Stdio::null()).output().unwrap();
        assert!(
            output.status.success(),
            "{script}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    fn write_lines(&self, name: &str, lines: &[String]) {
        self.write(name, lines.join("\n") + "\n");
    }
}

#[track_caller]
fn compare(machine: &Machine, inputs: &[String], answers: &Answers, what: &str) {
    assert!(
        answers.len() > inputs.len() / 20,
        "{what}: the peer accepts next to nothing"
    );
    for input in inputs {
        assert_eq!(
            machine.apply_text(input).as_ref(),
            answers.get(input),
            "{what}: {input}"
        );
    }
    println!(
        "{what}: {} inputs agree, {} of them accepted",
        inputs.len(),
        answers.len()
    );
}
