//! Rational relations: their algebra, and their way to a deterministic machine.
//!
//! The algebra works on [`Nft`]. The decisions and constructions work on `Realtime`, in which every
//! edge reads a symbol, and which lies on the flat `Graph` that the shared algorithms take.

mod ambiguity;
mod atoms;
mod bimachine;
mod budget;
mod cascade;
mod closure;
mod compose;
mod determinize;
mod fold;
mod graph;
mod language;
mod lookahead;
mod minimize;
mod nft;
mod partition;
mod push;
mod rational;
mod realtime;
mod replace;
mod shortest;
mod square;
mod stage;
mod subsets;
#[cfg(test)]
mod tests;
mod text;
mod tidy;

pub use ambiguity::Ambiguity;
pub use budget::{Budget, LimitExceeded};
pub use cascade::{RealizeError, realize};
pub use lookahead::Subsequential;
pub use nft::{Arc, Nft, Output};
pub use replace::{Rule, TEXT_END, TEXT_START, replace, replacing_stage};
