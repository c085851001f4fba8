//! Chooses the states that get a dense row, and the shape of their table.

use fst_automata::StateId;
use fst_automata::machine::{OutputId, Piece};
use fst_automata::passes::Role;
use fst_base::options::Optimize;
use fst_runtime::__private::transducer::dense::ENTRY;

use super::Subject;
use super::dense::FIRST_CLASS;
use crate::plan::cost::layout_cost;
use crate::plan::cost::transducer::*;

/// Steps rarer than this may be left out of the table without upsetting lanes.
const RARE: f64 = 2e-5;
/// A table up to this size is not worth making smaller.
const SMALL_TABLE: usize = 16 << 10;

/// A table up to this size has a row for every state, whatever the traffic.
const MODEST_TABLE: usize = 256 << 10;
/// The most bytes of entries whose outputs are in line. A `u16` has to count those.
const MOST_BYTES_IN_LINE: usize = ENTRY << 16;
/// About what a state's packed record and outputs take.
const PACKED_STATE_BYTES: usize = 24;

/// The most bytes that a pass's entries may have.
fn budget(optimize: Optimize) -> usize {
    match optimize {
        Optimize::Speed => 16 << 20,
        Optimize::Balanced => 1 << 20,
        Optimize::Size => 0,
    }
}

/// How many bytes each step of a table stores, of which it keeps those of its output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Store {
    InLine = 8,
    Pooled = 16,
    Wide = 32,
}

impl Store {
    const ALL: [Self; 3] = [Self::InLine, Self::Pooled, Self::Wide];

    pub fn longest_output(self) -> usize {
        match self {
            Self::InLine => 4,
            Self::Pooled | Self::Wide => self as usize - 1,
        }
    }

    /// The narrowest that holds `output` and `more` bytes.
    fn holding(subject: &Subject, output: OutputId, more: usize) -> Option<Self> {
        let pieces = subject.automaton.output(output);
        let fits = |store: &Self| pieces.len() + more <= store.longest_output();
        let store = Self::ALL.into_iter().find(fits)?;
        let mut specials = pieces.iter().filter(|it| !matches!(it, Piece::Byte(_)));
        let specials = (specials.next(), specials.next());
        matches!(specials, (None | Some(Piece::Copy), None)).then_some(store)
    }

    /// The narrowest for all but rare steps. Without a corpus, any step may be frequent.
    fn needed(subject: &Subject) -> Self {
        let mut shares = [0.0; Self::Wide as usize + 1];
        let line_end = 1 + subject.automaton.output(subject.automaton.initial).len();
        let is_modest = subject.busiest.len() * (FIRST_CLASS + 1) * ENTRY <= MODEST_TABLE;
        let unseen = if is_modest && subject.traffic.is_estimate {
            1.0
        } else {
            0.0
        };
        let mut count = |output, more, share: f64| {
            if share + unseen > 0.0
                && let Some(store) = Self::holding(subject, output, more)
            {
                shares[store as usize] += share + unseen;
            }
        };
        for state in subject.states() {
            if unseen == 0.0 && !subject.is_reached(state) {
                continue;
            }
            let (transitions, traffic) = subject.transitions_with_traffic(state);
            for (transition, &share) in transitions.iter().zip(traffic) {
                count(transition.output, 0, share);
            }
            if let Some(end) = subject.automaton.states[state.index()].end {
                count(end, line_end, subject.traffic.ends[state.index()]);
            }
        }
        let is_used = |&store: &Self| shares[store as usize] > RARE;
        Self::ALL.into_iter().rfind(is_used).unwrap_or(Self::InLine)
    }
}

/// Bytes that all the chosen states treat alike.
#[derive(Clone, Debug)]
pub struct Classes {
    pub of: [u8; 256],
    pub count: usize,
}

impl Classes {
    const ONE: Self = Self {
        of: [0; 256],
        count: 1,
    };

    /// With `copies_as_literals`, each byte that `state` copies gets a class of its own.
    fn refined(&self, subject: &Subject, state: StateId, copies_as_literals: bool) -> Self {
        let mut keys = [u64::MAX; 256];
        for transition in subject.transitions(state) {
            let range = transition.input.first as usize..=transition.input.last as usize;
            if copies_as_literals
                && subject
                    .automaton
                    .output(transition.output)
                    .contains(&Piece::Copy)
            {
                range.for_each(|byte| keys[byte] = u64::MAX - 1 - byte as u64);
            } else {
                keys[range].fill((transition.target.0 as u64) << 32 | transition.output.0 as u64);
            }
        }
        // The parts of an old class form a list, each known by its first byte.
        const NONE: usize = 256;
        let (mut first_part, mut next_part) = ([NONE; 256], [NONE; 256]);
        let (mut of, mut count, mut byte) = ([0; 256], 0, 0);
        while byte < 256 {
            let old = self.of[byte] as usize;
            let mut part = first_part[old];
            while part != NONE && keys[part] != keys[byte] {
                part = next_part[part];
            }
            if part == NONE {
                (next_part[byte], first_part[old]) = (first_part[old], byte);
                of[byte] = count as u8;
                count += 1;
            } else {
                of[byte] = of[part];
            }
            byte += 1;
        }
        Self { of, count }
    }
}

/// With the two rows that stand for no state.
fn table_bytes(states: usize, classes: &Classes) -> usize {
    (states + 2) * (FIRST_CLASS + classes.count) * ENTRY
}

pub fn lane_step_cycles(store: Store) -> f64 {
    match store {
        Store::InLine => LANE_STEP_CYCLES,
        Store::Pooled | Store::Wide => POOLED_LANE_STEP_CYCLES,
    }
}

/// The outline of a table.
#[derive(Clone, Debug)]
pub struct Rows {
    /// For each state, whether it has a row.
    pub has_row: Vec<bool>,
    /// The share of the steps that the table cannot take.
    pub stuck: f64,
    pub classes: Classes,
    pub store: Store,
    /// Whether each byte that is copied has a column of its own, with the byte in its entries.
    pub copies_as_literals: bool,
}

impl Rows {
    pub fn choose(subject: &Subject) -> Option<Self> {
        let (budget, store) = (budget(subject.options.optimize), Store::needed(subject));
        let mut rows = Self::fill(subject, store, false, budget)?;
        if store == Store::InLine && rows.bytes() > MOST_BYTES_IN_LINE {
            rows.store = Store::Pooled;
        }
        if rows.store == Store::InLine && subject.role != Role::Writer {
            // A table that needs no second store for copies is up to twice as fast. A text uses
            // few of its added columns, so it may be three times as large.
            let most = (3 * rows.bytes()).clamp(2 * SMALL_TABLE, MOST_BYTES_IN_LINE);
            let literal = Self::fill(subject, store, true, budget.min(most));
            rows = literal
                .filter(|other| other.has_row == rows.has_row)
                .unwrap_or(rows);
        }
        for state in subject.visited() {
            rows.stuck += rows.stuck_in(subject, state);
        }
        Some(rows)
    }

    fn bytes(&self) -> usize {
        table_bytes(
            self.has_row.iter().filter(|&&has| has).count(),
            &self.classes,
        )
    }

    /// Takes every state if the table stays modest, and else as many of the busiest as pay.
    fn fill(
        subject: &Subject,
        store: Store,
        copies_as_literals: bool,
        budget: usize,
    ) -> Option<Self> {
        let all = subject.busiest.len();
        let (mut classes, mut outside) = (Classes::ONE, 1.0);
        let mut best = (f64::INFINITY, Classes::ONE, 0);
        for (count, &state) in (1..).zip(&subject.busiest) {
            classes = classes.refined(subject, state, copies_as_literals);
            let bytes = table_bytes(count, &classes);
            if bytes > budget {
                break;
            }
            outside -= subject.visits(state);
            let cycles = match count == all {
                true => lane_step_cycles(store),
                false => DENSE_STEP_CYCLES + f64::max(outside, 0.0) * PACKED_STEP_CYCLES,
            };
            let cost = layout_cost(
                subject.options.optimize,
                cycles,
                (bytes + all * PACKED_STATE_BYTES) as f64,
            );
            if cost < best.0 || (count == all && bytes <= MODEST_TABLE) {
                best = (cost, classes.clone(), count);
            }
        }
        let (_, classes, count) = best;
        let mut has_row = vec![false; subject.busiest.len()];
        subject.busiest[..count]
            .iter()
            .for_each(|state| has_row[state.index()] = true);
        (count > 0).then_some(Self {
            has_row,
            stuck: 0.0,
            classes,
            store,
            copies_as_literals,
        })
    }

    /// The steps from `state` that the table cannot take, as a share of all steps.
    pub fn stuck_in(&self, subject: &Subject, state: StateId) -> f64 {
        if !self.has_row[state.index()] {
            return subject.visits(state);
        }
        let (transitions, traffic) = subject.transitions_with_traffic(state);
        let mut stuck = 0.0;
        for (transition, share) in transitions.iter().zip(traffic) {
            let fits = |store| store <= self.store;
            if *share > 0.0 && !Store::holding(subject, transition.output, 0).is_some_and(fits) {
                stuck += share;
            }
        }
        stuck
    }
}
