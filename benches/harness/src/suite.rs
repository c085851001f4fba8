//! The command line of a benchmark.

use std::{env, fs, path::PathBuf, process};

use crate::Table;

/// Runs the tables that the command line asks for: `[--list] [--save FOLDER] [FILTER]...`.
///
/// A table runs if its id contains one of the filters, or if there is none.
pub struct Suite {
    name: &'static str,
    filters: Vec<String>,
    list_only: bool,
    folder: Option<PathBuf>,
    declared: usize,
    matched: bool,
}

impl Suite {
    pub fn from_args(name: &'static str) -> Self {
        let (mut filters, mut list_only, mut folder) = (Vec::new(), false, None);
        let mut arguments = env::args().skip(1);
        while let Some(argument) = arguments.next() {
            match argument.as_str() {
                "--list" => list_only = true,
                "--save" => folder = Some(arguments.next().expect("a folder after --save").into()),
                _ => filters.push(argument),
            }
        }
        Self {
            name,
            filters,
            list_only,
            folder,
            declared: 0,
            matched: false,
        }
    }

    /// Has `measure` fill a table, if it was asked for, and prints and saves it.
    pub fn table(&mut self, id: &str, title: &str, measure: impl FnOnce(&mut Table)) {
        self.declared += 1;
        if !self.filters.is_empty() && !self.filters.iter().any(|filter| id.contains(filter)) {
            return;
        }
        self.matched = true;
        if self.list_only {
            println!("{id}\t{title}");
            return;
        }
        let mut table = Table {
            title: title.into(),
            position: self.declared,
            ..Table::default()
        };
        measure(&mut table);
        println!("{table:#}");
        if let Some(folder) = &self.folder {
            let folder = folder.join(self.name);
            fs::create_dir_all(&folder)
                .and_then(|()| fs::write(folder.join(format!("{id}.tsv")), table.to_tsv()))
                .unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
        }
    }

    /// Exits with an error if the filters matched nothing.
    pub fn finish(self) {
        if !self.matched {
            eprintln!("no table of `{}` matches; try --list", self.name);
            process::exit(2);
        }
    }
}
