//! From trees to what the automata stage takes: the entries of a dictionary, or relations.

mod assertions;
pub mod att;
mod blame;
mod classes;
mod expression;
mod inr;
mod keys;
mod mode;
mod patterns;
mod realize;
mod relation;
mod rules;
mod scanner;

pub use expression::{DefinitionCost, Lowering};
pub use realize::Stage;
pub use scanner::Block;
