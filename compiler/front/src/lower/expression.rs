//! From a tree to a relation.

use std::rc::Rc;

use fst_automata::scanner::CharClasses;
use fst_automata::{ActionId, Budget, Nft, SymbolRange, TEXT_END, TEXT_START};
use fst_base::collections::Interner;
use fst_base::diagnostic::{Diagnostic, Span};
use fst_base::entries::Entries;
use fst_base::files::{FileName, Files};
use fst_base::options::Options;
use proc_macro2::TokenStream;
use quote::quote;
use regex_syntax::hir::{ClassUnicode, Hir};
use rustc_hash::FxHashMap;

use super::mode::{Mode, Place, Wanted};
use super::{att, classes, inr};
use crate::syntax::grammar::tree::{Anchor, Expr, Form, Function, Import};
use crate::syntax::list;
use crate::syntax::rust::{PlaceMatters, place_matters};

/// What building one definition took, the definitions inside it excluded.
#[derive(Clone, Debug, Default)]
pub struct DefinitionCost {
    pub name: String,
    /// The states of its largest use, before determinisation.
    pub states: usize,
    /// In the steps that `max_work` counts.
    pub work: u64,
}

enum Built {
    Relation(Rc<Nft>),
    /// It took most of so much work, and was not done. No try with that much or less repeats it.
    TooLarge(u64, Diagnostic),
}

/// Lowers the expressions of one static.
pub struct Lowering<'a> {
    pub(super) options: &'a Options,
    pub(super) files: &'a dyn Files,
    pub(super) budget: Budget,
    /// By the address of the expression, which is kept beside the result so that no other gets it.
    built: FxHashMap<(*const Expr, Mode), (Rc<Expr>, Built)>,
    /// The place to blame inside each imported file.
    pub(super) imported: FxHashMap<*const Expr, Span>,
    /// The value of each action, by its `ActionId`.
    pub(super) actions: Vec<TokenStream>,
    /// By the text of the value.
    action_ids: FxHashMap<String, ActionId>,
    pub(super) costs: FxHashMap<Rc<str>, DefinitionCost>,
    /// The work that `costs` accounts for.
    pub(super) accounted: u64,
    /// The patterns that have been parsed, by their text and case.
    pub(super) pattern_texts: Interner<u8>,
    pub(super) patterns: Vec<Rc<Hir>>,
    /// The large classes that have been built, each with the `alphabet` of its mode.
    pub(super) classes: Vec<(ClassUnicode, u32, Rc<Nft>)>,
    /// Where the first of those that is UTF-8 stands.
    pub(super) wide_class: Option<Span>,
    pub(super) word_class: Option<Rc<ClassUnicode>>,
    /// The alphabet of the scanner that is being lowered, and how many scanners have been.
    pub(super) alphabet: Option<CharClasses>,
    pub(super) alphabets: u32,
}

impl<'a> Lowering<'a> {
    pub fn new(options: &'a Options, files: &'a dyn Files) -> Self {
        let actions = Vec::from_iter(options.inr.actions.iter().map(|token| quote!(#token)));
        let texts = actions.iter().map(TokenStream::to_string);
        Self {
            options,
            files,
            budget: Budget::new(options.limits),
            built: FxHashMap::default(),
            imported: FxHashMap::default(),
            action_ids: texts.zip((0..).map(ActionId)).collect(),
            actions,
            costs: FxHashMap::default(),
            accounted: 0,
            pattern_texts: Interner::default(),
            patterns: Vec::new(),
            classes: Vec::new(),
            wide_class: None,
            word_class: None,
            alphabet: None,
            alphabets: 0,
        }
    }

    pub(super) fn relation(&mut self, expr: &Rc<Expr>, mode: Mode) -> Result<Rc<Nft>, Diagnostic> {
        // Only a pattern cares where it stands, so all else is built once.
        let mut mode = if expr.has_patterns {
            mode
        } else {
            mode.at(Place::Elsewhere)
        };
        if !expr.has_stages {
            mode.wanted = Wanted::Relation;
        }
        let (key, allowed, spent) = (
            (Rc::as_ptr(expr), mode),
            self.budget.most_work(),
            self.budget.spent(),
        );
        match self.built.get(&key) {
            Some((_, Built::Relation(built))) => return Ok(Rc::clone(built)),
            Some((_, Built::TooLarge(work, error))) if *work >= allowed => {
                return Err(error.clone());
            }
            _ => {}
        }
        let built = self
            .unremembered(expr, mode)
            .map_err(|error| error.or_at(&expr.span));
        let known = match &built {
            Ok(relation) => Built::Relation(Rc::clone(relation)),
            Err(error) if error.is_past_limit && spent < allowed / 2 => {
                Built::TooLarge(allowed, error.clone())
            }
            Err(_) => return built,
        };
        self.built.insert(key, (Rc::clone(expr), known));
        built
    }

    fn unremembered(&mut self, expr: &Rc<Expr>, mode: Mode) -> Result<Rc<Nft>, Diagnostic> {
        if mode.wanted != Wanted::Relation
            && let Some(inputs) = self.only_inputs(expr, mode)?
        {
            return Ok(inputs);
        }
        match &expr.form {
            Form::Named(name) => self.definition(name, &expr.operands[0], mode),
            Form::Call(Function::IgnoreCase) => {
                self.relation(&expr.operands[0], mode.ignoring_case())
            }
            // Every use is one acceptor, so that the rules that have it as a context share that.
            Form::Word if !mode.flipped => {
                if mode.alphabet == 0 {
                    self.wide_class.get_or_insert(expr.span.clone());
                }
                self.word(mode).map_err(Diagnostic::from)
            }
            _ => self.build(expr, mode.within(expr)).map(Rc::new),
        }
    }

    fn definition(
        &mut self,
        name: &Rc<str>,
        body: &Rc<Expr>,
        mode: Mode,
    ) -> Result<Rc<Nft>, Diagnostic> {
        let before = self.unaccounted();
        let built = self
            .relation(body, mode)
            .map_err(|error| error.blame_definition(name))?;
        self.account(name, built.built_state_count(), self.unaccounted() - before);
        Ok(built)
    }

    pub(super) fn unaccounted(&self) -> u64 {
        self.budget.spent() - self.accounted
    }

    pub(super) fn account(&mut self, name: &Rc<str>, states: usize, work: u64) {
        let cost = self.costs.entry(Rc::clone(name)).or_default();
        *cost = DefinitionCost {
            name: name.to_string(),
            states: cost.states.max(states),
            work: cost.work + work,
        };
        self.accounted += work;
    }

    fn build(&mut self, expr: &Rc<Expr>, mode: Mode) -> Result<Nft, Diagnostic> {
        let operands = expr.operands.as_slice();
        let leaf = match &expr.form {
            Form::Invalid(error) => return Err(error.clone()),
            Form::Call(function) => return self.call(*function, operands, mode),
            Form::Replace => return self.replace(operands, mode),
            Form::Not => return Err(Diagnostic::new("`!` can only stand in front of a context")),
            Form::Word => {
                let class = self.word(mode)?;
                return self.turned(Rc::unwrap_or_clone(class), mode);
            }
            // A scanner's automaton is built from inputs alone.
            Form::ChangeCase { .. } if mode.alphabet != 0 => {
                let any = self.class(&classes::range_class('\0', char::MAX, false), mode)?;
                return Ok(any.cross(&Nft::literal(b""), &self.budget)?);
            }
            &Form::ChangeCase { to_upper } => {
                return self.turned(classes::change_case(to_upper, mode, &self.budget)?, mode);
            }
            &Form::CharRange(first, last) if mode.alphabet != 0 => {
                let class = classes::range_class(first, last, mode.ignore_case);
                return Ok(Rc::unwrap_or_clone(self.class(&class, mode)?));
            }
            Form::Text(text) => Nft::literal(&mode.text(text.as_bytes())),
            Form::Bytes(bytes) => self.turned(Nft::literal(bytes), mode)?,
            &Form::CharRange(first, last) => Nft::chars(&[first..=last]),
            &Form::ByteRange(first, last) => classes::byte_range(first, last),
            Form::Import(import) => self.import(*import, expr, mode)?,
            Form::Action(value) => return Ok(Nft::action(self.action(value))),
            Form::Anchor(anchor) => {
                let symbol = if *anchor == Anchor::Start {
                    TEXT_START
                } else {
                    TEXT_END
                };
                return Ok(Nft::range(SymbolRange {
                    first: symbol,
                    last: symbol,
                }));
            }
            _ => return self.operator(expr, mode),
        };
        self.finish(leaf, mode)
    }

    /// `leaf` is UTF-8, with its characters last to first if the mode is flipped.
    fn finish(&self, leaf: Nft, mode: Mode) -> Result<Nft, Diagnostic> {
        let leaf = if mode.ignore_case {
            leaf.ignore_case(&self.budget)?
        } else {
            leaf
        };
        self.turned(leaf, mode)
    }

    pub(super) fn turned(&self, relation: Nft, mode: Mode) -> Result<Nft, Diagnostic> {
        Ok(if mode.flipped {
            relation.reverse(&self.budget)?
        } else {
            relation
        })
    }

    fn operator(&mut self, expr: &Expr, mode: Mode) -> Result<Nft, Diagnostic> {
        let mut operands = Vec::new();
        for (position, operand) in expr.operands.iter().enumerate() {
            operands.push(match expr.form {
                Form::Intersect => self.acceptor(operand, mode, "an operand of `&`")?,
                Form::Subtract => self.acceptor(operand, mode, "an operand of `-`")?,
                Form::Cross if position == 0 => {
                    self.acceptor(operand, mode, "the left side of `=>`")?
                }
                Form::Cross => self.acceptor(operand, mode.exact(), "the right side of `=>`")?,
                Form::Compose => self.without_actions(operand, mode, "an operand of `>>`")?,
                _ => self.relation(operand, mode)?,
            });
        }
        let operands: Vec<&Nft> = operands.iter().map(|operand| &**operand).collect();
        let budget = &self.budget;
        let pairwise = match expr.form {
            Form::Union => return Ok(Nft::union(&operands, budget)?),
            Form::Concat => return Ok(Nft::concat(&operands, budget)?),
            Form::Repeat { min, max } => return Ok(operands[0].repeat(min, max, budget)?),
            Form::Otherwise if mode.wanted != Wanted::Relation => {
                return Ok(Nft::union(&operands, budget)?);
            }
            Form::Otherwise => return Ok(Nft::first_of(&operands, budget)?),
            Form::Intersect => Nft::intersect,
            Form::Subtract => Nft::subtract,
            Form::Cross => Nft::cross,
            Form::Compose => Nft::compose,
            _ => unreachable!("the parser leaves no rule or parameter by itself"),
        };
        let first = pairwise(operands[0], operands[1], budget)?;
        Ok(operands[2..]
            .iter()
            .try_fold(first, |left, right| pairwise(&left, right, budget))?)
    }

    fn call(
        &mut self,
        function: Function,
        arguments: &[Rc<Expr>],
        mode: Mode,
    ) -> Result<Nft, Diagnostic> {
        let argument = &arguments[0];
        let nothing = Nft::literal(b"");
        let leaf = match function {
            Function::OneOf => classes::one_of(argument, &self.budget)?,
            Function::Translate => classes::translate(argument, &arguments[1], &self.budget)?,
            Function::Invert => {
                let inverse = self.inverse(argument, mode.exact())?;
                self.turned(inverse, mode)?
            }
            Function::Outputs => {
                let outputs = self.outputs(argument, mode.exact())?;
                self.turned(outputs, mode)?
            }
            Function::Regex => {
                let acceptor = self.regex(argument, mode)?;
                return self.turned(acceptor, mode);
            }
            Function::Inputs => {
                let wanted = Wanted::Inputs;
                return Ok(self
                    .without_actions(argument, Mode { wanted, ..mode }, "`inputs`")?
                    .inputs(&self.budget)?);
            }
            Function::Reverse => {
                return Ok(self
                    .without_actions(argument, mode.flip(), "`reverse`")?
                    .reverse(&self.budget)?);
            }
            Function::Shortest => {
                return Ok(self
                    .without_actions(argument, mode, "`shortest`")?
                    .shortest(&self.budget)?);
            }
            Function::Insert => {
                let text = self.acceptor(argument, mode.exact(), "the argument of `insert`")?;
                return Ok(nothing.cross(&text, &self.budget)?);
            }
            Function::Delete => {
                let text = self.acceptor(argument, mode, "the argument of `delete`")?;
                return Ok(text.cross(&nothing, &self.budget)?);
            }
            Function::IgnoreCase => unreachable!("`relation` passes it down in the mode"),
        };
        self.finish(leaf, mode)
    }

    /// The entries of a word list or a table.
    pub(super) fn list(&self, import: Import, expr: &Expr) -> Result<Entries, Diagnostic> {
        let file = file_name(expr)?;
        let read = match import {
            Import::Table => list::table,
            _ => list::words,
        };
        read(&file, self.options, self.files).map_err(file.blame())
    }

    fn import(&mut self, import: Import, expr: &Rc<Expr>, mode: Mode) -> Result<Nft, Diagnostic> {
        let Self {
            options,
            files,
            ref budget,
            ..
        } = *self;
        let file = file_name(expr)?;
        let read = match import {
            Import::Words => {
                let words = self.list(import, expr)?;
                return Ok(Nft::words(&mode.texts(words.keys), budget)?);
            }
            Import::Table => {
                let rows = self.list(import, expr)?;
                return Ok(Nft::pairs(
                    &mode.texts(rows.keys),
                    &mode.texts(rows.values),
                    budget,
                )?);
            }
            Import::Inr => inr::read,
            Import::Att => att::read,
        };
        let (relation, place) = read(&file, options, files, budget).map_err(file.blame())?;
        self.imported.insert(Rc::as_ptr(expr), place);
        self.turned(relation, mode)
    }

    /// Equal expressions are one action, so that two paths with the same one agree.
    pub(super) fn action(&mut self, value: &TokenStream) -> ActionId {
        let mut identity = value.to_string();
        if self.options.actions_by_place && place_matters(value) == PlaceMatters::Likely {
            identity += &format!(
                "{:?}",
                value.clone().into_iter().next().map(|first| first.span())
            );
        }
        *self.action_ids.entry(identity).or_insert_with(|| {
            self.actions.push(value.clone());
            ActionId(self.actions.len() as u32 - 1)
        })
    }

    pub(super) fn without_actions(
        &mut self,
        expr: &Rc<Expr>,
        mode: Mode,
        role: &str,
    ) -> Result<Rc<Nft>, Diagnostic> {
        let relation = self.relation(expr, mode)?;
        if expr.action.is_none() && !relation.has_actions() {
            return Ok(relation);
        }
        let place = expr.action.as_ref().unwrap_or(&expr.span);
        Err(Diagnostic::new(format!("an action cannot stand inside {role}")).at(place))
    }

    pub(super) fn acceptor(
        &mut self,
        expr: &Rc<Expr>,
        mode: Mode,
        role: &str,
    ) -> Result<Rc<Nft>, Diagnostic> {
        let wanted = Wanted::Relation;
        let relation = self.without_actions(expr, Mode { wanted, ..mode }, role)?;
        if relation.is_acceptor() {
            return Ok(relation);
        }
        let error = Diagnostic::new(format!(
            "{role} must be an acceptor, but this rewrites its input"
        ));
        Err(error
            .at(&expr.span)
            .help("take one side of it with `inputs(...)` or `outputs(...)`"))
    }
}

/// The file that an import names.
pub fn file_name(import: &Expr) -> Result<FileName, Diagnostic> {
    let path = &import.operands[0];
    Ok(FileName {
        path: path.text("a path")?.into(),
        span: path.span.clone(),
    })
}
