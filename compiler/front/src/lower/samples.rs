//! Texts on which the rules of a grammar do something, to look for a witness among.

use std::rc::Rc;

use fst_base::diagnostic::Diagnostic;

use super::expression::Lowering;
use super::mode::{Mode, Place, Wanted};
use super::term::Term;
use crate::syntax::grammar::tree::{Expr, Form, Function};

/// No more expressions are looked at. Definitions can make a tree exponentially large.
const MOST_NODES: usize = 4_000;

impl Lowering<'_> {
    /// For each of the first `most` rules inside `term`, a short match between its contexts.
    pub fn sample_matches(&mut self, term: &Term, most: usize) -> Vec<Vec<u8>> {
        let (mut nodes, mut samples, mut next) = (vec![&term.expr], Vec::new(), 0);
        while next < nodes.len().min(MOST_NODES) && samples.len() < most {
            let expr = nodes[next];
            next += 1;
            nodes.extend(
                expr.operands
                    .iter()
                    .filter(|it| it.has_stages || matches!(expr.form, Form::Replace)),
            );
            if let Form::Rule { after, .. } = expr.form {
                let mut sides = Vec::from_iter(&expr.operands);
                if after {
                    sides.swap(0, 1);
                }
                sides.retain(|side| !matches!(side.form, Form::Not));
                let texts = sides
                    .iter()
                    .map(|side| self.some_input(side).unwrap_or_default());
                samples.push(texts.flatten().collect());
            }
            if let Form::Call(Function::Reverse) = expr.form {
                let inner = Term::new(&expr.operands[0], term.mode, &term.name);
                let backwards = |text: Vec<u8>| Mode::default().flip().text(&text).into_owned();
                samples.extend(
                    self.sample_matches(&inner, most / 2)
                        .into_iter()
                        .map(backwards),
                );
            }
        }
        samples
    }

    /// A short text that `term` may accept.
    pub fn sample_input(&mut self, term: &Term) -> Vec<u8> {
        self.some_input(&term.expr).unwrap_or_default()
    }

    fn some_input(&mut self, expr: &Rc<Expr>) -> Result<Vec<u8>, Diagnostic> {
        let mode = Mode {
            wanted: Wanted::InputsOrMore,
            ..Mode::default().at(Place::Matched)
        };
        let input = self.relation(expr, mode)?.some_input(&self.budget)?;
        // The symbols that are no bytes are `start` and `end`.
        let bytes = input
            .into_iter()
            .flatten()
            .filter_map(|it| it.try_into().ok());
        Ok(bytes.collect())
    }
}
