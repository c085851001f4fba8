//! The builder of relations.

use std::path::Path;

use fst_base::files::FileName;
use fst_driver::Error;
use fst_front::syntax::grammar::{Import, Kind};

use super::definition::{Definition, definition_setters};
use super::{Common, common_setters};
use crate::{Dialect, Labels};

/// Builds a `Relation`, which keeps every output of an AT&T machine, an INR grammar, a table or an
/// expression, with its weights and flags.
///
/// ```
/// // build.rs; the crate then has `fst_runtime::include_fst!("ANALYSE");` and the same for the other
/// fn main() -> Result<(), fst_build::Error> {
/// # let _package = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/example-package.rs"));
///     fst_build::Relation::new("ANALYSE").file("english.att").match_capitals().compile()?;
///     fst_build::Relation::new("GENERATE").file("english.att").invert().compile()
/// }
/// ```
#[must_use = "a builder does nothing until `compile`"]
pub struct Relation {
    common: Common,
    definition: Option<Definition>,
}

impl Relation {
    definition_setters!();

    /// Lets a capital also match its small letter, and gives the outputs their capitals back.
    pub fn match_capitals(self) -> Self {
        self.option("match_capitals", [true])
    }

    common_setters!();

    /// Writes the static to `OUT_DIR`, for `include_fst!` with its name.
    ///
    /// # Errors
    ///
    /// Reports an unreadable or malformed file, a bad option or a passed limit, with its place.
    pub fn compile(self) -> Result<(), Error> {
        self.common.write(
            self.common
                .build_definition(self.definition.as_ref(), Kind::Relation)?,
        )
    }
}
