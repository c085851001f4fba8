//! Compiles word lists and transducer grammars to specialised Rust, from a build script.
//!
//! Add `fst-build` to `[build-dependencies]` and `fst-runtime` to `[dependencies]`. Then:
//!
//! ```
//! // build.rs
//! fn main() -> Result<(), fst_build::Error> {
//! # let _package = include!(concat!(env!("CARGO_MANIFEST_DIR"), "/example-package.rs"));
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

mod att;
#[warn(missing_docs)]
mod builder;
#[warn(missing_docs)]
mod choices;
mod export;
mod paged;
mod phf;
mod rust_file;

pub use builder::{Map, Relation, Set, Transducer, compile, compile_as};
pub use choices::{Dialect, Labels, Optimize, StateFormat, Strategy};
pub use fst_driver::Error;

/// What `fstc` and this project's tests need. Not part of the public interface.
#[doc(hidden)]
pub mod __private {
    pub use fst_automata::machine::Piece;
    pub use fst_back::profile::corpus;
    pub use fst_base::diagnostic::{Diagnostic, quoted};
    pub use fst_base::files::replace_file;
    pub use fst_base::options::Options;
    pub use fst_driver::{Built, Plan, Planned, load};
    pub use fst_front::syntax::options::{OPTIONS, Setting, Takes};

    pub use crate::export::Export;
    pub use crate::paged::DEFAULT_BLOCK_SIZE;
    pub use crate::phf::PHF_HEADER;
    pub use crate::rust_file::{RustFile, check_source};
}
