//! What all stages of the compiler share: mistakes, options, files and containers.

#![forbid(unsafe_code)]

pub mod collections;
pub mod diagnostic;
pub mod entries;
pub mod exports;
pub mod files;
pub mod head;
pub mod key_type;
pub mod options;
pub mod sort;
pub mod text;
