//! Compiles and runs a file in this process.

use std::{
    fs,
    path::{Path, PathBuf},
};

use fst_build::__private::{Built, Export, Plan, Planned, Setting, load};
use tempfile::TempDir;

/// Options by name. Several values have spaces between them.
pub type Options<'a> = &'a [(&'a str, &'a str)];

fn build(path: &Path, options: Options) -> Result<Built, String> {
    let setting = |(name, values): &(&str, &str)| Setting::new(name, values.split(' '));
    let settings: Vec<_> = options.iter().map(setting).collect();
    let mut statics = load(path, None, &settings).map_err(|error| error.to_string())?;
    Ok(statics.remove(0))
}

/// The file's machine as AT&T text.
pub fn export(path: &Path, options: Options) -> Result<String, String> {
    build(path, options)?.att().map_err(|error| error.message)
}

pub struct Machine(Planned);

impl Machine {
    #[track_caller]
    pub fn new(path: &Path, options: Options) -> Self {
        match build(path, options) {
            Ok(built) => Self(built.plan().unwrap()),
            Err(error) => panic!("{error}"),
        }
    }

    /// The report of the error that compiling ends in.
    #[track_caller]
    pub fn refusal(path: &Path, options: Options) -> String {
        build(path, options).err().expect("the file is refused")
    }

    pub fn apply(&self, input: impl AsRef<[u8]>) -> Option<Vec<u8>> {
        let Plan::Transducer(plan) = &self.0.plan else {
            panic!("the file is no transducer");
        };
        plan.load::<()>(&[]).unwrap().apply_bytes(input).ok()
    }

    pub fn apply_text(&self, input: &str) -> Option<String> {
        Some(String::from_utf8(self.apply(input)?).unwrap())
    }

    /// The number of states of each automaton that runs over the input.
    pub fn passes(&self) -> Vec<usize> {
        let passes = self.0.report(0).passes;
        passes.iter().map(|pass| pass.state_count).collect()
    }
}

/// A temporary folder.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }

    /// A grammar file with one transducer.
    pub fn grammar(&self, expression: &str) -> PathBuf {
        self.write(
            "rules.fst",
            format!("pub static RULES: Transducer = {expression};"),
        )
    }
}

/// Every string of at most `longest` pieces.
pub fn all_strings(pieces: &[&str], longest: usize) -> Vec<String> {
    let (mut all, mut start) = (vec![String::new()], 0);
    for _ in 0..longest {
        let shorter = start..all.len();
        start = all.len();
        for index in shorter {
            for piece in pieces {
                all.push(format!("{}{piece}", all[index]));
            }
        }
    }
    all
}
