//! Compiles word lists and transducer grammars to specialised Rust, from a build script.
//!
//! Add `fst-build` to `[build-dependencies]` and `fst-runtime` to `[dependencies]`. Then:
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), fst_build::Error> {
//!     fst_build::Set::new("WORDS").file("words.txt").profile("corpus.txt").compile()?;
//!     fst_build::Map::new("LEMMAS").file("lemmas.tsv").compile()?;
//!     fst_build::Transducer::new("TAGS").file("tags.inr").compile()?;
//!     fst_build::compile("src/text.fst")
//! }
//! ```
//!
//! In the crate, `fst_runtime::include_fst!("WORDS");` declares `pub static WORDS`, and
//! `fst_runtime::include_fst!("text");` declares every static of `text.fst`.
//!
//! Relative paths start at the package's root. Cargo runs the script again when a file that was
//! read here changes. That ends its default of watching the whole package, so a script that reads
//! other files itself has to print `cargo:rerun-if-changed` for them.

#![forbid(unsafe_code)]

mod automata;
#[warn(missing_docs)]
mod builder;
mod collections;
mod diagnostic;
mod driver;
mod emit;
mod explain;
mod files;
mod options;
mod plan;
mod profile;
mod sort;
mod syntax;

pub use builder::{Map, Set, Transducer, compile};
pub use diagnostic::Error;
pub use options::{Dialect, Labels, Optimize, StateFormat, Strategy};

/// What `fst-macros`, `fstc` and this project's tests need. Not part of the public interface.
#[doc(hidden)]
pub mod __private {
    pub use crate::automata::machine::Piece;
    pub use crate::diagnostic::{Diagnostic, quoted};
    pub use crate::driver::{Built, Plan, Planned, RustFile, check_source, expand, load};
    pub use crate::explain::*;
    pub use crate::files::replace_file;
    pub use crate::options::{OPTIONS, Options, Setting, Takes};
    pub use crate::plan::paged::DEFAULT_BLOCK_SIZE;
    pub use crate::profile::corpus;
}
