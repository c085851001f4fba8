//! Which states are faster as code than in a table.
//!
//! Code wins where the next byte is predictable, and a dense row where it is not. Changing between
//! the two costs time too, so a state's best format depends on its neighbours'.

use fst_automata::StateId;
use fst_automata::machine::Piece;
use fst_base::options::{Optimize, Strategy};
use fst_base::sort::Arrange;
use fst_runtime::__private::transducer::{ByteSet, UseLanes, dense::SAMPLE};

use super::Subject;
use super::rows::{Rows, lane_step_cycles};
use super::runs::{Effect, Run};
use super::shape::Shape;
use crate::plan::cost::transducer::*;
use crate::plan::cost::{MISPREDICTION_CYCLES, TEST_BYTES, TEST_CYCLES};

/// A step with at least this share of its state's visits can be part of a chain.
pub const CHAIN_SHARE: f64 = 0.85;
/// Lanes lose a block for each step that the table cannot take.
const MOST_STUCK_IN_LANES: f64 = 2e-4;
/// Text in which runs end this many times as often as in the profile is of another kind.
const UNLIKE_THE_PROFILE: f64 = 4.0;
/// Formats settle in a round or two.
const ROUNDS: usize = 4;

/// The most branches that the states in the main loop may have between them.
pub fn code_budget(optimize: Optimize) -> usize {
    match optimize {
        Optimize::Speed => 1200,
        Optimize::Balanced => 600,
        Optimize::Size => 60,
    }
}

pub struct Choice {
    /// For each state, whether it belongs in the code's main loop.
    pub is_hot_code: Vec<bool>,
    /// Whether the other states have code too.
    pub is_all_code: bool,
    pub lanes: UseLanes,
    /// For each step of the pass, on long inputs.
    pub cycles: f64,
}

/// What is known about each state before formats are chosen.
pub struct Facts<'a> {
    pub subject: &'a Subject<'a>,
    pub shapes: &'a [Shape],
    pub runs: &'a [Option<Run>],
    pub rows: Option<&'a Rows>,
}

/// A state's time, for each step of the pass, in either format.
struct Candidate {
    state: StateId,
    as_code: f64,
    in_table: f64,
    /// What the code's size is worth in time.
    space: f64,
    /// The other states that traffic comes from or goes to.
    neighbours: Vec<(StateId, f64)>,
}

impl<'a> Facts<'a> {
    pub fn has_row(&self, state: StateId) -> bool {
        self.rows.is_some_and(|rows| rows.has_row[state.index()])
    }

    fn table_step_cycles(&self, state: StateId) -> f64 {
        if self.has_row(state) {
            DENSE_STEP_CYCLES
        } else {
            PACKED_STEP_CYCLES
        }
    }

    pub fn table_run(&self, state: StateId) -> Option<&'a Run> {
        let run = self.runs[state.index()].as_ref()?;
        let pays = run.pays(TABLE_RUN_CYCLES, self.table_step_cycles(state));
        (pays && !matches!(run.effect, Effect::Fill(_))).then_some(run)
    }

    pub fn code_run(&self, state: StateId) -> Option<&'a Run> {
        let run = self.runs[state.index()].as_ref()?;
        // Single steps mispredict the end of the loop, which a search of one vector does not.
        let start = CODE_RUN_CYCLES - MISPREDICTION_CYCLES / 2.0 * run.length.min(1.0);
        run.pays(start, CODE_STEP_CYCLES + TEST_CYCLES)
            .then_some(run)
    }

    pub fn table_cycles(&self, state: StateId) -> f64 {
        let (visits, step) = (self.subject.visits(state), self.table_step_cycles(state));
        // An action or a long output is not in the row, and takes the packed record too.
        let stuck = match self.rows {
            Some(rows) if self.has_row(state) => rows.stuck_in(self.subject, state),
            _ => 0.0,
        };
        stuck * PACKED_STEP_CYCLES
            + match self.table_run(state) {
                Some(run) => run.cycles(TABLE_RUN_CYCLES) + (visits - run.traffic) * step,
                None => visits * step,
            }
    }

    /// A rough price, since the best search takes too long to find for every candidate.
    fn code_cycles(&self, state: StateId) -> f64 {
        let run = self.code_run(state);
        let steps = self.subject.visits(state) - run.map_or(0.0, |run| run.traffic);
        let (transitions, traffic) = self.subject.transitions_with_traffic(state);
        let mut outcomes = Vec::new();
        for (transition, &share) in transitions.iter().zip(traffic) {
            if share > 0.0 && (run.is_none() || transition.target != state) {
                let is_one_byte = transition.input.first == transition.input.last;
                outcomes.push(((transition.target, transition.output), share, is_one_byte));
            }
        }
        outcomes.arrange_by_key(|outcome| outcome.0);
        let (mut likeliest, mut is_chain) = (0.0, false);
        for same in outcomes.chunk_by(|a, b| a.0 == b.0) {
            let share: f64 = same.iter().map(|outcome| outcome.1).sum();
            if share > likeliest {
                likeliest = share;
                is_chain = matches!(same, [(_, _, true)]) && share >= CHAIN_SHARE * steps;
            }
        }
        let step = if is_chain {
            CHAIN_BYTE_CYCLES
        } else {
            CODE_STEP_CYCLES + 2.0 * TEST_CYCLES
        };
        // A run in a table needs the same setting up.
        let ends = match self.table_run(state) {
            Some(_) => 0.0,
            None => self.subject.traffic.ends[state.index()],
        };
        let surprises = (steps - likeliest).max(0.0);
        run.map_or(0.0, |run| run.cycles(CODE_RUN_CYCLES))
            + steps * step
            + surprises * MISPREDICTION_CYCLES
            + ends * END_IN_CODE_CYCLES
    }

    /// The busiest states that fit the code budget.
    fn candidates(&self, mut budget: usize) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        let mut places = vec![None; self.shapes.len()];
        for state in self.subject.visited() {
            let branches = self.shapes[state.index()].listed.len() + 1;
            let Some(rest) = budget.checked_sub(branches) else {
                break;
            };
            budget = rest;
            let bytes = match branches {
                ..=2 => TEST_BYTES,
                _ => branches as f64 * (TEST_BYTES + BRANCH_BYTES),
            };
            places[state.index()] = Some(candidates.len());
            candidates.push(Candidate {
                state,
                as_code: self.code_cycles(state),
                in_table: self.table_cycles(state),
                space: self.subject.weights.cost(0.0, bytes),
                neighbours: Vec::new(),
            });
        }
        // Bytes buy a share of the time, so a fast machine gets more of them for each cycle.
        let fastest: f64 = candidates
            .iter()
            .map(|it| it.as_code.min(it.in_table))
            .sum();
        for candidate in &mut candidates {
            candidate.space *= f64::min(fastest / DENSE_STEP_CYCLES, 1.0);
        }
        for source in self.subject.visited() {
            let (transitions, traffic) = self.subject.transitions_with_traffic(source);
            for (transition, &share) in transitions.iter().zip(traffic) {
                if share > 0.0 && transition.target != source {
                    for (own, other) in [(source, transition.target), (transition.target, source)] {
                        if let Some(place) = places[own.index()] {
                            candidates[place].neighbours.push((other, share));
                        }
                    }
                }
            }
        }
        candidates
    }

    pub fn choose(&self, budget: usize) -> Choice {
        let strategy = self.subject.options.strategy;
        let in_tables: f64 = self
            .subject
            .visited()
            .map(|state| self.table_cycles(state))
            .sum();
        let candidates = self.candidates(if strategy == Strategy::Table {
            0
        } else {
            budget
        });
        let mut is_hot_code = vec![false; self.shapes.len()];
        candidates
            .iter()
            .for_each(|candidate| is_hot_code[candidate.state.index()] = true);
        if strategy == Strategy::Auto {
            settle(&candidates, &mut is_hot_code);
        }
        let (mut cycles, mut space) = (in_tables, 0.0);
        for candidate in candidates.iter().filter(|it| is_hot_code[it.state.index()]) {
            cycles +=
                candidate.as_code - candidate.in_table + candidate.changes(&is_hot_code, true);
            space += candidate.space;
        }
        if strategy == Strategy::Auto && cycles + space >= in_tables {
            is_hot_code.fill(false);
            cycles = in_tables;
        }
        let busiest_is_code = is_hot_code[self.subject.busiest[0].index()];
        let is_all_code = strategy == Strategy::Auto && busiest_is_code && self.is_lexer(budget);
        if is_all_code {
            is_hot_code.fill(true);
        }
        let (lanes, cycles) = self.lanes(cycles, busiest_is_code);
        Choice {
            is_all_code,
            is_hot_code,
            lanes,
            cycles,
        }
    }

    /// Whether the pass has actions, and fits the budget as a whole. No row can hold an action, so
    /// a token that the traffic happens to lack would be many times slower in a table.
    fn is_lexer(&self, budget: usize) -> bool {
        let pieces = self.subject.automaton.outputs.concatenated();
        let branches = self.shapes.iter().map(|shape| shape.listed.len() + 1);
        branches.sum::<usize>() <= budget
            && pieces.iter().any(|it| matches!(it, Piece::Action { .. }))
    }

    /// When to use lanes, and the time of a step then. `cycles` is its time without them.
    fn lanes(&self, cycles: f64, busiest_is_code: bool) -> (UseLanes, f64) {
        let Some(rows) = self.rows.filter(|rows| rows.stuck < MOST_STUCK_IN_LANES) else {
            return (UseLanes::Never, cycles);
        };
        let in_lanes = lane_step_cycles(rows.store);
        if in_lanes < cycles {
            return (UseLanes::Always, in_lanes);
        }
        let busiest = self.subject.busiest[0];
        let Some(run) = self.code_run(busiest).filter(|run| !run.exits.is_empty()) else {
            return (UseLanes::Never, cycles);
        };
        let each_run = match busiest_is_code {
            true => CODE_RUN_CYCLES + MISPREDICTION_CYCLES / 2.0,
            false => TABLE_RUN_CYCLES,
        };
        let share = f64::max(in_lanes / each_run, UNLIKE_THE_PROFILE / run.length);
        let lanes = UseLanes::IfRunsAreShort {
            exits: ByteSet::new(&run.exits),
            least: (share * SAMPLE as f64).ceil() as u8,
        };
        (lanes, cycles)
    }
}

impl Candidate {
    /// The time for changing format on the way to and from this state.
    fn changes(&self, is_code: &[bool], own: bool) -> f64 {
        let others = self
            .neighbours
            .iter()
            .filter(|(other, _)| is_code[other.index()] != own);
        others
            .map(|(_, share)| share * CHANGE_OF_FORMAT_CYCLES)
            .sum()
    }
}

/// Gives each state in turn the format that is best beside its neighbours'.
fn settle(candidates: &[Candidate], is_code: &mut [bool]) {
    for _ in 0..ROUNDS {
        for candidate in candidates.iter().rev() {
            let as_code = candidate.as_code + candidate.space + candidate.changes(is_code, true);
            let in_table = candidate.in_table + candidate.changes(is_code, false);
            is_code[candidate.state.index()] = as_code < in_table;
        }
    }
}
