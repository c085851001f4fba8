//! Rewriting from left to right: the longest match whose contexts hold, then the earliest rule.

mod guessing;
mod matchers;
mod table;

use super::budget::{Budget, LimitExceeded};
use super::nft::Nft;
use crate::automata::Symbol;

/// In a context, the place before the first byte.
pub const TEXT_START: Symbol = 256;
/// In a context, the place behind the last byte.
pub const TEXT_END: Symbol = 257;

#[derive(Clone, Copy, Debug)]
pub struct Rule<'a> {
    /// Must not accept the empty input.
    pub body: &'a Nft,
    /// An acceptor for an ending of the input before the match.
    pub after: Option<&'a Nft>,
    /// An acceptor for a beginning of the input behind the match.
    pub before: Option<&'a Nft>,
}

/// Applies the rules to a text, and copies the bytes that none matches.
pub fn replace(rules: &[Rule], budget: &Budget) -> Result<Nft, LimitExceeded> {
    match table::replace(rules, budget)? {
        Some(machine) => Ok(Nft::from_one_pass(machine)),
        None => guessing::replace(rules, budget),
    }
}
