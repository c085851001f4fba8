//! The order of the states, and a format and a search for each.

pub mod cost;
pub mod dictionary;
pub mod order;
pub mod relation;
pub mod scanner;
pub mod search;
pub mod transducer;
pub mod tree;
