//! How much traffic each state and arc carries.

pub mod corpus;
pub mod dictionary;
pub mod relation;
pub mod scanner;
pub mod transducer;
