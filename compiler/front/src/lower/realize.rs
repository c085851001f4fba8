//! A transducer as the stages that the driver chooses a form for, and why it may find none.

use std::rc::Rc;

use fst_automata::{Budget, Nft, RealizeError};
use fst_base::diagnostic::Diagnostic;
use fst_base::options::Limits;
use fst_base::sort::Arrange;
use proc_macro2::TokenStream;

use super::expression::{DefinitionCost, Lowering};
use super::mode::Mode;
use crate::syntax::grammar::tree::{Expr, Form};

/// More operands than this are composed where they stand.
const MAX_STAGES: usize = 256;

/// An operand of the outermost `>>`, which may stay apart in a pipeline, or else a whole transducer.
pub struct Stage {
    pub(super) expr: Rc<Expr>,
    pub(super) mode: Mode,
}

impl Lowering<'_> {
    /// `expr` is the static's name with its body.
    pub fn stages(&self, expr: &Rc<Expr>) -> Result<Vec<Stage>, Diagnostic> {
        refuse_anchor(expr)?;
        let mut stages = Vec::new();
        cascade(expr, Mode::of_static(self.options.ignore_case), &mut stages);
        let action = stages.iter().find_map(|stage| stage.expr.action.as_ref());
        match action {
            Some(action) if stages.len() > 1 => {
                Err(Diagnostic::new("an action cannot stand inside an operand of `>>`").at(action))
            }
            _ => Ok(stages),
        }
    }

    /// The relation of `stages[index]`.
    pub fn stage(&mut self, stages: &[Stage], index: usize) -> Result<Rc<Nft>, Diagnostic> {
        let Stage { expr, mode } = &stages[index];
        match stages.len() {
            1 => self.relation(expr, *mode),
            _ => self.without_actions(expr, *mode, "an operand of `>>`"),
        }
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

    pub fn refused(&mut self, name: &str, stages: &[Stage], error: RealizeError) -> Diagnostic {
        match error {
            RealizeError::NotAFunction {
                stages: guilty,
                ambiguity,
            } => self.not_a_function(name, &stages[guilty], &ambiguity),
            RealizeError::Limit {
                stages: guilty,
                limit,
            } => {
                let last = &stages[guilty.end - 1].expr;
                let blamed = match &last.form {
                    Form::Named(own) if guilty.len() == 1 => own,
                    _ => name,
                };
                let error = Diagnostic::from(limit).at(&last.span);
                self.with_wide_class(error).blame_definition(blamed)
            }
        }
    }

    /// Names the first large class that was built in UTF-8, as a likely cause of passing a limit.
    pub(super) fn with_wide_class(&self, error: Diagnostic) -> Diagnostic {
        match &self.wide_class {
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

pub fn refuse_anchor(expr: &Expr) -> Result<(), Diagnostic> {
    match &expr.anchor {
        Some(anchor) => Err(Diagnostic::new(
            "`start` and `end` belong in the `after` or `before` context of a rule",
        )
        .at(anchor)
        .help("an expression outside `replace` always matches the whole input")),
        None => Ok(()),
    }
}

fn cascade(expr: &Rc<Expr>, mode: Mode, stages: &mut Vec<Stage>) {
    match mode.inside(expr) {
        (body, mode) if matches!(body.form, Form::Compose) && stages.len() < MAX_STAGES => {
            for operand in &body.operands {
                cascade(operand, mode, stages);
            }
        }
        _ => stages.push(Stage {
            expr: Rc::clone(expr),
            mode,
        }),
    }
}
