//! The tables and the code of a scanner.
//!
//! Every state is in the tables, as a row or as a list. The busy states of the rules are code too,
//! if that is quicker.

mod alphabet;
mod automata;
mod backward;
pub mod code;
mod grams;
mod keywords;
mod outputs;
mod required;
mod shortcuts;
mod splitters;
pub mod starts;

use std::rc::Rc;

use fst_automata::scanner::{NONE, Scanner};
use fst_base::diagnostic::Diagnostic;
use fst_base::options::{Layout, Options, SearchMethod, StateFormat, Strategy};
use fst_runtime::__private::scanner as rt;

use self::automata::Automata;
pub use self::outputs::Outputs;
use self::{code::Code, keywords::Keywords, starts::Starts};
use super::dictionary::{self, packed::PackedVec, table};
use crate::profile::{self, corpus::Corpus, scanner::Traffic};

#[derive(Clone, Debug)]
pub struct Plan {
    pub scanner: Rc<Scanner>,
    pub traffic: Traffic,
    pub automata: Automata,
    pub code: Code,
    pub dictionaries: Vec<Keys>,
    pub starts: Starts,
    keywords: Option<Keywords>,
    outputs: Outputs,
}

/// A rule that is a dictionary.
#[derive(Clone, Debug)]
pub struct Keys {
    pub plan: dictionary::Plan,
    rule: u32,
    values: PackedVec,
}

pub fn plan(
    scanner: &Rc<Scanner>,
    corpus: Option<&Corpus>,
    options: &Options,
) -> Result<Plan, Diagnostic> {
    let traffic = profile::scanner::traffic(scanner, corpus);
    let mut outputs = Outputs::of_scanner(scanner, options)?;
    let mut dictionaries = Vec::new();
    for (rule, dictionary) in &scanner.rules.dictionaries {
        // Only the table is used. A double array stops exactly where a chunk of a stream does.
        let mut options = Options {
            ignore_case: dictionary.case != rt::dictionary::Case::Exact,
            strategy: Strategy::Table,
            state_format: StateFormat::Auto,
            ..options.clone()
        };
        options.experiments.layout = Layout::DoubleArray;
        options.experiments.search = SearchMethod::Optimal;
        let traffic = profile::dictionary::traffic(dictionary, corpus);
        dictionaries.push(Keys {
            values: PackedVec::new(&outputs.add_values(dictionary)),
            plan: dictionary::plan(dictionary.clone(), &traffic, &options)?,
            rule: *rule,
        });
    }
    let automata = Automata::new(scanner, &outputs.tags, &traffic, options);
    Ok(Plan {
        code: Code::new(scanner, &traffic, options)?,
        starts: Starts::of_scanner(scanner, &automata.resets),
        keywords: (scanner.keywords.as_ref()).map(|it| Keywords::new(it, &outputs.tags)),
        scanner: Rc::clone(scanner),
        traffic,
        automata,
        dictionaries,
        outputs,
    })
}

impl Plan {
    pub fn tables(&self) -> rt::Tables<'_> {
        rt::Tables {
            automata: self.automata.view(),
            start: self.automata.of_thread(self.scanner.matchers.thread_at(0)),
            left: self.automata.left(),
            keywords: self.keywords.as_ref().map(Keywords::view),
            starts: self.starts.view(),
            outputs: self.outputs.view(),
            // One more than can stay apart, for the rules and again for their right contexts.
            trails: match self.scanner.trails {
                0 => 0,
                apart => 2 * (apart + 1),
            },
            splits_characters: self.scanner.rules.splits_characters,
        }
    }

    pub fn keys(&self) -> Vec<rt::Keys<'_>> {
        let mut all = Vec::new();
        for Keys { plan, rule, values } in &self.dictionaries {
            let table::Layout::DoubleArray(array) = &plan.table.layout else {
                unreachable!("no other layout was allowed")
            };
            all.push(rt::Keys {
                walker: array.view(&plan.table.alphabet),
                case: plan.case,
                tag: self.outputs.tags[*rule as usize],
                context: match self.scanner.matchers.right_of(*rule) {
                    NONE => rt::layout::DEAD,
                    state => self.automata.of_right(state),
                },
                values: values.view(),
            });
        }
        all
    }

    /// The tables, ready to run without rustc.
    pub fn load(&self) -> rt::Loaded<'_> {
        rt::Loaded {
            tables: self.tables(),
            dictionaries: self.keys(),
        }
    }

    /// The matches in `text`, for a scanner that only locates them.
    pub fn matches(&self, text: &[u8]) -> fst_runtime::__private::lexer::Located {
        fst_runtime::__private::lexer::locate(&self.load(), text)
    }

    /// What was chosen, in a few words.
    pub fn form(&self) -> String {
        let states = self.scanner.matchers.threads.len() - 1;
        let keys: usize = self.dictionaries.iter().map(|it| it.plan.keys.len()).sum();
        match (keys, self.code.nodes.len()) {
            (0, code) => format!("a scanner of {states} states, {code} of them as code"),
            _ => format!("a scanner for {keys} keys"),
        }
    }
}

fn push_word(table: &mut Vec<u8>, word: u32) {
    table.extend_from_slice(&word.to_le_bytes());
}
