//! The characters that rules tell apart, which must be known before any of them is built.

use std::rc::Rc;

use fst_automata::scanner::CharClasses;
use fst_base::collections::Interner;
use fst_base::diagnostic::Diagnostic;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, LookSet};

use crate::lower::classes::range_class;
use crate::lower::expression::Lowering;
use crate::lower::mode::{Mode, Wanted};
use crate::lower::patterns::known_class;
use crate::lower::term::{Shape, Term};
use crate::syntax::grammar::tree::{Expr, Form, Function, Import};

pub struct Survey {
    classes: Vec<ClassUnicode>,
    literals: Vec<ClassUnicodeRange>,
    has_word: bool,
    /// Whether something may read bytes beyond ASCII other than as whole characters.
    pub splits_characters: bool,
    /// Whether a `replace` counts as one such thing. It accepts any bytes, so a match that starts or
    /// ends with one could cut a character. A split that could do that could also cut beside the
    /// character, and is refused for having a choice.
    rules_split_characters: bool,
    /// By address and mode, since a definition may be used any number of times.
    seen: Interner<u64>,
}

impl Survey {
    pub fn new() -> Self {
        Self {
            classes: Vec::new(),
            literals: Vec::new(),
            has_word: false,
            splits_characters: false,
            rules_split_characters: true,
            seen: Interner::default(),
        }
    }

    pub fn for_split() -> Self {
        Self {
            rules_split_characters: false,
            ..Self::new()
        }
    }

    pub fn alphabet(&mut self) -> Option<CharClasses> {
        if self.splits_characters {
            return None;
        }
        if self.has_word {
            self.classes.extend([r"\w", r"\W"].map(known_class));
        }
        CharClasses::new(&self.classes, &ClassUnicode::new(self.literals.drain(..)))
    }

    fn text(&mut self, text: &[u8], ignore_case: bool) {
        let Ok(text) = str::from_utf8(text) else {
            return self.splits_characters = true;
        };
        if ignore_case || !text.is_ascii() {
            text.chars().for_each(|c| self.range(c, c, ignore_case));
        }
    }

    fn range(&mut self, first: char, last: char, ignore_case: bool) {
        (self.literals).extend_from_slice(range_class(first, last, ignore_case).ranges());
    }

    fn pattern(&mut self, hir: &Hir) {
        match hir.kind() {
            HirKind::Literal(literal) => self.text(&literal.0, false),
            HirKind::Class(Class::Unicode(class)) if !class.is_ascii() => {
                self.classes.push(class.clone());
            }
            HirKind::Class(class) => self.splits_characters |= !class.is_utf8(),
            HirKind::Look(look) => {
                self.has_word |= LookSet::singleton(*look).contains_word_unicode()
            }
            other => other.subs().iter().for_each(|part| self.pattern(part)),
        }
    }
}

impl Lowering<'_> {
    /// Adds what `expr` reads to `survey`.
    pub(super) fn survey(
        &mut self,
        expr: &Rc<Expr>,
        mode: Mode,
        survey: &mut Survey,
    ) -> Result<(), Diagnostic> {
        let ((expr, mode), known) = (mode.inside(expr), survey.seen.len());
        let (address, ignore_case) = (Rc::as_ptr(expr).addr() as u64, mode.ignore_case);
        if (survey
            .seen
            .intern(&[address, ignore_case.into(), mode.wanted as u64]) as usize)
            < known
        {
            return Ok(());
        }
        let mut mode = mode;
        if !expr.has_stages {
            mode.wanted = Wanted::Relation;
        }
        let mut operands = &expr.operands[..0];
        match expr.form {
            Form::Text(ref text) => survey.text(text.as_bytes(), ignore_case),
            Form::Bytes(ref bytes) if bytes.is_ascii() => survey.text(bytes, ignore_case),
            Form::ByteRange(first, last @ ..0x80) => {
                survey.range(first.into(), last.into(), ignore_case);
            }
            Form::CharRange(first, last) => {
                survey.classes.push(range_class(first, last, ignore_case));
            }
            Form::Word => survey.has_word = true,
            Form::ChangeCase { .. } => survey.classes.push(range_class('\0', char::MAX, false)),
            Form::Call(Function::Regex) => survey.pattern(&*self.parsed(&expr.operands[0], mode)?),
            // These read each character of a range as a literal.
            Form::Call(Function::OneOf | Function::Translate) => {
                match expr.operands[0].definition().form {
                    Form::CharRange(first, last) => survey.range(first, last, ignore_case),
                    _ => operands = &expr.operands[..1],
                }
            }
            Form::Import(import @ (Import::Words | Import::Table)) => {
                for key in self.list(import, expr)?.keys.iter() {
                    survey.text(key, ignore_case);
                }
            }
            Form::Anchor(_) | Form::Action(_) | Form::Call(Function::Insert) => {}
            Form::Cross => operands = &expr.operands[..1],
            Form::Replace => survey.splits_characters |= survey.rules_split_characters,
            // Only the first stage reads the text, and only it is built unless a later one can reject.
            Form::Compose if mode.wanted != Wanted::Relation => {
                if let Shape::Cascade(stages) = Term::new(expr, mode, &"".into()).shape() {
                    survey.splits_characters |=
                        mode.wanted == Wanted::Inputs && self.deciding_stages(&stages) > 1;
                    self.survey(&stages[0].expr, stages[0].mode, survey)?;
                }
            }
            Form::Call(Function::Inputs) => {
                let wanted = Wanted::Inputs;
                self.survey(&expr.operands[0], Mode { wanted, ..mode }, survey)?;
            }
            Form::Call(Function::Delete | Function::Shortest)
            | Form::Not
            | Form::Repeat { .. }
            | Form::Concat
            | Form::Intersect
            | Form::Subtract
            | Form::Union
            | Form::Otherwise => operands = &expr.operands,
            // The others read what something else writes, or were not made from characters.
            _ => survey.splits_characters = true,
        }
        for operand in operands {
            self.survey(operand, mode, survey)?;
        }
        Ok(())
    }
}
