//! The back end's part: from a built machine to its plan, and from that to Rust.

use fst_back::emit::item::Item;
use fst_back::{emit, plan, profile};
use fst_base::diagnostic::Diagnostic;
use fst_base::options::Options;
use fst_front::lower::DefinitionCost;
use proc_macro2::TokenStream;

use crate::{About, Automaton, Built, blamed};

pub struct Planned {
    about: About,
    pub plan: Plan,
}

pub enum Plan {
    Dictionary(Box<plan::dictionary::Plan>),
    Transducer(Box<plan::tree::Plan>),
    Relation(Box<plan::relation::Plan>),
    Lexer(Box<plan::scanner::Plan>, emit::scanner::Values),
}

impl Built {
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
            Automaton::Relation(choices) => {
                plan::relation::plan(choices, corpus.as_ref(), &about.options)
                    .map(Box::new)
                    .map(Plan::Relation)
            }
            Automaton::Transducer(machine) => {
                plan::tree::plan(&machine, corpus.as_ref(), &about.options)
                    .map(Box::new)
                    .map(Plan::Transducer)
            }
            Automaton::Lexer(scanner, values) => {
                plan::scanner::plan(&scanner, corpus.as_ref(), &about.options)
                    .map(|plan| Plan::Lexer(Box::new(plan), values))
            }
        };
        Ok(Planned {
            plan: plan.map_err(|error| blamed(error, &about.head))?,
            about,
        })
    }
}

impl Planned {
    pub fn name(&self) -> String {
        self.about.head.name.to_string()
    }

    pub fn options(&self) -> &Options {
        &self.about.options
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
    #[cfg(feature = "report")]
    pub fn report(&self, most_states: usize) -> fst_back::report::Report {
        match &self.plan {
            Plan::Dictionary(plan) => emit::dictionary::report(plan, most_states),
            Plan::Relation(plan) => emit::relation::report(plan, most_states),
            Plan::Transducer(plan) => emit::tree_report::report(plan, most_states),
            Plan::Lexer(plan, _) => emit::scanner::report(plan, most_states),
        }
    }

    /// What the static is, and which form was chosen for it.
    pub fn summary(&self) -> String {
        let (kind, form) = match &self.plan {
            Plan::Dictionary(plan) => {
                let kind = if plan.values.is_some() { "map" } else { "set" };
                (format!("{kind} (keys: {})", plan.key_count()), plan.form())
            }
            Plan::Transducer(plan) => ("transducer".into(), plan.form()),
            Plan::Relation(plan) => ("relation".into(), plan.form()),
            Plan::Lexer(plan, _) => ("lexer".into(), plan.form()),
        };
        format!("`{}` is a {kind}. Its form: {form}.", self.name())
    }

    /// The static and its code, and the table files that they name.
    pub fn rust(&self, file_stem: Option<String>) -> (TokenStream, Vec<(String, Vec<u8>)>) {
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
        let mut generated = match &self.plan {
            Plan::Dictionary(plan) => emit::dictionary::generate(plan, &mut target),
            Plan::Relation(plan) => emit::relation::generate(plan, &mut target),
            Plan::Transducer(plan) => {
                emit::transducer::generate(plan, actions.as_ref(), &mut target)
            }
            Plan::Lexer(plan, values) => emit::scanner::lexer(plan, values, &mut target),
        };
        generated.module.extend(target.take_tables());
        (item.declare(generated), target.into_files())
    }
}
