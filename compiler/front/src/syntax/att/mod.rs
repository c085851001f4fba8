//! The AT&T text format, as foma, HFST, OpenFst and lttoolbox write it.
//!
//! `rows` splits the file, `looks` finds the ways in which it may be meant, and `dialect` settles
//! what its fields mean.

pub mod dialect;
mod differences;
pub mod flags;
pub mod gzip;
mod looks;
pub mod rows;
pub mod symbol_table;
pub mod symbols;
pub mod truncation;
pub mod weight;
