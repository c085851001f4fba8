//! What a `replace` or a cascade reads and writes, found without multiplying its stages out.

use std::rc::Rc;

use fst_automata::scanner::CharClasses;
use fst_automata::tree::Reversal;
use fst_automata::{Nft, SymbolRange};
use fst_base::diagnostic::Diagnostic;

use super::expression::Lowering;
use super::mode::{Mode, Place, Wanted};
use super::term::{Shape, Term};
use crate::syntax::grammar::tree::{Expr, Form, Function, Import};

impl Lowering<'_> {
    /// A relation on bytes that has the inputs of `term`, and perhaps more unless `is_exact`.
    pub fn inputs_of(&mut self, term: &Term, is_exact: bool) -> Result<Rc<Nft>, Diagnostic> {
        let wanted = match is_exact {
            true => Wanted::Inputs,
            false => Wanted::InputsOrMore,
        };
        self.relation(
            &term.expr,
            Mode {
                wanted,
                ..term.mode.in_bytes()
            },
        )
    }

    /// Whether [`Self::inputs_of`] is exact even where it need not be.
    pub fn has_plain_inputs(&mut self, term: &Term) -> bool {
        match term.shape() {
            _ if !term.has_stages() => true,
            Shape::Rules(_) | Shape::Leaf => true,
            Shape::Cascade(stages) => {
                self.deciding_stages(&stages) == 1 && self.has_plain_inputs(&stages[0])
            }
            Shape::Otherwise(parts)
            | Shape::Union(parts)
            | Shape::Concat(parts)
            | Shape::Shortest(parts) => parts.iter().all(|part| self.has_plain_inputs(part)),
            Shape::Repeat(part, ..)
            | Shape::Reverse(part)
            | Shape::Inputs(part)
            | Shape::Same(part) => self.has_plain_inputs(&part),
        }
    }

    /// For an expression with stages, of which the mode wants only the inputs. It is `None` for an
    /// operator that passes the wish on to its operands.
    pub(super) fn only_inputs(
        &mut self,
        expr: &Rc<Expr>,
        mode: Mode,
    ) -> Result<Option<Rc<Nft>>, Diagnostic> {
        let term = Term::new(expr, mode, &"".into());
        Ok(Some(match (&expr.form, term.shape()) {
            (Form::Replace, _) => {
                let alphabet = self.alphabet.as_ref().filter(|_| mode.alphabet != 0);
                let last = CharClasses::last_symbol(alphabet);
                let any = Nft::range(SymbolRange { first: 0, last });
                Rc::new(any.repeat(0, None, &self.budget)?)
            }
            (Form::Compose, Shape::Cascade(stages)) => {
                let deciding = match mode.wanted {
                    Wanted::InputsOrMore => 1,
                    _ => self.deciding_stages(&stages),
                };
                self.cascade_inputs(&stages[..deciding])?
            }
            (Form::Call(Function::Shortest | Function::Inputs), _) if expr.action.is_none() => {
                self.relation(&expr.operands[0], mode.within(expr))?
            }
            (Form::Call(Function::Invert), Shape::Same(same)) => {
                let wanted = mode.wanted;
                self.relation(
                    &same.expr,
                    Mode {
                        wanted,
                        ..same.mode
                    },
                )?
            }
            _ => return Ok(None),
        }))
    }

    /// From the last stage to the first, the inputs for which each writes what the next accepts.
    fn cascade_inputs(&mut self, stages: &[Term]) -> Result<Rc<Nft>, Diagnostic> {
        let (last, earlier) = stages.split_last().expect("a cascade has stages");
        let wanted = match earlier {
            [] => last.mode.wanted,
            _ => Wanted::Inputs,
        };
        let mut accepted = self.relation(
            &last.expr,
            Mode {
                wanted,
                ..last.mode
            },
        )?;
        for stage in earlier.iter().rev() {
            // Here an assertion would be taken for a symbol, which the next stage rejects.
            let mode = match stage.mode.place {
                Place::WholeInput | Place::PartOfInput => stage.mode.at(Place::Operand),
                _ => stage.mode,
            };
            let relation = self.operand(&Term {
                mode,
                ..stage.clone()
            })?;
            let later = accepted.small_inputs(&self.budget)?;
            accepted = Rc::new(
                relation
                    .compose(&later, &self.budget)?
                    .small_inputs(&self.budget)?,
            );
        }
        Ok(accepted)
    }

    /// The acceptor of what `expr` writes. In a cascade, each stage gets only what can come to it.
    pub(super) fn outputs(&mut self, expr: &Rc<Expr>, mode: Mode) -> Result<Nft, Diagnostic> {
        let (Shape::Cascade(stages), None) =
            (Term::new(expr, mode, &"".into()).shape(), &expr.action)
        else {
            let relation = self.without_actions(expr, mode, "`outputs`")?;
            return Ok(relation.outputs(&self.budget)?);
        };
        let mut written = self.outputs(&stages[0].expr, stages[0].mode)?;
        for stage in &stages[1..] {
            let (relation, budget) = (self.operand(stage)?, &self.budget);
            written =
                (written.small_inputs(budget)?.compose(&relation, budget)?).outputs(budget)?;
        }
        Ok(written)
    }

    /// Whether `stage` only matches, so that it changes nothing in a text that it is known to accept.
    pub fn only_matches(&mut self, stage: &Term) -> bool {
        stage.expr.is_plain && self.operand(stage).is_ok_and(|it| it.is_acceptor())
    }

    /// How many of the first stages can reject. The others accept all that can come to them.
    pub(super) fn deciding_stages(&mut self, stages: &[Term]) -> usize {
        let mut deciding = stages.len();
        while deciding > 1 && accepts_everything(&stages[deciding - 1]) {
            deciding -= 1;
        }
        // Most other stages, such as `lowercase*`, reject only what is not UTF-8.
        if deciding > 1 && self.is_text(&stages[0], |inputs, text| (text, inputs)) {
            let textual = stages
                .iter()
                .take_while(|it| self.is_textual(&it.expr))
                .count();
            while (2..=textual + 1).contains(&deciding) && self.accepts_text(&stages[deciding - 1])
            {
                deciding -= 1;
            }
        }
        deciding
    }

    /// Whether `term` is known to accept all of UTF-8.
    pub fn accepts_text(&mut self, term: &Term) -> bool {
        match term.shape() {
            _ if accepts_everything(term) => true,
            Shape::Cascade(stages) => {
                let passed_on = &stages[..stages.len() - 1];
                passed_on.iter().all(|it| self.is_textual(&it.expr))
                    && stages.iter().all(|it| self.accepts_text(it))
            }
            Shape::Otherwise(parts) | Shape::Union(parts) | Shape::Shortest(parts)
                if term.has_stages() && parts.iter().any(|it| self.accepts_text(it)) =>
            {
                true
            }
            _ => self.has_plain_inputs(term) && self.is_text(term, |inputs, text| (inputs, text)),
        }
    }

    /// Compares the inputs of `term`, or more, with all of UTF-8: whether the first that `order`
    /// gives is known to include the second.
    fn is_text(
        &mut self,
        term: &Term,
        order: for<'n> fn(&'n Nft, &'n Nft) -> (&'n Nft, &'n Nft),
    ) -> bool {
        let mode = Mode {
            wanted: Wanted::InputsOrMore,
            ..term.mode.in_bytes().after_matching()
        };
        let mut compare = || -> Result<bool, Diagnostic> {
            let inputs = self.relation(&term.expr, mode)?.inputs(&self.budget)?;
            let character = self.turned(Nft::chars(&['\0'..=char::MAX]), mode)?;
            let text = character.repeat(0, None, &self.budget)?;
            let (wide, narrow) = order(&inputs, &text);
            Ok(wide.includes(narrow, &self.budget)?)
        };
        compare().unwrap_or(false)
    }

    /// For the operand of a [`Shape::Reverse`]: what to run, and the reversals before and after it.
    /// Characters that are spelt backwards have no classes, so they are kept whole where that is right.
    pub fn between_reversals(&mut self, operand: &Term) -> (Term, [Reversal; 2]) {
        if !operand.mode.flipped || !self.is_textual(&operand.expr) {
            return (operand.clone(), [Reversal::Bytes; 2]);
        }
        let mode = operand.mode.flip();
        (
            Term {
                mode,
                ..operand.clone()
            },
            [Reversal::Characters, Reversal::CharactersBack],
        )
    }

    /// Whether nothing in `expr` reads or writes a part of a character, so that it turns UTF-8 into
    /// UTF-8.
    pub(super) fn is_textual(&mut self, expr: &Rc<Expr>) -> bool {
        let mut pending = vec![expr];
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(expr) = pending.pop() {
            let is_textual = match &expr.form {
                Form::Bytes(bytes) => bytes.is_ascii(),
                Form::ByteRange(_, last) => last.is_ascii(),
                Form::Import(import) => matches!(import, Import::Words | Import::Table),
                Form::Call(Function::Regex) => (self.parsed(&expr.operands[0], Mode::default()))
                    .is_ok_and(|pattern| pattern.properties().is_utf8()),
                _ => true,
            };
            if !is_textual {
                return false;
            }
            pending.extend(
                expr.operands
                    .iter()
                    .filter(|it| seen.insert(Rc::as_ptr(it))),
            );
        }
        true
    }
}

/// Whether the shape of `term` alone shows that it accepts any bytes.
fn accepts_everything(term: &Term) -> bool {
    match term.shape() {
        _ if !term.has_stages() => false,
        Shape::Rules(_) => true,
        Shape::Cascade(stages) => stages.iter().all(accepts_everything),
        Shape::Otherwise(parts) | Shape::Union(parts) | Shape::Shortest(parts) => {
            parts.iter().any(accepts_everything)
        }
        Shape::Reverse(part) | Shape::Inputs(part) => accepts_everything(&part),
        _ => false,
    }
}
