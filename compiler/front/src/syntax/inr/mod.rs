//! INR source: J. H. Johnson's language for automata with any number of tapes.

pub mod lexer;
pub mod parser;
pub mod program;
