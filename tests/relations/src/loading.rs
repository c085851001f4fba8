//! Compiles a file in this process, as `fstc` does.

use std::{fs, path::Path};

use fst_build::__private::{Plan, Planned, Setting, load};
use fst_runtime::DynRelation;
use tempfile::TempDir;

/// Options by name. Several values have spaces between them.
pub type Options<'a> = &'a [(&'a str, &'a str)];

pub fn plan(path: impl AsRef<Path>, options: Options) -> Result<Planned, String> {
    let setting = |(name, values): &(&str, &str)| Setting::new(name, values.split(' '));
    let settings = Vec::from_iter(options.iter().map(setting));
    let mut statics = load(path.as_ref(), None, &settings).map_err(|error| error.to_string())?;
    statics.remove(0).plan().map_err(|error| error.message)
}

#[track_caller]
pub fn relation(path: impl AsRef<Path>, options: Options) -> DynRelation {
    let planned = plan(path, &[options, &[("__all", "true")]].concat());
    match planned.unwrap_or_else(|error| panic!("{error}")).plan {
        Plan::Relation(plan) => plan.load(),
        _ => panic!("the file is no relation"),
    }
}

/// The output of the file as a `Transducer`, or `-` if it rejects the input.
#[track_caller]
pub fn apply(path: impl AsRef<Path>, options: Options, input: &str) -> String {
    let Plan::Transducer(plan) = plan(path, options)
        .unwrap_or_else(|error| panic!("{error}"))
        .plan
    else {
        panic!("the file is no transducer");
    };
    let output = plan.load::<()>(&[]).unwrap().apply(input);
    output.unwrap_or("-".into())
}

#[track_caller]
pub fn assert_refused(path: impl AsRef<Path>, options: Options, parts: &[&str]) {
    let error = plan(path, options).err().expect("the file is refused");
    assert!(parts.iter().all(|part| error.contains(part)), "{error}");
}

/// All outputs, with `|` between them, and `/` before a weight other than zero.
pub fn shown(relation: DynRelation, input: &str) -> String {
    let show = |output: fst_runtime::relation::Output| match output.weight() {
        0.0 => output.to_string(),
        weight => format!("{output}/{weight}"),
    };
    Vec::from_iter(relation.outputs(input).map(show)).join("|")
}

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> std::path::PathBuf {
        let path = self.0.path().join(name);
        fs::write(&path, contents).unwrap();
        path
    }

    /// An AT&T file, from lines with `;` between them and spaces between their columns.
    pub fn att(&self, name: &str, lines: &str) -> std::path::PathBuf {
        let lines = lines
            .split(';')
            .map(|line| line.trim().replace(' ', "\t") + "\n");
        self.write(name, String::from_iter(lines))
    }

    pub fn grammar(&self, expression: &str) -> std::path::PathBuf {
        self.write(
            "rules.fst",
            format!("static RULES: Transducer = {expression};"),
        )
    }
}
