//! The builder of transducers.

use std::path::Path;

use fst_base::files::{FileName, replace_file};
use fst_driver::{Built, Error};
use fst_front::syntax::grammar::{Import, Kind};

use super::definition::{Definition, definition_setters};
use super::{Common, common_setters};
use crate::export::Export;
use crate::{Dialect, Labels};

/// Builds a `Transducer` from an INR grammar, an AT&T machine, a table or an expression.
///
/// ```
/// // build.rs; the crate then has `fst_runtime::include_fst!("TAGS");`
/// fn main() -> Result<(), fst_build::Error> {
/// # let _package = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/example-package.rs"));
///     fst_build::Transducer::new("TAGS").file("tags.inr").compile()
/// }
/// ```
#[must_use = "a builder does nothing until `compile` or `write_att`"]
pub struct Transducer {
    common: Common,
    definition: Option<Definition>,
}

impl Transducer {
    definition_setters!();

    /// Declares INR tokens to be actions. Each reaches the caller's closure as its name.
    pub fn actions(self, tokens: impl IntoIterator<Item = impl ToString>) -> Self {
        self.option("actions", tokens)
    }

    common_setters!();

    /// Writes the static to `OUT_DIR`, for `include_fst!` with its name.
    ///
    /// # Errors
    ///
    /// Reports an unreadable or malformed file, a grammar that is no function, a bad option or a
    /// passed limit, with its place.
    pub fn compile(self) -> Result<(), Error> {
        self.common.write(self.build()?)
    }

    /// Writes the machine in the AT&T text format.
    ///
    /// ```
    /// # let _package = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/example-package.rs"));
    /// fst_build::Transducer::new("T").grammar(r#""a" => "b""#).write_att("t.att")?;
    /// assert!(std::fs::read_to_string("t.att")?.contains("\ta\t"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`compile`](Self::compile), and if the machine takes more than one pass.
    pub fn write_att(self, path: impl AsRef<Path>) -> Result<(), Error> {
        // Another form may be faster, but only one pass can be exported.
        let text = self.experiment("passes", "no_scanner").build()?.att()?;
        Ok(replace_file(path.as_ref(), text.as_bytes())?)
    }

    fn build(&self) -> Result<Built, Error> {
        let kind = Kind::Transducer { action: None };
        self.common.build_definition(self.definition.as_ref(), kind)
    }
}
