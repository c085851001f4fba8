//! From a plan to Rust.

pub mod dictionary;
pub mod item;
mod literals;
pub mod relation;
pub mod scanner;
pub mod search;
mod target;
pub mod transducer;
#[cfg(feature = "report")]
pub mod tree_report;

pub use target::{Generated, Target};
