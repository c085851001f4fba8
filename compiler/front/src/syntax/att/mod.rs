//! The AT&T text format, as foma, HFST, OpenFst and lttoolbox write it.
//!
//! `rows` splits the file, and `dialect` settles what its fields mean.

pub mod dialect;
pub mod rows;
pub mod symbol_table;
pub mod symbols;
pub mod truncation;
pub mod weight;
