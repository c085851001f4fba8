//! The interface for build scripts.

mod cargo;
mod definition;
mod dictionary;
mod relation;
mod transducer;

use std::path::{Path, PathBuf};

pub use dictionary::{Map, Set};
pub use relation::Relation;
pub use transducer::Transducer;

use self::cargo::{show_warnings, watching, write_rust};
use fst_base::diagnostic::Diagnostic;
use fst_base::files::{Disk, FileName};
use fst_base::head::Head;
use fst_base::options::Options;
use fst_driver::{Built, Error};
use fst_front::syntax::options::Setting;

/// Compiles a file of what `transducer!` takes. `include_fst!` with the file's stem declares its statics.
///
/// ```
/// // build.rs; the crate then has `fst_runtime::include_fst!("text");`
/// fn main() -> Result<(), fst_build::Error> {
/// # let _package = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/example-package.rs"));
///     fst_build::compile("src/text.fst")
/// }
/// ```
///
/// # Errors
///
/// Reports every mistake in the file, each with its place.
pub fn compile(path: impl AsRef<Path>) -> Result<(), Error> {
    let stem = path.as_ref().file_stem().unwrap_or_default();
    compile_grammar(path.as_ref(), &stem.to_string_lossy())
}

/// As [`compile`], for `include_fst!` with `name`. Two files with the same stem need this.
///
/// ```
/// // build.rs; the crate then has `fst_runtime::include_fst!("french");`
/// fn main() -> Result<(), fst_build::Error> {
/// # let _package = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/example-package.rs"));
///     fst_build::compile_as("en/rules.fst", "english")?;
///     fst_build::compile_as("fr/rules.fst", "french")
/// }
/// ```
///
/// # Errors
///
/// As [`compile`], and if `name` could not be that of a file.
pub fn compile_as(path: impl AsRef<Path>, name: impl AsRef<str>) -> Result<(), Error> {
    let name = name.as_ref();
    if name.is_empty() || name.contains(['/', '\\', ':']) || name.contains(char::is_control) {
        let error = Diagnostic::new(format!("{name:?} cannot name a generated file"));
        return Err(error
            .help("give a name without a folder, such as \"rules\"")
            .into());
    }
    compile_grammar(path.as_ref(), name)
}

fn compile_grammar(path: &Path, name: &str) -> Result<(), Error> {
    let file = FileName::given(path);
    let planned = watching(|files| {
        let (statics, mut mistakes) =
            fst_driver::read_grammar(&file, None, &Options::default(), files)?;
        if statics.is_empty() && mistakes.is_empty() {
            mistakes.push(fst_driver::no_static(&file));
        }
        fst_driver::each(&statics, mistakes, |item| {
            let planned = Built::from_static(item, files).and_then(Built::plan);
            show_warnings(&item.options);
            planned
        })
    })?;
    write_rust(&planned, name, None, Some(path))
}

/// What every builder holds.
struct Common {
    name: String,
    options: Options,
    out_dir: Option<PathBuf>,
    /// Setters cannot fail, so their mistakes wait here.
    mistakes: Vec<Diagnostic>,
}

impl Common {
    fn new(name: &str) -> Self {
        Self {
            name: name.into(),
            options: Options::default(),
            out_dir: None,
            mistakes: Vec::new(),
        }
    }

    fn set(&mut self, name: &str, values: impl IntoIterator<Item = impl ToString>) {
        self.mistakes
            .extend(Setting::new(name, values).apply(&mut self.options).err());
    }

    fn build(
        &self,
        build: impl FnOnce(Head, &Disk) -> Result<Built, Error>,
    ) -> Result<Built, Error> {
        if !self.mistakes.is_empty() {
            return Err(self.mistakes.clone().into());
        }
        let built = watching(|files| build(fst_front::syntax::head::public(&self.name)?, files));
        show_warnings(&self.options);
        built
    }

    fn write(&self, built: Built) -> Result<(), Error> {
        write_rust(&[built.plan()?], &self.name, self.out_dir.as_deref(), None)
    }

    fn no_source(&self, methods: &str) -> Error {
        Diagnostic::new(format!("`{}` has nothing to compile", self.name))
            .help(format!("call {methods} first"))
            .into()
    }
}

/// The setters that every builder has.
macro_rules! common_setters {
    () => {
        /// Tunes the machine to a file of typical text, or to a profile that `fstc profile` saved.
        pub fn profile(mut self, path: impl AsRef<std::path::Path>) -> Self {
            self.common.options.profile = Some(fst_base::files::FileName::given(path.as_ref()));
            self
        }

        /// Chooses between code and tables.
        pub fn strategy(mut self, strategy: $crate::Strategy) -> Self {
            self.common.options.strategy = strategy.twin();
            self
        }

        /// Weighs time against space.
        pub fn optimize(mut self, optimize: $crate::Optimize) -> Self {
            self.common.options.optimize = optimize.twin();
            self
        }

        /// Matches under Unicode simple case folding.
        pub fn ignore_case(mut self) -> Self {
            self.common.options.ignore_case = true;
            self
        }

        /// Makes it an error, with the reason, if the static would need the allocator.
        pub fn no_alloc(self) -> Self {
            self.option("no_alloc", [true])
        }

        /// Names `fst-runtime` in the generated code, where it is renamed or re-exported.
        pub fn runtime_path(self, path: &str) -> Self {
            self.option("crate", [path])
        }

        /// Reads files that have no byte-order mark in this encoding, such as `"windows-1252"`.
        pub fn encoding(self, label: &str) -> Self {
            self.option("encoding", [label])
        }

        /// Changes the limit on the states of one machine.
        pub fn max_states(self, states: usize) -> Self {
            self.option("max_states", [states])
        }

        /// Changes the limit on the steps that compiling may take.
        pub fn max_work(self, steps: u64) -> Self {
            self.option("max_work", [steps])
        }

        /// Takes the keys of a TSV or CSV file from this column: a number from 1, or a name.
        pub fn key_column(self, column: impl ToString) -> Self {
            self.option("key_column", [column])
        }

        /// Says that the first row of a TSV or CSV file names the columns.
        pub fn header(self) -> Self {
            self.option("header", [true])
        }

        /// Sets what stands between the columns, or `"whitespace"` for any run of spaces and tabs.
        pub fn delimiter(self, delimiter: impl ToString) -> Self {
            self.option("delimiter", [delimiter])
        }

        /// Drops the text from this mark to the end of each line of a list or a table.
        /// Another call adds another mark.
        pub fn comment(self, mark: &str) -> Self {
            let mut marks = self.common.options.table.comment.clone();
            marks.push(mark.into());
            self.option("comment", marks)
        }

        /// Passes over this many lines at the top of a list or a table.
        pub fn skip_lines(self, lines: usize) -> Self {
            self.option("skip_lines", [lines])
        }

        /// Lets the rows of a table differ in their number of cells.
        pub fn ragged(self) -> Self {
            self.option("ragged", [true])
        }

        /// Keeps the spaces around the cells of a table.
        pub fn keep_spaces(self) -> Self {
            self.option("keep_spaces", [true])
        }

        /// Silences the warnings of this name.
        pub fn allow(self, name: &str) -> Self {
            self.option("allow", [name])
        }

        /// Writes the generated files to this folder instead of `OUT_DIR`.
        pub fn out_dir(mut self, folder: impl AsRef<std::path::Path>) -> Self {
            self.common.out_dir = Some(folder.as_ref().into());
            self
        }

        /// Turns one optimisation off, for this project's tests and benchmarks. Not a stable interface.
        #[doc(hidden)]
        pub fn experiment(self, name: &str, value: &str) -> Self {
            self.option(&format!("__{name}"), [value])
        }

        fn option(mut self, name: &str, values: impl IntoIterator<Item = impl ToString>) -> Self {
            self.common.set(name, values);
            self
        }
    };
}
use common_setters;
