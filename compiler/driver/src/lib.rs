//! Runs the stages in order, for the macro, the builders and `fstc` alike.
//!
//! A static is first [`Built`], when its minimal machine exists, and then [`Planned`], when it can
//! be run, explained or written as Rust.

#![forbid(unsafe_code)]

mod evaluate;
mod excerpt;
mod expand;
mod forms;
mod lexer;
mod load;
mod planned;
mod relation;
mod report;
#[cfg(feature = "report")]
mod trace;

use fst_automata::dictionary::Dictionary;
use fst_automata::tree::Machine;
use fst_back::emit;
use fst_back::emit::item::ItemKind;
use fst_back::emit::transducer::Actions;
use fst_back::profile::corpus::Corpus;
use fst_base::diagnostic::Diagnostic;
use fst_base::entries::{Entries, ValueType};
use fst_base::files::Files;
use fst_base::head::Head;
use fst_base::options::Options;
use fst_front::lower::{DefinitionCost, Lowering, Term};
use fst_front::syntax::grammar::{Body, Kind, Static};
use proc_macro2::TokenStream;
use quote::quote;

pub use expand::expand;
pub use load::{
    declarations, each, import_for, load, load_as, no_static, plan_source, read_grammar,
};
pub use planned::{Plan, Planned};
pub use report::{Error, draw_warning};
#[cfg(feature = "report")]
pub use trace::{Tracer, tracing};

pub struct Built {
    about: About,
    pub corpus: Option<Corpus>,
    pub automaton: Automaton,
}

/// What stays the same from stage to stage.
struct About {
    head: Head,
    options: Options,
    kind: ItemKind,
    actions: Option<Actions>,
    costs: Vec<DefinitionCost>,
}

pub enum Automaton {
    Dictionary(Box<Dictionary>),
    Transducer(Machine),
    Relation(Vec<fst_automata::relation::tree::Choice>),
    Lexer(
        std::rc::Rc<fst_automata::scanner::Scanner>,
        emit::scanner::Values,
    ),
}

impl Built {
    pub fn from_static(item: &Static, files: &dyn Files) -> Result<Self, Diagnostic> {
        let Static {
            head,
            options,
            kind,
            body,
        } = item;
        if !matches!(kind, Kind::Set | Kind::Map { .. }) {
            fst_automata::dictionary::refuse_options(options)
                .map_err(|error| blamed(error, head))?;
        }
        if let Some(built) = Self::relation(item, files).map_err(|error| blamed(error, head))? {
            return Ok(built);
        }
        let mut lowering = Lowering::new(options, files);
        let built = match (kind, body) {
            (Kind::Set, Body::Expr(expr)) => lowering
                .keys(expr)
                .and_then(|keys| Self::dictionary(head, options, &keys, None, files)),
            (Kind::Transducer { action }, Body::Expr(expr)) => {
                let ty = action_type(item, action.as_ref(), expr.action.as_ref())?;
                Term::of_static(&relation::oriented(item, expr), options)
                    .and_then(|term| forms::Chooser::new(&mut lowering, item).machine(&term))
                    .map(Automaton::Transducer)
                    .and_then(|machine| Self::of_rules(item, machine, lowering, ty, files))
            }
            (Kind::Lexer { value }, _) => lexer::lexer(&mut lowering, item, value.as_ref())
                .and_then(|lexer| Self::of_rules(item, lexer, lowering, None, files)),
            _ => lowering
                .map(body, kind.value_type())
                .and_then(|(entries, values)| {
                    Self::dictionary(head, options, &entries, Some(&values), files)
                }),
        };
        if built.is_ok() {
            fst_front::lint::check(item, files);
        }
        built.map_err(|error| blamed(error, head))
    }

    /// A set if there are no `values`.
    pub fn dictionary(
        head: &Head,
        options: &Options,
        entries: &Entries,
        values: Option<&ValueType>,
        files: &dyn Files,
    ) -> Result<Self, Diagnostic> {
        let kind = if options.key_type.is_some() {
            ItemKind::ScalarMap
        } else if values.is_some() {
            ItemKind::Map
        } else {
            ItemKind::Set
        };
        Ok(Self {
            corpus: corpus(options, files)?,
            automaton: Automaton::Dictionary(Box::new(Dictionary::build(
                entries, values, options,
            )?)),
            about: About {
                head: head.clone(),
                options: options.clone(),
                kind,
                actions: None,
                costs: Vec::new(),
            },
        })
    }

    /// A transducer or a lexer.
    fn of_rules(
        Static { head, options, .. }: &Static,
        automaton: Automaton,
        lowering: Lowering,
        action_type: Option<TokenStream>,
        files: &dyn Files,
    ) -> Result<Self, Diagnostic> {
        let (actions, costs) = lowering.into_findings();
        let kind = match automaton {
            Automaton::Lexer(..) => ItemKind::Lexer,
            _ => ItemKind::Transducer,
        };
        let actions = action_type.map(|ty| Actions {
            ty,
            values: actions,
        });
        Ok(Self {
            corpus: corpus(options, files)?,
            automaton,
            about: About {
                head: head.clone(),
                options: options.clone(),
                kind,
                actions,
                costs,
            },
        })
    }

    pub fn name(&self) -> String {
        self.about.head.name.to_string()
    }

    /// The options that planning will use.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.about.options
    }

    pub fn options(&self) -> &Options {
        &self.about.options
    }

    pub fn head(&self) -> &Head {
        &self.about.head
    }

    /// Names this static as the place of a mistake that has none yet.
    pub fn blame(&self, error: Diagnostic) -> Diagnostic {
        blamed(error, &self.about.head)
    }

    pub fn is_map(&self) -> bool {
        matches!(self.about.kind, ItemKind::Map | ItemKind::ScalarMap)
    }
}

fn corpus(options: &Options, files: &dyn Files) -> Result<Option<Corpus>, Diagnostic> {
    options
        .profile
        .as_ref()
        .map(|file| Corpus::load(file, options, files).map_err(file.blame()))
        .transpose()
}

fn action_type(
    item: &Static,
    declared: Option<&TokenStream>,
    first_action: Option<&fst_base::diagnostic::Span>,
) -> Result<Option<TokenStream>, Diagnostic> {
    match (declared, first_action) {
        (Some(ty), _) => Ok(Some(ty.clone())),
        (None, Some(action)) => Err(Diagnostic::new(format!(
            "`{}` has actions, but no type for them",
            item.head.name
        ))
        .at(action)
        .help("declare it as `Transducer<A>`, where `A` is the type of this constant")),
        (None, None) if item.options.inr.actions.is_empty() => Ok(None),
        (None, None) => Ok(Some(quote!(&'static ::core::primitive::str))),
    }
}

fn blamed(error: Diagnostic, head: &Head) -> Diagnostic {
    error
        .blame_definition(&head.name.to_string())
        .or_at(&head.span)
}
