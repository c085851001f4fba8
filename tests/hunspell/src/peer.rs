//! One dictionary, as this project and as the program `hunspell` read it.

use std::collections::BTreeSet;
use std::io::{Seek, Write};
use std::path::Path;
use std::process::Command;

use fst_build::__private::{Plan, Planned, Setting, load};

pub struct Ours(Planned);

impl Ours {
    pub fn set(file: &Path) -> Self {
        Self::load(file, &[])
    }

    /// A choice of values makes any file a map.
    pub fn map(file: &Path) -> Self {
        Self::load(file, &[Setting::new("value_columns", [2])])
    }

    fn load(file: &Path, settings: &[Setting]) -> Self {
        let built = load(file, None, settings).unwrap().remove(0);
        Self(built.plan().unwrap())
    }

    /// The stems of a key, which in a set are none.
    pub fn look_up(&self, word: &str) -> Option<BTreeSet<&str>> {
        let Plan::Dictionary(plan) = &self.0.plan else {
            panic!("a list makes a dictionary");
        };
        let stems = plan.look_up(word.as_bytes())?;
        Some(stems.map(|stem| str::from_utf8(stem).unwrap()).collect())
    }

    /// About `count` keys, evenly spaced.
    pub fn sample(&self, count: usize) -> Vec<String> {
        let Plan::Dictionary(plan) = &self.0.plan else {
            panic!("a list makes a dictionary");
        };
        let ranks = (0..plan.keys.len()).step_by(plan.keys.len() / count + 1);
        Vec::from_iter(ranks.map(|rank| String::from_utf8(plan.keys.get(rank).into()).unwrap()))
    }
}

/// What `hunspell` writes in this mode for the words, one a line.
pub fn hunspell(file: &Path, mode: &str, words: &[String]) -> String {
    let mut input = tempfile::tempfile().unwrap();
    input
        .write_all((words.join("\n") + "\n").as_bytes())
        .unwrap();
    input.rewind().unwrap();
    let output = Command::new("hunspell")
        .args([mode, "-i", "utf-8", "-d"])
        .arg(file.with_extension(""))
        .env("LC_ALL", "C.UTF-8")
        .stdin(input)
        .output()
        .expect("`hunspell` is installed");
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

/// How many of the words both accept, and those on which they differ, with our answer.
pub fn compare<'a>(file: &Path, ours: &Ours, words: &'a [String]) -> (usize, Vec<(&'a str, bool)>) {
    let rejected = hunspell(file, "-L", words);
    let rejected = BTreeSet::from_iter(rejected.lines());
    let (mut accepted, mut differences) = (0, Vec::new());
    for word in words {
        let is_key = ours.look_up(word).is_some();
        if is_key == rejected.contains(word.as_str()) {
            differences.push((word.as_str(), is_key));
        } else {
            accepted += usize::from(is_key);
        }
    }
    (accepted, differences)
}
