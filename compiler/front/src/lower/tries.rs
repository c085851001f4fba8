//! The driver's tries at a form, each of which has a budget of its own.

use std::rc::Rc;

use fst_automata::{Budget, LimitExceeded, Nft};
use fst_base::diagnostic::Diagnostic;
use fst_base::options::Limits;
use fst_base::sort::Arrange;
use proc_macro2::TokenStream;

use super::expression::{DefinitionCost, Lowering};
use super::mode::{Mode, Wanted};
use super::term::Term;

impl Lowering<'_> {
    /// All of `term` as one relation.
    pub fn multiplied_out(&mut self, term: &Term) -> Result<Rc<Nft>, Diagnostic> {
        let relation = self.relation(&term.expr, term.mode);
        relation.map_err(|error| self.with_wide_class(error))
    }

    /// The same for a stage of a cascade.
    pub fn operand(&mut self, stage: &Term) -> Result<Rc<Nft>, Diagnostic> {
        let mode = Mode {
            wanted: Wanted::Relation,
            ..stage.mode
        };
        self.without_actions(&stage.expr, mode, "an operand of `>>`")
    }

    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    /// Starts a new try, which may take `most_work` if the limits allow that.
    pub fn start_over(&mut self, most_work: u64) {
        let limits = Limits {
            max_work: Some(most_work.min(Budget::new(self.options.limits).most_work())),
            ..self.options.limits
        };
        (self.budget, self.accounted) = (Budget::new(limits), 0);
    }

    /// Puts the work of this try that no definition has taken down to the static `name`.
    pub fn charge_rest(&mut self, name: &str, states: usize) {
        self.account(&name.into(), states, self.unaccounted());
    }

    /// The value of each action by its `ActionId`, and the costs, the highest first.
    pub fn into_findings(self) -> (Vec<TokenStream>, Vec<DefinitionCost>) {
        let mut costs: Vec<_> = self.costs.into_values().collect();
        costs.arrange_by_key(|cost| std::cmp::Reverse(cost.work));
        (self.actions, costs)
    }

    /// The error for passing a limit on the way from the relation of `term` to a machine.
    pub fn too_large(&self, term: &Term, limit: LimitExceeded) -> Diagnostic {
        let error = Diagnostic::from(limit).at(term.span());
        self.with_wide_class(error).blame_definition(&term.name)
    }

    /// Names the first large class that was built in UTF-8, as a likely cause of passing a limit.
    pub(super) fn with_wide_class(&self, error: Diagnostic) -> Diagnostic {
        match self.wide_class.as_ref().filter(|_| error.is_past_limit) {
            Some(span) => error
                .label(
                    span,
                    "each use of a Unicode class here takes up to hundreds of states",
                )
                .note(r"where only ASCII is meant, write `(?-u:\w)` or `[0-9]`"),
            None => error,
        }
    }
}
