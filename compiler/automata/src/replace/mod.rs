//! Rewriting from left to right: the longest match whose contexts hold, then the earliest rule.

mod contexts;
mod guessing;
pub mod matchers;
mod table;
mod watches;

use std::rc::Rc;

use crate::Symbol;
use crate::budget::{Budget, LimitExceeded};
use crate::graph::nft::Nft;

/// In a context, the place before the first byte. It lies above every symbol of a text.
pub const TEXT_START: Symbol = 1024;
/// In a context, the place behind the last byte.
pub const TEXT_END: Symbol = TEXT_START + 1;

/// A condition on the text beside a match.
#[derive(Clone, Debug)]
pub struct Context {
    /// For an ending of the input before the match, or a beginning of the input behind it.
    pub acceptor: Rc<Nft>,
    /// Whether the context holds just where the acceptor finds nothing.
    pub negated: bool,
}

impl PartialEq for Context {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.acceptor, &other.acceptor) && self.negated == other.negated
    }
}

/// It matches where all of its contexts hold.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Must not accept the empty input.
    pub body: Rc<Nft>,
    pub after: Vec<Context>,
    pub before: Vec<Context>,
}

/// The relation that applies the rules to a text, and copies the bytes that none matches.
pub fn replace(rules: &[Rule], budget: &Budget) -> Result<Nft, LimitExceeded> {
    match table::replace(rules, budget)? {
        Some(machine) => Ok(Nft::from_one_pass(machine)),
        None => guessing::replace(rules, budget),
    }
}
