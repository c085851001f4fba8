//! From a tree to a `Relation`, and the inverse of a tree.
//!
//! Elsewhere an AT&T import stands for its cheapest paths, read from the left. Both jobs here have
//! to reach the import before that choice is made: one to keep all paths, one to turn it round.

use std::rc::Rc;

use fst_automata::Nft;
use fst_automata::relation::{Draft, Relation};
use fst_base::diagnostic::Diagnostic;

use super::att::Import as Att;
use super::expression::{Lowering, file_name};
use super::mode::Mode;
use super::term::Term;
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
    /// The relation of a static that is just an AT&T import, inverted or not. That keeps its own
    /// symbols, and its flags.
    pub fn lone_import(&mut self, term: &Term) -> Result<Option<Relation>, Diagnostic> {
        let (mut body, mut inverted) = (term.expr.definition(), false);
        while let Form::Call(Function::Invert) = body.form {
            (body, inverted) = (body.operands[0].definition(), !inverted);
        }
        if !matches!(body.form, Form::Import(Import::Att)) || term.mode.ignore_case {
            return Ok(None);
        }
        let file = file_name(body)?;
        let import = Att::read(&file, inverted, self.options, self.files);
        let draft = import.and_then(Att::draft).map_err(file.blame())?;
        let relation = draft.finish(&self.budget);
        relation.map(Some).map_err(|error| error.or_at(&body.span))
    }

    /// All of `term` as one relation on bytes, with its weights.
    pub fn weighted(&mut self, term: &Term) -> Result<Relation, Diagnostic> {
        let mut descent = Descent {
            keeps_weights: true,
            weights: Vec::new(),
            role: "a `Relation`",
        };
        let nft = self.descend(&term.expr, term.mode, false, &mut descent)?;
        let relation = Draft::of(&nft, &descent.weights, &self.budget)?.finish(&self.budget);
        relation.map_err(|error| error.or_at(&term.expr.definition().span))
    }

    /// An acceptor of the inputs of `term`, and perhaps of more.
    pub fn domain_relation(&mut self, term: &Term) -> Result<Relation, Diagnostic> {
        self.start_over(u64::MAX);
        match self.inputs_of(term, false) {
            Ok(inputs) => Draft::of(&inputs.small_inputs(&self.budget)?, &[], &self.budget)?
                .finish(&self.budget),
            Err(error) if error.is_past_limit => self.any_bytes(),
            Err(mistake) => Err(mistake),
        }
    }

    pub fn any_bytes(&mut self) -> Result<Relation, Diagnostic> {
        self.start_over(u64::MAX);
        let any = super::classes::byte_range(0, u8::MAX).repeat(0, None, &self.budget)?;
        Draft::of(&any, &[], &self.budget)?.finish(&self.budget)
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
