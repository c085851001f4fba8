//! A concatenation, a union or a repetition as a split: a small machine that knows only which inputs
//! the large parts accept, and marks the piece for each.

use std::rc::Rc;

use fst_automata::scanner::{Effect, Treatment};
use fst_automata::tree::Split;
use fst_automata::{Mark, Nft, Splitter};
use fst_base::diagnostic::Diagnostic;

use super::effects::Parts;
use super::survey::Survey;
use crate::lower::expression::Lowering;
use crate::lower::mode::{Mode, Wanted};
use crate::lower::term::{Term, grouped};
use crate::syntax::grammar::tree::{Expr, Form};

/// A split with the terms of its parts, or else an input that can be cut in two ways.
pub type Cutting = Result<(Split, Vec<Term>), Vec<u8>>;

impl Lowering<'_> {
    /// Unless `is_exact`, a piece may go to a part that rejects it. That is still right as long as
    /// there is only one way to cut.
    pub fn split(&mut self, term: &Term, is_exact: bool) -> Result<Cutting, Diagnostic> {
        let (mut parts, sequence) = (Vec::new(), Parts::of(&term.expr, term.mode));
        if sequence.parts.len() > 1
            && let Some(effect) = self.around_one_part(&sequence, &term.name, &mut parts)?
        {
            let alphabet = None;
            return Ok(Ok((Split { alphabet, effect }, parts)));
        }
        let wanted = match is_exact {
            true => Wanted::Inputs,
            false => Wanted::InputsOrMore,
        };
        let (mut survey, mode) = (
            Survey::for_split(),
            Mode {
                wanted,
                ..term.mode
            },
        );
        self.survey(&term.expr, mode, &mut survey)?;
        let mode = self.reading(&mut survey, mode);
        let marked = self.marked_operands(
            &Term {
                mode,
                ..term.clone()
            },
            &mut parts,
        )?;
        let alphabet = self.alphabet.take();
        Ok(match Splitter::of(&marked, &self.budget)? {
            Ok(splitter) => {
                let effect = Effect::only(Treatment::Split(splitter));
                Ok((Split { alphabet, effect }, parts))
            }
            Err(ambiguity) => Err(match alphabet {
                Some(alphabet) => alphabet.example(&ambiguity.input),
                None => Vec::from_iter(ambiguity.input.iter().map(|&byte| byte as u8)),
            }),
        })
    }

    fn marked_operands(&mut self, term: &Term, parts: &mut Vec<Term>) -> Result<Nft, Diagnostic> {
        let (body, mode) = term.mode.inside(&term.expr);
        let operands = match body.form {
            Form::Union => grouped(body),
            _ => body.operands.clone(),
        };
        let mut built = Vec::new();
        for operand in &operands {
            built.push(self.marked(&Term::new(operand, mode.within(body), &term.name), parts)?);
        }
        let (built, budget) = (Vec::from_iter(built.iter().map(|it| &**it)), &self.budget);
        Ok(match body.form {
            Form::Union => Nft::union(&built, budget)?,
            Form::Repeat { min, max } => built[0].repeat(min, max, budget)?,
            _ => Nft::concat(&built, budget)?,
        })
    }

    fn marked(&mut self, term: &Term, parts: &mut Vec<Term>) -> Result<Rc<Nft>, Diagnostic> {
        let body: &Expr = term.mode.inside(&term.expr).0;
        if body.is_plain {
            return self.relation(&term.expr, term.mode);
        }
        if body.has_stages && matches!(body.form, Form::Concat | Form::Union | Form::Repeat { .. })
        {
            return self.marked_operands(term, parts).map(Rc::new);
        }
        let mode = Mode {
            wanted: Wanted::Relation,
            ..term.mode.in_bytes()
        };
        let part = Term {
            mode,
            ..term.clone()
        };
        let number = parts.iter().position(|known| known.key() == part.key());
        let start = Mark::PieceStart(number.unwrap_or(parts.len()) as u32);
        parts.extend(number.is_none().then_some(part));

        let (inputs, budget) = (self.relation(&term.expr, term.mode)?, &self.budget);
        let piece = inputs
            .small_inputs(budget)?
            .cross(&Nft::literal(b""), budget)?;
        let [start, end] = [start, Mark::PieceEnd].map(|mark| Nft::action(mark.id()));
        Ok(Rc::new(Nft::concat(&[&start, &piece, &end], budget)?))
    }
}
