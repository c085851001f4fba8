//! The operators of a grammar, on nondeterministic transducers.

pub mod atoms;
pub mod compose;
pub mod fold;
pub mod language;
pub mod patterns;
pub mod rational;
pub mod shortest;
