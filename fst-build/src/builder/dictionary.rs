//! The builders of sets and maps.

use std::path::Path;

use fst_base::collections::Strings;
use fst_base::diagnostic::Diagnostic;
use fst_base::entries::{Entries, Origin};
use fst_base::files::{FileName, Files, replace_file};
use fst_base::options::Options;
use fst_driver::{Built, Error, import_for};
use fst_front::lower::Lowering;
use fst_front::syntax::grammar::{Expr, Import};
use fst_front::syntax::rust::Rust;
use fst_front::syntax::{list, values};
use proc_macro2::TokenStream;

use super::{Common, common_setters};
use crate::StateFormat;
use crate::export::Export;
use crate::paged::DEFAULT_BLOCK_SIZE;

/// Builds a `Set` from word lists.
///
/// ```
/// // build.rs; the crate then has `fst_runtime::include_fst!("WORDS");`
/// fn main() -> Result<(), fst_build::Error> {
/// # let _package = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/example-package.rs"));
///     fst_build::Set::new("WORDS").file("words.txt").profile("corpus.txt").compile()
/// }
/// ```
#[must_use = "a builder does nothing until `compile` or `write_paged`"]
pub struct Set {
    common: Common,
    sources: Vec<Source>,
    block_size: usize,
}

/// Builds a `Map` from TSV or CSV files, or from pairs.
///
/// ```
/// # fn main() -> Result<(), fst_build::Error> {
/// # let _package = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/example-package.rs"));
/// fst_build::Map::new("LEMMAS").file("lemmas.tsv").compile()?;
/// fst_build::Map::new("PORTS").entries([("http", 80), ("ssh", 22)]).value_type("u16").compile()?;
/// # Ok(()) }
/// ```
#[must_use = "a builder does nothing until `compile` or `write_paged`"]
pub struct Map {
    common: Common,
    sources: Vec<Source>,
    block_size: usize,
    value_type: Option<TokenStream>,
}

enum Source {
    File(FileName),
    Given(Entries),
}

/// The methods that sets and maps share.
macro_rules! dictionary_methods {
    () => {
        common_setters!();

        /// Forces one format on the states with many outgoing characters.
        pub fn state_format(mut self, format: StateFormat) -> Self {
            self.common.options.state_format = format.twin();
            self
        }

        /// As [`ignore_case`](Self::ignore_case), but folds only `A` to `Z`.
        pub fn ignore_ascii_case(self) -> Self {
            self.option("ignore_case", ["ascii"])
        }

        /// Makes a repeated key an error.
        pub fn unique(self) -> Self {
            self.option("unique", [true])
        }

        /// Sets the size in bytes of the blocks that [`write_paged`](Self::write_paged) writes. The default is 1,024.
        pub fn block_size(mut self, bytes: usize) -> Self {
            self.block_size = bytes;
            self
        }

        /// Writes the static to `OUT_DIR`, for `include_fst!` with its name.
        ///
        /// # Errors
        ///
        /// Reports an unreadable or malformed file, a bad option or a passed limit, with its place.
        pub fn compile(mut self) -> Result<(), Error> {
            let built = self.build()?;
            self.common.write(built)
        }

        /// As [`compile`](Self::compile), but the static is a `phf::Set` or a `phf::Map`, and needs
        /// `phf` 0.14 in place of `fst-runtime`.
        ///
        /// ```
        /// # let _package = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/example-package.rs"));
        /// // build.rs; the crate then has `include!(concat!(env!("OUT_DIR"), "/MIME.rs"));`
        /// fst_build::Map::new("MIME").file("mime.tsv").compile_phf()?;
        /// # Ok::<(), fst_build::Error>(())
        /// ```
        ///
        /// # Errors
        ///
        /// As [`compile`](Self::compile), and for what `phf` cannot hold: a key with several values,
        /// or `ignore_case`.
        pub fn compile_phf(mut self) -> Result<(), Error> {
            let text = format!("{}{}", crate::phf::PHF_HEADER, self.build()?.phf()?);
            let path =
                super::cargo::output_path(&self.common.name, self.common.out_dir.as_deref(), None)?;
            Ok(replace_file(&path, text.as_bytes())?)
        }

        /// Writes a file for `fst_runtime::paged::Dictionary`, replacing any old one atomically.
        ///
        /// ```
        /// # let _package = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/example-package.rs"));
        /// let path = std::path::Path::new(&std::env::var("OUT_DIR")?).join("words.paged");
        /// fst_build::Set::new("WORDS").file("words.txt").write_paged(&path)?;
        /// # assert!(path.is_file());
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        ///
        /// # Errors
        ///
        /// As [`compile`](Self::compile), and if the file cannot be written.
        pub fn write_paged(mut self, path: impl AsRef<Path>) -> Result<(), Error> {
            Ok(replace_file(
                path.as_ref(),
                &self.build()?.paged(self.block_size)?,
            )?)
        }
    };
}

impl Set {
    /// Starts a `pub static` with this name.
    pub fn new(name: impl AsRef<str>) -> Self {
        Self {
            common: Common::new(name.as_ref()),
            sources: Vec::new(),
            block_size: DEFAULT_BLOCK_SIZE,
        }
    }

    /// Adds the words of a file, one a line, in any order.
    pub fn file(mut self, path: impl AsRef<Path>) -> Self {
        self.sources
            .push(Source::File(FileName::given(path.as_ref())));
        self
    }

    /// Adds words, as text or bytes, in any order.
    pub fn words(mut self, words: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        self.sources.push(Source::Given(Entries::new(
            words.into_iter().collect(),
            Strings::default(),
            Origin::Items,
        )));
        self
    }

    dictionary_methods!();

    fn build(&mut self) -> Result<Built, Error> {
        let Self {
            common, sources, ..
        } = self;
        if sources.is_empty() {
            return Err(common.no_source("`file` or `words`"));
        }
        common.build(|head, files| {
            let keys = gather(sources, |file| Self::keys_of(file, &common.options, files))?;
            Ok(Built::dictionary(
                &head,
                &common.options,
                &keys,
                None,
                files,
            )?)
        })
    }

    fn keys_of(
        file: &FileName,
        options: &Options,
        files: &dyn Files,
    ) -> Result<Entries, Diagnostic> {
        match import_for(file, options) {
            Some(import @ (Import::Inr | Import::Att)) => {
                Lowering::new(options, files).keys(&Expr::import(import, file)?)
            }
            _ => list::set(file, options, files),
        }
    }
}

impl Map {
    /// Starts a `pub static` with this name.
    pub fn new(name: impl AsRef<str>) -> Self {
        Self {
            common: Common::new(name.as_ref()),
            sources: Vec::new(),
            block_size: DEFAULT_BLOCK_SIZE,
            value_type: None,
        }
    }

    /// Adds the rows of a TSV or CSV file. A key may have several rows.
    pub fn file(mut self, path: impl AsRef<Path>) -> Self {
        self.sources
            .push(Source::File(FileName::given(path.as_ref())));
        self
    }

    /// Adds keys with their values. A value is taken as a file's cell would be.
    pub fn entries(
        mut self,
        entries: impl IntoIterator<Item = (impl AsRef<[u8]>, impl ToString)>,
    ) -> Self {
        let (mut keys, mut values) = (Strings::default(), Strings::default());
        for (key, value) in entries {
            keys.push(key.as_ref());
            values.push(value.to_string().as_bytes());
        }
        self.sources
            .push(Source::Given(Entries::new(keys, values, Origin::Items)));
        self
    }

    /// Takes the values from these columns, by number from 1 or by name. Several are joined by tabs.
    pub fn value_columns(self, columns: impl IntoIterator<Item = impl ToString>) -> Self {
        self.option("value_columns", columns)
    }

    /// Makes the keys characters or integers, as with `"char"` or `"u16"`. They are text otherwise.
    pub fn key_type(self, ty: &str) -> Self {
        self.option("key_type", [ty])
    }

    /// Makes the values integers, as with `"u32"`, or constant Rust expressions of any other type.
    /// They are text otherwise.
    pub fn value_type(mut self, ty: &str) -> Self {
        match Rust::Type.parse_text(ty) {
            Some(ty) => self.value_type = Some(ty),
            None => self.common.mistakes.push(Diagnostic::new(format!(
                "`value_type` takes a Rust type, not {ty:?}"
            ))),
        }
        self
    }

    dictionary_methods!();

    fn build(&mut self) -> Result<Built, Error> {
        let Self {
            common,
            sources,
            value_type,
            ..
        } = self;
        if sources.is_empty() {
            return Err(common.no_source("`file` or `entries`"));
        }
        common.build(|head, files| {
            let mut entries = gather(sources, |file| list::table(file, &common.options, files))?;
            let values = values::from_text(&mut entries, value_type.as_ref())?;
            Ok(Built::dictionary(
                &head,
                &common.options,
                &entries,
                Some(&values),
                files,
            )?)
        })
    }
}

fn gather(
    sources: &mut Vec<Source>,
    read: impl Fn(&FileName) -> Result<Entries, Diagnostic>,
) -> Result<Entries, Diagnostic> {
    let mut all = Entries::default();
    for source in sources.drain(..) {
        all.append(match source {
            Source::File(file) => read(&file)?,
            Source::Given(entries) => entries,
        });
    }
    Ok(all)
}
