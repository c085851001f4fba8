//! Stage five: from a plan to Rust, or to another format.

pub mod att;
pub mod dictionary;
pub mod item;
mod literals;
pub mod search;
mod target;
pub mod transducer;

pub use target::{Generated, Target};
