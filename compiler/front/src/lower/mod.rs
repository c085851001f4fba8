//! From trees to what the automata stage takes: the entries of a dictionary, or relations.

mod assertions;
pub mod att;
mod blame;
mod classes;
mod domain;
mod expression;
mod inr;
mod keys;
mod mode;
mod patterns;

mod relation;
mod rules;
mod samples;
mod scanner;
mod term;
mod tries;

pub use blame::Witness;
pub use expression::{DefinitionCost, Lowering};
pub use scanner::Block;
pub use term::{Shape, Term, TermKey};
