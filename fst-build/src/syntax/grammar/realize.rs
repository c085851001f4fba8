//! From the tree of a transducer to its machine.

use std::rc::Rc;

use proc_macro2::TokenStream;

use super::lower::{DefinitionCost, Lowering};
use super::mode::Mode;
use super::tree::{Expr, Form, Function};
use crate::automata::machine::Machine;
use crate::automata::relation::{Budget, RealizeError, realize};
use crate::diagnostic::Diagnostic;

pub struct Realized {
    pub machine: Machine,
    /// The value of each action, by its `ActionId`.
    pub actions: Vec<TokenStream>,
    /// The most expensive first.
    pub costs: Vec<DefinitionCost>,
}

/// More operands than this are composed where they stand.
const MAX_STAGES: usize = 256;

impl Lowering<'_> {
    /// `expr` is the static's name with its body.
    pub fn machine(mut self, expr: &Rc<Expr>) -> Result<Realized, Diagnostic> {
        refuse_anchor(expr)?;
        let name = name_of(expr).unwrap_or_default();
        let mode = Mode {
            ignore_case: self.options.ignore_case,
            flipped: false,
        };
        let mut stages = Vec::new();
        cascade(expr, mode, &mut stages);
        let mut relations = Vec::new();
        for (stage, mode) in &stages {
            let relation = match stages.len() {
                1 => self.relation(stage, *mode),
                _ => self.without_actions(stage, *mode, "an operand of `>>`"),
            };
            relations.push(relation.map_err(|error| error.blame_definition(&name))?);
        }
        let relations: Vec<_> = relations.iter().map(|relation| &**relation).collect();
        match realize(&relations, self.options.experiments.passes, &self.budget) {
            Ok(machine) => {
                let states = relations
                    .iter()
                    .map(|stage| stage.built_state_count())
                    .sum();
                self.account(&name, states, self.unaccounted());
                let mut costs: Vec<_> = self.costs.into_values().collect();
                costs.sort_by_key(|cost| std::cmp::Reverse(cost.work));
                Ok(Realized {
                    machine,
                    actions: self.actions,
                    costs,
                })
            }
            Err(RealizeError::NotAFunction {
                stages: guilty,
                ambiguity,
            }) => {
                self.budget = Budget::new(self.options.limits);
                Err(self.not_a_function(&name, &stages[guilty], &ambiguity))
            }
            Err(RealizeError::Limit {
                stages: guilty,
                limit,
            }) => {
                let (first, last) = (&stages[guilty.start].0, &stages[guilty.end - 1].0);
                let blamed = name_of(last).filter(|_| guilty.len() == 1).unwrap_or(name);
                let span = if guilty.len() == 1 {
                    &first.span
                } else {
                    &last.span
                };
                Err(Diagnostic::from(limit).at(span).blame_definition(&blamed))
            }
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

fn name_of(expr: &Expr) -> Option<Rc<str>> {
    match &expr.form {
        Form::Named(name) => Some(Rc::clone(name)),
        _ => None,
    }
}

/// The operands of the outermost `>>`, which may stay apart as a pipeline.
fn cascade(expr: &Rc<Expr>, mode: Mode, stages: &mut Vec<(Rc<Expr>, Mode)>) {
    let body = expr.definition();
    match body.form {
        Form::Compose if stages.len() < MAX_STAGES => {
            body.operands
                .iter()
                .for_each(|operand| cascade(operand, mode, stages));
        }
        Form::Call(Function::IgnoreCase)
            if matches!(body.operands[0].definition().form, Form::Compose) =>
        {
            cascade(&body.operands[0], mode.ignoring_case(), stages);
        }
        _ => stages.push((Rc::clone(expr), mode)),
    }
}
