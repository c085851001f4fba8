//! The plan of a whole relation: its choices, and the parts of each.

use fst_automata::relation::tree::{self, Kind, Operator};
use fst_base::diagnostic::Diagnostic;
use fst_base::options::Options;
use fst_runtime::__private::relation as rt;

use super::Automaton;
use crate::plan::{scanner, tree as function};
use crate::profile::{self, corpus::Corpus};

pub struct Plan {
    pub choices: Vec<Choice>,
}

pub struct Choice {
    pub automaton: Automaton,
    pub tree: Option<Part>,
}

pub struct Part {
    pub label: String,
    pub tables: Tables,
    pub operands: Vec<Part>,
}

pub enum Tables {
    Automaton(Box<Automaton>),
    /// With the acceptor of its inputs.
    Function(Box<function::Plan>, Box<Automaton>),
    Rules(Box<scanner::Plan>),
    Operator(Operator),
}

pub fn plan(
    choices: Vec<tree::Choice>,
    corpus: Option<&Corpus>,
    options: &Options,
) -> Result<Plan, Diagnostic> {
    let (mut planned, planner) = (Vec::new(), Planner { corpus, options });
    for tree::Choice { automaton, tree } in choices {
        planned.push(Choice {
            automaton: planner.automaton(automaton)?,
            tree: tree.map(|root| planner.part(root)).transpose()?,
        });
    }
    Ok(Plan { choices: planned })
}

struct Planner<'a> {
    corpus: Option<&'a Corpus>,
    options: &'a Options,
}

impl Planner<'_> {
    fn automaton(
        &self,
        relation: fst_automata::relation::Relation,
    ) -> Result<Automaton, Diagnostic> {
        let traffic = profile::relation::traffic(&relation, self.corpus);
        super::automaton(relation, traffic, self.options)
    }

    fn part(
        &self,
        tree::Part {
            label,
            kind,
            operands,
        }: tree::Part,
    ) -> Result<Part, Diagnostic> {
        // `strategy` changes nothing in a relation.
        let options = &Options {
            strategy: Default::default(),
            ..self.options.clone()
        };
        let tables = match kind {
            Kind::Automaton(relation) => Tables::Automaton(self.automaton(*relation)?.into()),
            Kind::Function(machine, domain) => {
                let function = function::plan(&machine, self.corpus, options)?;
                Tables::Function(function.into(), self.automaton(*domain)?.into())
            }
            Kind::Rules(rules) => {
                Tables::Rules(scanner::plan(&rules, self.corpus, options)?.into())
            }
            Kind::Operator(operator) => Tables::Operator(operator),
        };
        let operands = operands.into_iter().map(|operand| self.part(operand));
        Ok(Part {
            label,
            tables,
            operands: operands.collect::<Result<_, _>>()?,
        })
    }
}

impl Plan {
    /// Every automaton that has weights or outputs of its own.
    pub fn automata(&self) -> Vec<&Automaton> {
        self.choices.iter().flat_map(Choice::automata).collect()
    }

    /// The tables of a choice, without what they refer to.
    pub fn view(&self, choice: usize, tables: [&'static [u8]; 5]) -> rt::Tables {
        let Choice { automaton, tree } = &self.choices[choice];
        let mut view = automaton.view(tables);
        view.keeps_text |= tree.is_some() || choice + 1 < self.choices.len();
        view.is_weighted = self
            .automata()
            .iter()
            .any(|it| it.view([&[]; 5]).is_weighted);
        for part in self.choices[choice].automata() {
            view.weight_unit = view.weight_unit.max(part.relation.weight_unit);
        }
        view
    }

    /// What was chosen, in a few words.
    pub fn form(&self) -> String {
        let form = |choice: &Choice| match choice.tree {
            None => choice.automaton.form(),
            Some(_) => "a tree of parts".into(),
        };
        Vec::from_iter(self.choices.iter().map(form)).join(", or else ")
    }

    /// The relation, ready to run. Like a static's, its tables are never freed.
    #[inline]
    pub fn load(&self) -> fst_runtime::DynRelation {
        let mut otherwise = None;
        for (number, choice) in self.choices.iter().enumerate().rev() {
            let tree = choice.tree.as_ref().map(|root| rt::Tree {
                root: root.load(),
                lattice: rt::lattice,
            });
            otherwise = Some(leaked(rt::Tables {
                tree: tree.map(leaked),
                otherwise,
                ..self.view(number, choice.automaton.leaked_tables())
            }));
        }
        rt::load(otherwise.expect("there is a choice"))
    }
}

impl Choice {
    fn automata(&self) -> Vec<&Automaton> {
        let Some(root) = &self.tree else {
            return vec![&self.automaton];
        };
        let (mut pending, mut automata) = (vec![root], Vec::new());
        while let Some(part) = pending.pop() {
            pending.extend(&part.operands);
            if let Tables::Automaton(automaton) = &part.tables {
                automata.push(&**automaton);
            }
        }
        automata
    }
}

impl Part {
    #[inline]
    fn load(&self) -> rt::Part {
        let operands: &[_] = Vec::from_iter(self.operands.iter().map(Self::load)).leak();
        let tables = |automaton: &Automaton| leaked(automaton.view(automaton.leaked_tables()));
        match &self.tables {
            Tables::Automaton(automaton) => rt::Part::Automaton(tables(automaton)),
            Tables::Function(plan, domain) => {
                let function = leaked(plan.clone()).load::<()>(&[]).expect("it has tables");
                let apply =
                    move |text: &[u8], output: &mut _| function.apply_into(text, output).is_ok();
                rt::Part::Function(tables(domain), leaked(apply))
            }
            Tables::Rules(plan) => {
                let scanner = leaked(plan.clone()).load();
                rt::Part::Rules(
                    leaked(move |text: &[u8]| rt::lexer::locate(&scanner, text)),
                    operands,
                )
            }
            Tables::Operator(Operator::Pipeline) => rt::Part::Pipeline(operands),
            Tables::Operator(Operator::Union) => rt::Part::Union(operands),
            Tables::Operator(Operator::Concat) => rt::Part::Concat(operands),
            &Tables::Operator(Operator::Repeat(min, max)) => {
                rt::Part::Repeat(&operands[0], min, max)
            }
        }
    }
}

impl Automaton {
    #[inline]
    fn leaked_tables(&self) -> [&'static [u8]; 5] {
        self.tables().map(|table| &*table.to_vec().leak())
    }
}

fn leaked<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}
