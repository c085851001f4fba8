//! Keeping, of the outputs for each input, the shortest and then the lowest.

use super::budget::{Allowance, Budget, LimitExceeded};
use super::closure::Keep;
use super::nft::Nft;
use super::realtime::Realtime;

impl Nft {
    /// For a relation without actions. The choice need not be one that a finite machine can make,
    /// and then the budget runs out.
    pub fn shortest(&self, budget: &Budget) -> Result<Self, LimitExceeded> {
        let machine = Realtime::keeping(Keep::Shortest, self, budget)?.reduced(budget)?;
        let allowance = Allowance::modest(machine.graph.size());
        let one_pass = match budget.attempt(allowance, |budget| machine.least_in_one_pass(budget)) {
            Ok(one_pass) => one_pass,
            Err(_) if machine.ambiguity(budget)?.is_none() => return machine.to_nft(budget),
            Err(_) => machine.least_in_one_pass(budget)?,
        };
        Ok(Self::from_one_pass(one_pass.minimized(budget)?))
    }
}
