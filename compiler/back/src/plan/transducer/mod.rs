//! Gives each state of a transducer a number and a format.
//!
//! Every state has a packed record. Busy states get a dense row too, or code, or both; the runtime
//! uses the fastest form that a state has.

mod bulk;
mod choice;
pub mod code;
mod dense;
mod packed;
mod rows;
mod runs;
mod shape;
#[cfg(test)]
mod tests;

use fst_automata::StateId;
use fst_automata::machine::{OutputId, Piece, Sequential, Stage, Transition};
use fst_automata::passes::{Role, find, passes};
use fst_base::diagnostic::Diagnostic;
use fst_base::options::{Options, SearchMethod, Strategy};
use fst_base::sort::Arrange;
use fst_runtime::__private::transducer as rt;

pub use self::packed::{PackedDomain, take_text};
pub use self::runs::{Effect, Run};

use self::bulk::Bulk;
use self::choice::{Facts, code_budget};
use self::code::Code;
use self::dense::Dense;
use self::packed::{LONGEST_LIST, PackedTables, Record};
use self::rows::Rows;
use self::shape::{Outcome, Shape};
use super::cost::Weights;
use super::order::order;
use crate::profile::transducer::PassTraffic;

/// The limits of `Strategy::Code`, over all passes. They keep rustc within about a minute.
const MOST_CODE_STATES: usize = 4_000;
const MOST_CODE_BRANCHES: usize = 16_000;

#[derive(Clone, Debug)]
pub struct PassPlan {
    pub role: Role,
    pub automaton: Sequential,
    pub traffic: PassTraffic,
    pub numbering: Numbering,
    pub code: Code,
    /// For each state, its format where it is not code.
    pub table_formats: Vec<&'static str>,
    /// For each byte that the pass reads of a long input.
    pub cycles: f64,
    packed: PackedTables,
    dense: Option<Dense>,
    bulk: Option<Bulk>,
    restarts_at_line_ends: bool,
    lookahead: Option<rt::Lookahead>,
}

/// Plans the passes of one machine, which share its budget for code.
pub struct Planner<'a> {
    options: &'a Options,
    code_budget: usize,
    /// Of the passes so far, under `Strategy::Code`.
    states: usize,
    branches: usize,
}

impl<'a> Planner<'a> {
    pub fn new(pass_count: usize, options: &'a Options) -> Self {
        Self {
            options,
            code_budget: code_budget(options.optimize) / pass_count.max(1),
            states: 0,
            branches: 0,
        }
    }

    pub fn plan(
        &mut self,
        stage: &Stage,
        traffic: &[PassTraffic],
    ) -> Result<Vec<PassPlan>, Diagnostic> {
        let (passes, mut plans) = (passes(stage), Vec::new());
        for (pass, traffic) in passes.iter().zip(traffic) {
            let subject = Subject::new(&pass.automaton, pass.role, traffic, self.options);
            let shapes = shape::shapes(&subject);
            if self.options.strategy == Strategy::Code {
                self.check_code_limits(&subject, &shapes)?;
            }
            plans.push(plan_pass(&subject, &shapes, self.code_budget));
        }
        Ok(plans)
    }

    fn check_code_limits(&mut self, subject: &Subject, shapes: &[Shape]) -> Result<(), Diagnostic> {
        let (states, mut branches) = (self.states + shapes.len(), self.branches);
        for shape in shapes {
            for outcome in shape
                .listed
                .iter()
                .map(|arc| arc.outcome)
                .chain([shape.otherwise])
            {
                branches += 1;
                if let Outcome::Step { output, .. } = outcome {
                    let pieces = subject.automaton.output(output).iter();
                    branches += pieces
                        .filter(|piece| matches!(piece, Piece::Action { .. }))
                        .count();
                }
            }
        }
        (self.states, self.branches) = (states, branches);
        if states <= MOST_CODE_STATES && branches <= MOST_CODE_BRANCHES {
            return Ok(());
        }
        let message = format!(
            "this transducer is too large for the strategy `code`: it has {states} states with \
         {branches} branches, and the limits are {MOST_CODE_STATES} and {MOST_CODE_BRANCHES}"
        );
        Err(Diagnostic::new(message)
            .help("the strategy `auto` emits the busiest states as code, and the others as tables"))
    }
}

fn plan_pass(subject: &Subject, shapes: &[Shape], code_budget: usize) -> PassPlan {
    let only_code = subject.options.strategy == Strategy::Code;
    let runs = Vec::from_iter(subject.states().map(|state| Run::of(subject, state)));
    let rows = if only_code || subject.only_lists() {
        None
    } else {
        Rows::choose(subject)
    };
    let facts = Facts {
        subject,
        shapes,
        runs: &runs,
        rows: rows.as_ref(),
    };
    let mut choice = facts.choose(code_budget);
    let bulk = Bulk::choose(&facts, &mut choice);
    // A loop that takes every byte by itself leaves nothing to a table.
    let rows = facts
        .rows
        .filter(|_| !bulk.as_ref().is_some_and(|bulk| bulk.is_complete));
    let facts = Facts { rows, ..facts };
    let bulk_state = bulk.as_ref().map(|bulk| bulk.state);
    let mut code = Code::new(&facts, &choice.is_hot_code, only_code || choice.is_all_code);
    let numbering = Numbering::new(&facts, &code, bulk_state);
    code.hot.arrange_by_key(|node| numbering.of(node.state));
    code.cold.arrange_by_key(|node| numbering.of(node.state));

    let no_arcs = Shape {
        listed: Vec::new(),
        otherwise: Outcome::Reject,
    };
    let packed = PackedTables::new(subject, &numbering, |state| Record {
        shape: if only_code {
            &no_arcs
        } else {
            &shapes[state.index()]
        },
        run: facts
            .table_run(state)
            .filter(|_| !only_code && bulk_state != Some(state)),
    });
    PassPlan {
        role: subject.role,
        automaton: subject.automaton.clone(),
        traffic: subject.traffic.clone(),
        table_formats: subject
            .states()
            .map(|state| table_format(&facts, state, bulk_state))
            .collect(),
        cycles: choice.cycles,
        packed,
        bulk,
        restarts_at_line_ends: restarts_at_line_ends(subject),
        dense: rows.map(|rows| Dense::new(subject, rows, &numbering, choice.lanes)),
        lookahead: lookahead(subject),
        numbering,
        code,
    }
}

fn table_format(facts: &Facts, state: StateId, bulk_state: Option<StateId>) -> &'static str {
    if bulk_state == Some(state) {
        "bulk loop"
    } else if facts.table_run(state).is_some() {
        "table with vector search"
    } else if facts.has_row(state) {
        "direct table"
    } else if facts.shapes[state.index()].listed.len() > LONGEST_LIST {
        "binary search"
    } else {
        "list by frequency"
    }
}

fn lookahead(subject: &Subject) -> Option<rt::Lookahead> {
    let Role::Lookahead { label_width } = subject.role else {
        return None;
    };
    // A barrier leads every state that reads it to where it leads the start state.
    let mut barriers = Vec::new();
    for transition in subject.transitions(StateId::START) {
        let bytes = transition.input.first..=transition.input.last;
        barriers.extend(bytes.map(|byte| (byte, transition.target)));
    }
    for state in subject.states() {
        let mut rest = subject.transitions(state);
        barriers.retain(|&(byte, target)| {
            while let [passed, behind @ ..] = rest
                && passed.input.last < byte
            {
                rest = behind;
            }
            !matches!(rest, [next, ..] if next.input.first <= byte && next.target.0 != target.0)
        });
    }
    let barriers = Vec::from_iter(barriers.iter().map(|&(byte, _)| (byte as u8, byte as u8)));
    Some(rt::Lookahead {
        label_width: label_width as u8,
        barriers: rt::ByteSet::new(&barriers),
    })
}

/// Whether in every state `\r` and `\n` do what the end of the input does, are copied, and lead to a
/// start state that adds nothing to an empty line.
fn restarts_at_line_ends(subject: &Subject) -> bool {
    let automaton = subject.automaton;
    let restarts = |state: StateId, byte: u8| {
        let transitions = subject.transitions(state);
        match (find(transitions, byte), automaton.states[state.index()].end) {
            (Some(found), Some(end)) => {
                let output = with_copies_as(automaton.output(transitions[found].output), byte);
                transitions[found].target == StateId::START
                    && output.split_last() == Some((&Piece::Byte(byte), automaton.output(end)))
            }
            (found, end) => found.is_none() && end.is_none(),
        }
    };
    automaton.initial == OutputId::EMPTY
        && automaton.states[0].end == Some(OutputId::EMPTY)
        && subject
            .states()
            .all(|state| restarts(state, b'\n') && restarts(state, b'\r'))
}

/// `pieces` as they are written on reading `byte`.
pub fn with_copies_as(pieces: &[Piece], byte: u8) -> Vec<Piece> {
    let literal = |&piece| {
        if matches!(piece, Piece::Copy) {
            Piece::Byte(byte)
        } else {
            piece
        }
    };
    pieces.iter().map(literal).collect()
}

/// The pass that is being planned.
pub struct Subject<'a> {
    automaton: &'a Sequential,
    role: Role,
    traffic: &'a PassTraffic,
    options: &'a Options,
    weights: Weights,
    /// Every state, the busiest first.
    busiest: Vec<StateId>,
}

impl<'a> Subject<'a> {
    fn new(
        automaton: &'a Sequential,
        role: Role,
        traffic: &'a PassTraffic,
        options: &'a Options,
    ) -> Self {
        Self {
            automaton,
            role,
            traffic,
            options,
            weights: Weights::of(options.optimize),
            busiest: traffic.busiest(),
        }
    }

    /// The baseline of the paper on formats: every state is a list in byte order.
    fn only_lists(&self) -> bool {
        self.options.experiments.search == SearchMethod::Linear
    }

    fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.automaton.states.len()).map(StateId::new)
    }

    /// The states with any traffic, the busiest first.
    fn visited(&self) -> impl Iterator<Item = StateId> {
        self.busiest
            .iter()
            .copied()
            .take_while(|&state| self.visits(state) > 0.0)
    }

    fn is_reached(&self, state: StateId) -> bool {
        self.visits(state) + self.traffic.ends[state.index()] > 0.0
    }

    fn visits(&self, state: StateId) -> f64 {
        self.traffic.visits[state.index()]
    }

    fn transitions(&self, state: StateId) -> &'a [Transition] {
        &self.automaton.states[state.index()].transitions
    }

    fn transitions_with_traffic(&self, state: StateId) -> (&'a [Transition], &'a [f64]) {
        (self.transitions(state), self.traffic.transitions(state))
    }
}

/// The runtime's numbers for the states. Those of one kind lie together, each kind depth first by
/// traffic.
#[derive(Clone, Debug)]
pub struct Numbering {
    /// The state with each number.
    states: Vec<StateId>,
    numbers: Vec<u32>,
    plain_states: u32,
    first_code_state: u32,
    dense_states: u32,
    fast_states: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    PlainRow,
    RowAndRun,
    RowAndCode,
    HotCode,
    Other,
}

impl Numbering {
    fn new(facts: &Facts, code: &Code, bulk_state: Option<StateId>) -> Self {
        let subject = facts.subject;
        let kind = |state| match (facts.has_row(state), facts.table_run(state)) {
            (true, None) => Kind::PlainRow,
            (true, Some(_)) => Kind::RowAndRun,
            (false, _) => Kind::Other,
        };
        let mut kinds = Vec::from_iter(subject.states().map(kind));
        for state in code.hot.iter().map(|node| node.state).chain(bulk_state) {
            kinds[state.index()] = if facts.has_row(state) {
                Kind::RowAndCode
            } else {
                Kind::HotCode
            };
        }
        let mut states = order(kinds.len(), subject.options.experiments.order, |state| {
            facts.shapes[state.index()].successors(subject.visits(state))
        });
        states.arrange_by_key(|state| kinds[state.index()]);
        let mut numbers = vec![0; states.len()];
        for (number, state) in states.iter().enumerate() {
            numbers[state.index()] = number as u32;
        }
        let up_to = |kind| states.partition_point(|state| kinds[state.index()] <= kind) as u32;
        Self {
            plain_states: up_to(Kind::PlainRow),
            first_code_state: up_to(Kind::RowAndRun),
            dense_states: up_to(Kind::RowAndCode),
            fast_states: up_to(Kind::HotCode),
            states,
            numbers,
        }
    }

    pub fn of(&self, state: StateId) -> u32 {
        self.numbers[state.index()]
    }
}

impl PassPlan {
    /// The pass as the runtime sees it.
    pub fn view(&self) -> rt::Pass<'_> {
        rt::Pass {
            start: self.numbering.of(StateId::START),
            first_code_state: self.numbering.first_code_state,
            initial: self.packed.initial,
            packed: self.packed.view(self.numbering.fast_states),
            dense: self.dense.as_ref().map(Dense::view),
            bulk: self
                .bulk
                .as_ref()
                .map(|bulk| bulk.view(self.numbering.of(bulk.state))),
            restarts_at_line_ends: self.restarts_at_line_ends,
            lookahead: self.lookahead,
        }
    }
}
