//! Compiles word lists and transducer grammars to specialised Rust.

#![warn(missing_docs)]
#![forbid(unsafe_code)]

mod automata;
mod collections;
mod diagnostic;
mod emit;
mod explain;
mod files;
mod options;
mod plan;
mod profile;
mod syntax;

pub use options::{Dialect, Labels, Optimize, StateFormat, Strategy};
