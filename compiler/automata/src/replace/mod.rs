//! Rewriting from left to right: the longest match whose contexts hold, then the earliest rule.

mod foresight;
mod guessing;
mod matchers;
mod table;
mod two_passes;

use fst_base::options::Passes;

use crate::Symbol;
use crate::budget::{Allowance, Budget, LimitExceeded};
use crate::forms::stage::{bimachine_stage, realize_stage};
use crate::graph::nft::Nft;
use crate::machine::Stage;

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

/// A stage that applies the rules, even where [`replace`] would pass a limit. There is none if a
/// rule's body is more than one pass can compute.
pub fn replacing_stage(rules: &[Rule], passes: Passes, budget: &Budget) -> Option<Stage> {
    if passes != Passes::FromRules {
        let usual = budget.attempt(Allowance::modest(0), |budget| {
            realize_stage(&replace(rules, budget)?, passes, budget)
        });
        if let Ok(outcome) = usual {
            return Some(outcome.ok()?.stage);
        }
    }
    Some(bimachine_stage(&two_passes::replace(rules, budget).ok()??).stage)
}
