//! Generated code is silent under the strictest lints, and works whatever the user's scope holds.

#![no_std]
#![deny(
    warnings,
    missing_docs,
    missing_debug_implementations,
    clippy::pedantic,
    unused_qualifications
)]
#![forbid(unsafe_code)]

pub use renamed as reexported;

/// The type of values and actions.
#[derive(Debug, PartialEq)]
pub enum Color {
    /// One value.
    Red,
    /// Another.
    Green,
}

// Clippy excuses less in a plain file than behind `include_fst!`.
include!(concat!(env!("OUT_DIR"), "/statics.rs"));

/// A static that finds the runtime through the re-export.
pub mod built {
    renamed::include_fst!("BUILT");
}

#[cfg(test)]
mod scopes;
