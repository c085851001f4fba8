//! From a tree to a `Relation`, and the inverse of a tree.
//!
//! Elsewhere an AT&T import stands for its cheapest paths, read from the left. Both jobs here have
//! to reach the import before that choice is made: one to keep all paths, one to turn it round.

use std::rc::Rc;

use fst_automata::Nft;
use fst_automata::relation::{Draft, Relation};
use fst_base::diagnostic::Diagnostic;
use fst_base::sort::Arrange;

use super::att::Import as Att;
use super::expression::{DefinitionCost, Lowering, file_name};
use super::mode::Mode;
use super::realize::refuse_anchor;
use crate::syntax::att::weight::Weight;
use crate::syntax::grammar::tree::{Expr, Form, Function, Import};

/// The way down to the AT&T imports of an expression.
struct Descent {
    /// Whether imports keep all their paths. Their weights then become actions, which the algebra
    /// carries along.
    keeps_weights: bool,
    /// By the number of the action.
    weights: Vec<Weight>,
    /// What to call the expression if it has an action of its own.
    role: &'static str,
}

impl Lowering<'_> {
    /// `expr` is the static's name with its body.
    pub fn whole_relation(
        mut self,
        expr: &Rc<Expr>,
    ) -> Result<(Relation, Vec<DefinitionCost>), Diagnostic> {
        refuse_anchor(expr)?;
        let (mut body, mut inverted) = (expr.definition(), false);
        while let Form::Call(Function::Invert) = body.form {
            (body, inverted) = (body.operands[0].definition(), !inverted);
        }
        let draft = match body.form {
            // By itself, an import keeps its own symbols, and its flags.
            Form::Import(Import::Att) if !self.options.ignore_case => {
                let file = file_name(body)?;
                let import = Att::read(&file, inverted, self.options, self.files);
                import.and_then(Att::draft).map_err(file.blame())?
            }
            _ => {
                let mode = Mode {
                    ignore_case: self.options.ignore_case,
                    ..Mode::default()
                };
                let mut descent = Descent {
                    keeps_weights: true,
                    weights: Vec::new(),
                    role: "a `Relation`",
                };
                let nft = self.descend(expr, mode, false, &mut descent)?;
                Draft::of(&nft, &descent.weights, &self.budget)?
            }
        };
        let relation = draft
            .finish(&self.budget)
            .map_err(|error| error.or_at(&body.span))?;
        let mut costs = Vec::from_iter(self.costs.into_values());
        costs.arrange_by(|a, b| b.work.cmp(&a.work));
        Ok((relation, costs))
    }

    /// `expr` with its two sides exchanged. `mode` does not ignore case.
    pub(super) fn inverse(&mut self, expr: &Rc<Expr>, mode: Mode) -> Result<Nft, Diagnostic> {
        let mut descent = Descent {
            keeps_weights: false,
            weights: Vec::new(),
            role: "`invert`",
        };
        self.descend(expr, mode, true, &mut descent)
            .map(Rc::unwrap_or_clone)
    }

    fn descend(
        &mut self,
        expr: &Rc<Expr>,
        mode: Mode,
        inverted: bool,
        descent: &mut Descent,
    ) -> Result<Rc<Nft>, Diagnostic> {
        let body = expr.definition();
        let mut nft = match body.form {
            _ if !body.imports_att => return self.as_usual(expr, mode, inverted, descent),
            Form::Import(_) => {
                let file = file_name(body)?;
                let import =
                    Att::read(&file, inverted, self.options, self.files).map_err(file.blame())?;
                let paths = match descent.keeps_weights {
                    true => import.all_paths(&mut descent.weights, &self.budget),
                    false => import.cheapest_paths(&self.budget).map(|(nft, _)| nft),
                };
                paths.map_err(file.blame())?
            }
            Form::Call(Function::Invert) => Rc::unwrap_or_clone(self.descend(
                &body.operands[0],
                mode.exact(),
                !inverted,
                descent,
            )?),
            Form::Call(Function::IgnoreCase) if !inverted => {
                return self.descend(&body.operands[0], mode.ignoring_case(), false, descent);
            }
            Form::Otherwise if inverted => return self.as_usual(expr, mode, inverted, descent),
            Form::Union | Form::Concat | Form::Repeat { .. } | Form::Compose | Form::Otherwise => {
                return self.combine(body, mode, inverted, descent).map(Rc::new);
            }
            _ => return self.as_usual(expr, mode, inverted, descent),
        };
        if mode.ignore_case {
            nft = nft.ignore_case(&self.budget)?;
        }
        Ok(Rc::new(nft))
    }

    /// The operators that inversion and weights pass through.
    fn combine(
        &mut self,
        expr: &Expr,
        mode: Mode,
        inverted: bool,
        descent: &mut Descent,
    ) -> Result<Nft, Diagnostic> {
        let mut built = Vec::new();
        for operand in &expr.operands {
            built.push(self.descend(operand, mode, inverted, descent)?);
        }
        let (mut operands, budget) = (Vec::from_iter(built.iter().map(|nft| &**nft)), &self.budget);
        Ok(match expr.form {
            Form::Union => Nft::union(&operands, budget)?,
            Form::Concat => Nft::concat(&operands, budget)?,
            Form::Otherwise => Nft::first_of(&operands, budget)?,
            Form::Repeat { min, max } => operands[0].repeat(min, max, budget)?,
            _ => {
                if inverted {
                    operands.reverse();
                }
                let mut composed = operands[0].compose(operands[1], budget)?;
                for next in &operands[2..] {
                    composed = composed.compose(next, budget)?;
                }
                composed
            }
        })
    }

    fn as_usual(
        &mut self,
        expr: &Rc<Expr>,
        mode: Mode,
        inverted: bool,
        descent: &Descent,
    ) -> Result<Rc<Nft>, Diagnostic> {
        let nft = self.without_actions(expr, mode, descent.role)?;
        Ok(if inverted {
            Rc::new(nft.invert(&self.budget)?)
        } else {
            nft
        })
    }
}
