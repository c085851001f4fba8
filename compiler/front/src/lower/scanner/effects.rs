//! What a rule writes. Most keep or drop their match and write constants around it, which takes no
//! transducer, and so no second copy of their classes.

use std::rc::Rc;

use fst_automata::machine::{OutputId, Piece, Sequential};
use fst_automata::scanner::{Effect, Treatment};
use fst_automata::{Nft, Output, Rule, Splitter};
use fst_base::diagnostic::Diagnostic;

use super::tables::Table;
use crate::lower::expression::Lowering;
use crate::lower::mode::{Mode, Place, Wanted};
use crate::lower::term::Term;
use crate::syntax::grammar::tree::{Expr, Form, Function};

/// A longer sequence is not taken apart any further.
const MOST_PARTS: usize = 64;
/// Nor is a larger union, which definitions that use each other twice can make exponential.
const MOST_ALTERNATIVES: usize = 1024;

/// The rules that match one alternative of a union, and what it writes.
type Alternative = (Vec<Rule>, Effect);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Any relation.
    Read,
    Delete,
    Insert,
    Action,
}

/// The body of a rule as a sequence.
pub struct Parts<'a> {
    pub body: &'a Rc<Expr>,
    pub parts: Vec<(Role, &'a Rc<Expr>, Mode)>,
}

impl<'a> Parts<'a> {
    pub fn of(body: &'a Rc<Expr>, mode: Mode) -> Self {
        let parts = Vec::new();
        let mut all = Self { body, parts };
        all.add(body, mode);
        all
    }

    fn add(&mut self, expr: &'a Rc<Expr>, mode: Mode) {
        let (expr, mode) = mode.inside(expr);
        let operands = &expr.operands;
        let part = match expr.form {
            Form::Concat if self.parts.len() < MOST_PARTS => {
                return operands.iter().for_each(|operand| self.add(operand, mode));
            }
            Form::Cross => {
                self.parts.push((Role::Delete, &operands[0], mode));
                (Role::Insert, &operands[1], mode.exact())
            }
            Form::Call(Function::Delete) => (Role::Delete, &operands[0], mode),
            Form::Call(Function::Insert) => (Role::Insert, &operands[0], mode.exact()),
            Form::Action(_) => (Role::Action, expr, mode),
            _ => (Role::Read, expr, mode),
        };
        self.parts.push(part);
    }

    /// From the first part that reads to the last.
    pub fn reading(&self) -> std::ops::Range<usize> {
        let reads = |part: &(Role, _, _)| matches!(part.0, Role::Read | Role::Delete);
        let first = self.parts.iter().position(reads).unwrap_or(0);
        first..self.parts.iter().rposition(reads).map_or(0, |at| at + 1)
    }
}

impl Lowering<'_> {
    /// What needs a node of its own is added to `terms`. `name` is that of the rules.
    pub(super) fn effect(
        &mut self,
        (parts, table): (&Parts, Option<&Table>),
        mode: Mode,
        name: &Rc<str>,
        terms: &mut Vec<Term>,
    ) -> Result<Effect, Diagnostic> {
        if let Some(effect) = self.plain_effect(parts, table, mode.alphabet)? {
            return Ok(effect);
        }
        let (expr, mode) = (parts.body, mode.at(Place::Matched));
        if expr.has_stages
            && let Some(effect) = self.around_one_part(parts, name, terms)?
        {
            return Ok(effect);
        }

        if expr.is_plain
            && let Ok(Ok(splitter)) = Splitter::of(&*self.relation(expr, mode)?, &self.budget)
        {
            // Such as `delete(" ")+`.
            return Ok(Effect::only(match is_silent(splitter.writer()) {
                true => Treatment::Drop,
                false => Treatment::Split(splitter),
            }));
        }
        Ok(Effect::only(part(expr, mode, name, terms)))
    }

    /// The effect of a sequence in which one part reads, and the others write constants.
    pub(super) fn around_one_part(
        &mut self,
        parts: &Parts,
        name: &Rc<str>,
        terms: &mut Vec<Term>,
    ) -> Result<Option<Effect>, Diagnostic> {
        let (&[(Role::Read, expr, mode)], reading) =
            (&parts.parts[parts.reading()], parts.reading())
        else {
            return Ok(None);
        };
        let (mut before, mut after) = (Vec::new(), Vec::new());
        for (at, constant) in parts
            .parts
            .iter()
            .enumerate()
            .filter(|it| it.0 != reading.start)
        {
            let pieces = if at < reading.start {
                &mut before
            } else {
                &mut after
            };
            if !self.add_constant(constant, pieces)? {
                return Ok(None);
            }
        }
        let text = part(expr, mode, name, terms);
        Ok(Some(Effect::Write {
            before,
            text,
            after,
        }))
    }

    /// Adds an action or an insertion to `pieces`, and returns whether it has just one text.
    fn add_constant(
        &mut self,
        &(_, expr, mode): &(Role, &Rc<Expr>, Mode),
        pieces: &mut Vec<Piece>,
    ) -> Result<bool, Diagnostic> {
        match &expr.definition().form {
            Form::Action(value) => {
                let (id, delay) = (self.action(value), 0);
                pieces.push(Piece::Action { id, delay });
            }
            Form::Text(text) if !mode.flipped => pieces.extend(text.bytes().map(Piece::Byte)),
            _ => {
                let texts = self.acceptor(expr, mode.exact(), "what a rule writes")?;
                let writer = Nft::literal(b"").cross(&texts, &self.budget)?;
                let outputs = writer.outputs_for(&[], 2, &self.budget)?;
                for output in outputs.first().into_iter().flatten() {
                    if let Output::Symbol(byte) = *output {
                        pieces.push(Piece::Byte(byte as u8));
                    }
                }
                return Ok(outputs.len() == 1);
            }
        }
        Ok(true)
    }

    /// A union with actions as a rule for each alternative, if none of them needs a transducer.
    /// `whole` is the union's own effect, so it is a function and their order does not matter.
    pub(super) fn alternatives(
        &mut self,
        written: &Expr,
        whole: &Effect,
        mode: Mode,
    ) -> Result<Option<Vec<Alternative>>, Diagnostic> {
        let body = &written.operands[0];
        if whole.splitter().is_none() || body.action.is_none() {
            return Ok(None);
        }
        let (mut pending, mut alternatives) = (vec![body], Vec::new());
        while let Some(body) = pending.pop() {
            if alternatives.len() + pending.len() > MOST_ALTERNATIVES {
                return Ok(None);
            }
            if matches!(body.definition().form, Form::Union) {
                pending.extend(body.definition().operands.iter().rev());
                continue;
            }
            let parts = Parts::of(body, mode.in_bytes());
            let Some(effect) = self.plain_effect(&parts, None, mode.alphabet)? else {
                return Ok(None);
            };
            let mut operands = written.operands.clone();
            operands[0] = Rc::clone(body);
            let rule = Expr::new(written.form.clone(), operands, written.span.clone());
            alternatives.push((self.rule(&rule, mode)?, effect));
        }
        Ok(Some(alternatives))
    }

    fn plain_effect(
        &mut self,
        all: &Parts,
        table: Option<&Table>,
        alphabet: u32,
    ) -> Result<Option<Effect>, Diagnostic> {
        let reading = all.reading();
        let keeps = matches!(all.parts.get(reading.start), Some((Role::Read, ..)));
        let (mut before, mut after) = (Vec::new(), Vec::new());
        for (at, part @ &(role, expr, mode)) in all.parts.iter().enumerate() {
            let pieces = if at < reading.start {
                &mut before
            } else {
                &mut after
            };
            let mode = mode.at(Place::Matched);
            let fits = match role {
                Role::Action => self.add_constant(part, pieces)? && !reading.contains(&at),
                Role::Insert => {
                    self.add_constant(part, pieces)? && !(keeps && reading.contains(&at))
                }
                Role::Delete => !keeps,
                Role::Read if table.is_some() => true,
                Role::Read => {
                    keeps
                        && !expr.has_stages
                        && self
                            .relation(expr, Mode { alphabet, ..mode })?
                            .is_acceptor()
                }
            };
            if !fits {
                return Ok(None);
            }
        }
        let text = match table {
            _ if !keeps => Treatment::Drop,
            Some(table) if table.has_values => Treatment::Value,
            _ => Treatment::Keep,
        };
        Ok(Some(Effect::Write {
            before,
            text,
            after,
        }))
    }
}

/// Hands what `expr` has matched to a node of its own, which rules with the same one share.
pub(super) fn part(
    expr: &Rc<Expr>,
    mode: Mode,
    name: &Rc<str>,
    terms: &mut Vec<Term>,
) -> Treatment {
    let mode = Mode {
        wanted: Wanted::Relation,
        ..mode.in_bytes().after_matching()
    };
    let term = Term::new(expr, mode, name);
    let known = terms.iter().rposition(|known| known.key() == term.key());
    terms.extend(known.is_none().then_some(term));
    Treatment::Part(known.unwrap_or(terms.len() - 1) as u32)
}

/// Whether no step and no end has an output.
fn is_silent(writer: &Sequential) -> bool {
    writer.states.iter().all(|state| {
        let outputs = state.transitions.iter().map(|it| it.output);
        outputs.chain(state.end).all(|it| it == OutputId::EMPTY)
    })
}
