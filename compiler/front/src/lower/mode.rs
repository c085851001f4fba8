//! What `ignore_case`, `reverse` and rules pass down to the leaves inside them.

use std::{borrow::Cow, rc::Rc};

use fst_base::collections::Strings;

use crate::syntax::grammar::tree::{Expr, Form, Function};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Mode {
    /// Reaches every match, as `(?i)` does in a pattern, so that `replace` and `-` mean what they say.
    pub ignore_case: bool,
    /// The bytes of each character are built last to first. `reverse` turns the whole machine around
    /// afterwards, which reverses the characters and leaves each one valid UTF-8.
    pub flipped: bool,
    /// Which of the static's scanners the classes are symbols of, counted from 1. With 0, they are
    /// UTF-8.
    pub alphabet: u32,
    pub place: Place,
    /// Whether lazy repetition may be taken as greedy.
    pub is_greedy: bool,
    pub wanted: Wanted,
}

/// How much of an expression with stages has to be built.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Wanted {
    #[default]
    Relation,
    /// Any relation with the same inputs.
    Inputs,
    /// The same, but a cascade has those of its first stage, though a later one may reject.
    InputsOrMore,
}

/// Where a pattern stands, which decides what its assertions and its lazy repetition mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Place {
    /// In no rule's input, so it matches a given text or not, and has no end to choose.
    #[default]
    Elsewhere,
    WholeInput,
    /// In a rule's input, before or behind something else.
    PartOfInput,
    /// In a rule's input, in an operand of something that would take an assertion for a character.
    Operand,
    /// In a rule that is run on what it has matched, so its assertions are known to hold.
    Matched,
}

impl Mode {
    pub fn of_static(ignore_case: bool) -> Self {
        Self {
            ignore_case,
            ..Self::default()
        }
    }

    /// The expression behind any names and calls of `ignore_case`, with its mode.
    pub fn inside(self, expr: &Rc<Expr>) -> (&Rc<Expr>, Self) {
        let body = expr.definition();
        match body.form {
            Form::Call(Function::IgnoreCase) => self.ignoring_case().inside(&body.operands[0]),
            _ => (body, self),
        }
    }

    pub fn at(self, place: Place) -> Self {
        Self {
            place,
            is_greedy: false,
            ..self
        }
    }

    /// For the operands of `expr`.
    pub fn within(self, expr: &Expr) -> Self {
        let reads = |operand: &&Rc<Expr>| {
            let form = &operand.definition().form;
            !matches!(form, Form::Action(_) | Form::Call(Function::Insert))
        };
        let place = match (self.place, &expr.form) {
            (Place::Elsewhere | Place::Operand | Place::Matched, _) => self.place,
            (_, Form::Concat) if expr.operands.iter().filter(reads).count() == 1 => self.place,
            (_, Form::Concat | Form::Repeat { .. }) => Place::PartOfInput,
            (_, Form::Union | Form::Cross) => self.place,

            (_, Form::Call(Function::Regex | Function::Delete | Function::Inputs)) => self.place,
            _ => Place::Operand,
        };
        Self { place, ..self }
    }

    /// For a stage of a cascade that reads what another has written.
    pub fn later(self) -> Self {
        self.at(Place::Elsewhere)
    }

    /// For running a rule's input, or a part of it, on what it has matched.
    pub fn after_matching(self) -> Self {
        match self.place {
            Place::Elsewhere => self,
            _ => self.at(Place::Matched),
        }
    }

    pub fn in_bytes(self) -> Self {
        Self {
            alphabet: 0,
            ..self
        }
    }

    pub fn ignoring_case(self) -> Self {
        Self {
            ignore_case: true,
            ..self
        }
    }

    /// For what is written rather than matched.
    pub fn exact(self) -> Self {
        Self {
            ignore_case: false,
            wanted: Wanted::Relation,
            ..self.in_bytes().at(Place::Elsewhere)
        }
    }

    pub fn flip(self) -> Self {
        Self {
            flipped: !self.flipped,
            ..self
        }
    }

    /// The text with its characters last to first, if flipped.
    pub fn text(self, text: &[u8]) -> Cow<'_, [u8]> {
        match std::str::from_utf8(text) {
            _ if !self.flipped => text.into(),
            Ok(text) => text.chars().rev().collect::<String>().into_bytes().into(),
            Err(_) => text.iter().rev().copied().collect(),
        }
    }

    pub fn texts(self, texts: Strings) -> Strings {
        if self.flipped {
            texts.iter().map(|text| self.text(text)).collect()
        } else {
            texts
        }
    }
}
