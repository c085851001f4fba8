//! From the tree of a transducer to its machine.

use std::rc::Rc;

use fst_automata::machine::Machine;
use fst_automata::{Budget, RealizeError, realize, replacing_stage};
use fst_base::diagnostic::Diagnostic;
use fst_base::options::Passes;
use fst_base::sort::Arrange;
use proc_macro2::TokenStream;

use super::expression::{DefinitionCost, Lowering};
use super::mode::Mode;
use crate::syntax::grammar::tree::{Expr, Form, Function};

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
        let forced = self.options.experiments.passes == Passes::FromRules;
        let machine = match forced.then(|| self.by_rules(&name, &stages)).flatten() {
            Some(machine) => machine,
            None => match self.by_relations(&name, &stages) {
                Err(error) if error.is_past_limit => self.by_rules(&name, &stages).ok_or(error)?,
                outcome => outcome?,
            },
        };
        let mut costs: Vec<_> = self.costs.into_values().collect();
        costs.arrange_by_key(|cost| std::cmp::Reverse(cost.work));
        Ok(Realized {
            machine,
            actions: self.actions,
            costs,
        })
    }

    /// A second way, with a budget of its own, for stages that are each a `replace`.
    fn by_rules(&mut self, name: &Rc<str>, stages: &[(Rc<Expr>, Mode)]) -> Option<Machine> {
        let blocks = stages.iter().map(|(stage, mode)| rules_of(stage, *mode));
        let blocks: Vec<_> = blocks.collect::<Option<_>>()?;
        (self.budget, self.accounted) = (Budget::new(self.options.limits), 0);
        let (mut built, mut states) = (Vec::new(), 0);
        for (rules, mode) in blocks {
            let rules = self.rules(rules, mode).ok()?;
            let rules = rules.borrowed();
            if stages.len() > 1 && rules.iter().any(|rule| rule.body.has_actions()) {
                return None;
            }
            let passes = self.options.experiments.passes;
            built.push(replacing_stage(&rules, passes, &self.budget)?);
            states += rules
                .iter()
                .map(|rule| rule.body.built_state_count())
                .sum::<usize>();
        }
        self.account(name, states, self.unaccounted());
        Some(Machine {
            stages: built,
            domain: None,
        })
    }

    fn by_relations(
        &mut self,
        name: &Rc<str>,
        stages: &[(Rc<Expr>, Mode)],
    ) -> Result<Machine, Diagnostic> {
        let mut relations = Vec::new();
        for (stage, mode) in stages {
            let relation = match stages.len() {
                1 => self.relation(stage, *mode),
                _ => self.without_actions(stage, *mode, "an operand of `>>`"),
            };
            relations.push(relation.map_err(|error| error.blame_definition(name))?);
        }
        let relations: Vec<_> = relations.iter().map(|relation| &**relation).collect();
        match realize(&relations, self.options.experiments.passes, &self.budget) {
            Ok(machine) => {
                let states = relations.iter().map(|stage| stage.built_state_count());
                self.account(name, states.sum(), self.unaccounted());
                Ok(machine)
            }
            Err(RealizeError::NotAFunction {
                stages: guilty,
                ambiguity,
            }) => {
                self.budget = Budget::new(self.options.limits);
                Err(self.not_a_function(name, &stages[guilty], &ambiguity))
            }
            Err(RealizeError::Limit {
                stages: guilty,
                limit,
            }) => {
                let (first, last) = (&stages[guilty.start].0, &stages[guilty.end - 1].0);
                let blamed = name_of(last).filter(|_| guilty.len() == 1);
                let span = if guilty.len() == 1 {
                    &first.span
                } else {
                    &last.span
                };
                Err(Diagnostic::from(limit)
                    .at(span)
                    .blame_definition(blamed.as_ref().unwrap_or(name)))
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

/// The rules of `expr` and their mode, if it is a `replace`.
fn rules_of(expr: &Rc<Expr>, mode: Mode) -> Option<(&[Rc<Expr>], Mode)> {
    let body = expr.definition();
    match body.form {
        Form::Replace => Some((&body.operands, mode)),
        Form::Call(Function::IgnoreCase) => rules_of(&body.operands[0], mode.ignoring_case()),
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
