//! Runs the stages in order, for the macro, the builders and `fstc` alike.
//!
//! A static is first [`Built`], when its minimal machine exists, and then [`Planned`], when it can
//! be run, explained or written as Rust.

mod expand;
mod load;
mod rust_file;

use proc_macro2::TokenStream;
use quote::quote;

pub use expand::expand;
pub use load::{check_source, each, import_for, load, no_static, read_grammar};
pub use rust_file::RustFile;

use crate::automata::{dictionary::Dictionary, machine::Machine};
use crate::diagnostic::Diagnostic;
use crate::emit::item::{Item, ItemKind};
use crate::emit::transducer::Actions;
use crate::explain::report::Report;
use crate::files::Files;
use crate::options::Options;
use crate::profile::corpus::Corpus;
use crate::syntax::entries::{Entries, ValueType};
use crate::syntax::grammar::{Body, DefinitionCost, Kind, Lowering, Realized, Static};
use crate::syntax::head::Head;
use crate::syntax::values::with_static_lifetimes;
use crate::{emit, plan, profile};

pub struct Built {
    about: About,
    corpus: Option<Corpus>,
    automaton: Automaton,
}

pub struct Planned {
    about: About,
    pub plan: Plan,
}

/// What stays the same from stage to stage.
struct About {
    head: Head,
    options: Options,
    kind: ItemKind,
    actions: Option<Actions>,
    costs: Vec<DefinitionCost>,
}

enum Automaton {
    Dictionary(Box<Dictionary>),
    Transducer(Machine),
}

pub enum Plan {
    Dictionary(Box<plan::dictionary::Plan>),
    Transducer(Box<plan::transducer::Plan>),
}

impl Built {
    pub(crate) fn from_static(item: &Static, files: &dyn Files) -> Result<Self, Diagnostic> {
        let Static {
            head,
            options,
            kind,
            body,
        } = item;
        let mut lowering = Lowering::new(options, files);
        let built = match (kind, body) {
            (Kind::Set, Body::Expr(expr)) => lowering
                .keys(expr)
                .and_then(|keys| Self::dictionary(head, options, &keys, None, files)),
            (Kind::Transducer { action }, Body::Expr(expr)) => {
                let ty = action_type(item, action.as_ref(), expr.action.as_ref())?;
                lowering
                    .machine(expr)
                    .and_then(|realized| Self::transducer(head, options, realized, ty, files))
            }
            _ => lowering
                .map(body, kind.value_type())
                .and_then(|(entries, values)| {
                    Self::dictionary(head, options, &entries, Some(&values), files)
                }),
        };
        built.map_err(|error| blamed(error, head))
    }

    /// A set if there are no `values`.
    pub(crate) fn dictionary(
        head: &Head,
        options: &Options,
        entries: &Entries,
        values: Option<&ValueType>,
        files: &dyn Files,
    ) -> Result<Self, Diagnostic> {
        let kind = if values.is_some() {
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

    fn transducer(
        head: &Head,
        options: &Options,
        realized: Realized,
        action_type: Option<TokenStream>,
        files: &dyn Files,
    ) -> Result<Self, Diagnostic> {
        let Realized {
            machine,
            actions,
            costs,
        } = realized;
        let actions = action_type.map(|ty| Actions {
            ty,
            values: actions,
        });
        Ok(Self {
            corpus: corpus(options, files)?,
            automaton: Automaton::Transducer(machine),
            about: About {
                head: head.clone(),
                options: options.clone(),
                kind: ItemKind::Transducer,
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

    pub fn is_map(&self) -> bool {
        self.about.kind == ItemKind::Map
    }

    pub fn plan(self) -> Result<Planned, Diagnostic> {
        let Self {
            about,
            corpus,
            automaton,
        } = self;
        let plan = match automaton {
            Automaton::Dictionary(dictionary) => {
                let traffic = profile::dictionary::traffic(&dictionary, corpus.as_ref());
                plan::dictionary::plan(*dictionary, &traffic, &about.options)
                    .map(Box::new)
                    .map(Plan::Dictionary)
            }
            Automaton::Transducer(machine) => {
                let traffic = profile::transducer::traffic(&machine, corpus.as_ref());
                plan::transducer::plan(machine, &traffic, &about.options)
                    .map(Box::new)
                    .map(Plan::Transducer)
            }
        };
        Ok(Planned {
            plan: plan.map_err(|error| blamed(error, &about.head))?,
            about,
        })
    }

    /// The bytes of a paged dictionary.
    pub fn paged(&self, block_size: usize) -> Result<Vec<u8>, Diagnostic> {
        let bytes = match &self.automaton {
            Automaton::Dictionary(dictionary) => plan::paged::write(
                dictionary,
                self.corpus.as_ref(),
                block_size,
                &self.about.options,
            ),
            Automaton::Transducer(_) => Err(Diagnostic::new(
                "only a set or a map can be paged, and this is a transducer",
            )),
        };
        bytes.map_err(|error| blamed(error, &self.about.head))
    }

    /// The machine in the AT&T text format.
    pub fn att(&self) -> Result<String, Diagnostic> {
        let text = match &self.automaton {
            Automaton::Transducer(machine) => emit::att::export(machine),
            Automaton::Dictionary(_) => Err(Diagnostic::new(
                "only a transducer can be written as AT&T",
            )
            .help(
                "declare one that reads the list: `static T: Transducer = words(\"list.txt\");`",
            )),
        };
        text.map_err(|error| blamed(error, &self.about.head))
    }
}

impl Planned {
    pub fn name(&self) -> String {
        self.about.head.name.to_string()
    }

    /// What the definitions of a grammar took to build, the most expensive first.
    pub fn costs(&self) -> &[DefinitionCost] {
        &self.about.costs
    }

    /// The Rust expression of each action, in the order that the machine numbers them.
    pub fn actions(&self) -> impl Iterator<Item = String> {
        let values = self
            .about
            .actions
            .iter()
            .flat_map(|actions| &actions.values);
        values.map(TokenStream::to_string)
    }

    /// Describes the machine, and in detail its `most_states` busiest states.
    pub fn report(&self, most_states: usize) -> Report {
        match &self.plan {
            Plan::Dictionary(plan) => emit::dictionary::report(plan, most_states),
            Plan::Transducer(plan) => emit::transducer::report(plan, most_states),
        }
    }

    /// The static and its code, and the table files that they name.
    fn rust(&self, file_stem: Option<String>) -> (TokenStream, Vec<(String, Vec<u8>)>) {
        let About {
            head,
            options,
            kind,
            actions,
            ..
        } = &self.about;
        let item = Item {
            head,
            kind: *kind,
            runtime_path: options.runtime_path.as_ref(),
        };
        let mut target = item.target(file_stem);
        let generated = match &self.plan {
            Plan::Dictionary(plan) => emit::dictionary::generate(plan, &mut target),
            Plan::Transducer(plan) => {
                emit::transducer::generate(plan, actions.as_ref(), &mut target)
            }
        };
        (item.declare(generated), target.into_files())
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
    first_action: Option<&crate::diagnostic::Span>,
) -> Result<Option<TokenStream>, Diagnostic> {
    match (declared, first_action) {
        (Some(ty), _) => Ok(Some(with_static_lifetimes(ty))),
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
