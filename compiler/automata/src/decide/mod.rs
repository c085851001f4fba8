//! Exact answers about a relation, each with a witness.

pub mod ambiguity;
pub mod lookahead;
pub mod square;
