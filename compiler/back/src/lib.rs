//! The back end: `profile` measures a machine's traffic, `plan` lays it out, and `emit` writes Rust.

#![forbid(unsafe_code)]

pub mod emit;
pub mod plan;
pub mod profile;
#[cfg(feature = "report")]
pub mod report;
