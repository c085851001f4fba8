//! Rules on one alphabet, so that warnings can compare them.

use std::rc::Rc;

use fst_automata::Rule;

use super::survey::Survey;
use crate::lower::expression::Lowering;
use crate::lower::mode::{Mode, Wanted};
use crate::syntax::grammar::tree::Expr;

impl Lowering<'_> {
    /// The rules that each written one amounts to. One that reads a file has none, since a table
    /// may have any size, and neither has one with a mistake.
    pub(crate) fn rules_to_compare(
        &mut self,
        written: &[Rc<Expr>],
        ignore_case: bool,
    ) -> Vec<Vec<Rule>> {
        let (mut survey, mode) = (
            Survey::new(),
            Mode {
                wanted: Wanted::Inputs,
                ..Mode::of_static(ignore_case)
            },
        );
        let mut usable = Vec::new();
        for rule in written {
            usable.push(
                !rule.has_imports
                    && rule
                        .operands
                        .iter()
                        .zip([
                            mode,
                            Mode::of_static(ignore_case),
                            Mode::of_static(ignore_case),
                        ])
                        .all(|(part, mode)| self.survey(part, mode, &mut survey).is_ok()),
            );
        }
        let mode = self.reading(&mut survey, mode);
        let mut rules = Vec::new();
        for (rule, usable) in written.iter().zip(usable) {
            rules.push(if usable {
                self.rule(rule, mode).unwrap_or_default()
            } else {
                Vec::new()
            });
        }
        rules
    }
}
