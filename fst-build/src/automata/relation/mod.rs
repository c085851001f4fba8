//! Rational relations: their algebra, and their way to a deterministic machine.

mod nft;

pub use nft::{Arc, Nft, Output};
