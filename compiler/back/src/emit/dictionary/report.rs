//! What `fstc explain` says about a set or a map.

use fst_automata::StateId;
use fst_base::collections::OrderedMap;
use fst_base::diagnostic::quoted;
use fst_base::sort::Arrange;

use super::code::Functions;
use crate::plan::dictionary::code::{Code, MISS, Test};
use crate::plan::dictionary::formats::Format;
use crate::plan::dictionary::profiled::Profiled;
use crate::plan::dictionary::table::Layout;
use crate::plan::dictionary::{Exact, Plan};
use crate::report;
use crate::report::{Pass, Report};

/// Describes the exact look-ups. The sizes leave out values, and what only other queries link.
pub fn report(plan: &Plan, most_states: usize) -> Report {
    let (profiled, code) = match &plan.exact {
        Exact::Code(code) => (&plan.bytes, Some(code)),
        _ => (plan.in_table(), None),
    };
    Report {
        layout: plan.form(),
        passes: vec![Reporter::new(plan, profiled, code).pass(most_states)],
        code_bytes: plan.price.code_bytes as usize,
        table_bytes: plan.price.table_bytes,
        expected_cycles: plan.price.cycles,
        cost_unit: "look-up",
        tree: Vec::new(),
    }
}

const CODE: &str = "code";
const CHAIN_IN_CODE: &str = "chain in code";

struct Reporter<'a> {
    profiled: &'a Profiled,
    code: Option<(&'a Code, Functions<'a>)>,
    /// By state.
    formats: Vec<&'static str>,
    all_visits: f64,
}

impl<'a> Reporter<'a> {
    fn new(plan: &'a Plan, profiled: &'a Profiled, code: Option<&'a Code>) -> Self {
        let automaton = &profiled.automaton;
        let mut formats = match &plan.table.layout {
            Layout::States(states) if plan.price.table_bytes > 0 => {
                states.formats.iter().map(|format| format.name()).collect()
            }
            _ => vec![Format::Direct.name(); automaton.state_count()],
        };
        for function in code.map_or(&[][..], |code| &code.functions) {
            let state = function.state;
            formats[state.index()] = CODE;
            if let Test::Chain(_) = function.test {
                formats[state.index()] = CHAIN_IN_CODE;
                let mut inside = automaton.arcs(state)[0].target;
                while inside != function.links[0].target {
                    formats[inside.index()] = Format::Absent.name();
                    inside = automaton.arcs(inside)[0].target;
                }
            }
        }
        let code = code.map(|code| (code, Functions::new(plan, code)));
        Self {
            profiled,
            code,
            formats,
            all_visits: profiled.traffic.visits.iter().sum(),
        }
    }

    fn pass(&self, most_states: usize) -> Pass {
        let automaton = &self.profiled.automaton;
        let mut counts = OrderedMap::new();
        for &format in &self.formats {
            *counts.get_or_insert(format, 0) += 1;
        }
        let is_shown = |state: &StateId| self.formats[state.index()] != Format::Absent.name();
        let mut busiest = Vec::from_iter(automaton.states().filter(is_shown));
        busiest.arrange_by(|&a, &b| self.profiled.visits(b).total_cmp(&self.profiled.visits(a)));
        busiest.truncate(most_states);
        Pass {
            name: "keys".into(),
            state_count: automaton.state_count(),
            arc_count: automaton.all_arcs().len(),
            formats: counts
                .iter()
                .map(|(&format, &count)| (format, count))
                .collect(),
            states: busiest.into_iter().map(|state| self.state(state)).collect(),
        }
    }

    fn state(&self, state: StateId) -> report::State {
        let function = self
            .code
            .as_ref()
            .and_then(|(code, _)| code.function(state));
        let search = function.and_then(|function| match &function.test {
            Test::Search(search) => Some(search.explain(|outcome| match outcome {
                MISS => "miss".into(),
                link => format!("state {}", function.links[link as usize].target.0),
            })),
            _ => None,
        });
        report::State {
            number: state.0,
            is_start: state == StateId::START,
            accepting: self.profiled.automaton.is_accepting(state),
            traffic: self.profiled.visits(state) / self.all_visits,
            format: self.formats[state.index()],
            arcs: self.arcs(state),
            search,
            code: self
                .code
                .as_ref()
                .and_then(|(_, functions)| functions.function(state)),
        }
    }

    fn arcs(&self, state: StateId) -> Vec<report::Arc> {
        let describe = |text: &[u8], target: StateId, traffic: f64| report::Arc {
            input: quoted(text),
            output: String::new(),
            target: target.0,
            traffic: traffic / self.all_visits,
        };
        if [CHAIN_IN_CODE, Format::Chain.name()].contains(&self.formats[state.index()]) {
            let chain = self.profiled.chain(state);
            return vec![describe(&chain.text, chain.target, chain.traffic)];
        }
        let arcs = self.profiled.arcs(state).map(|(arc, traffic)| {
            let mut text = Vec::new();
            self.profiled.push_label(arc.label, &mut text);
            describe(&text, arc.target, traffic)
        });
        arcs.collect()
    }
}
