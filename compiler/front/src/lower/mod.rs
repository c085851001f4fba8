//! From trees to what the automata stage takes: the entries of a dictionary, or relations.

pub mod att;
mod blame;
mod classes;
mod expression;
mod inr;
mod keys;
mod mode;
mod realize;
mod relation;

pub use expression::{DefinitionCost, Lowering};
pub use realize::Realized;
