//! Decides whether the busiest state is a bulk loop, and describes it to the runtime.

mod cells;
mod trie;

use fst_automata::StateId;
use fst_automata::passes::Role;
use fst_base::options::{Optimize, Strategy};
use fst_runtime::__private::transducer::{self as rt, dense::SAMPLE};

use self::trie::{Kind, Trie};
use super::choice::{Choice, Facts};
use super::rows::lane_step_cycles;
use crate::plan::cost::transducer::*;

/// A bulk loop has the fastest way through a short input, so it may be this much slower on long ones.
const PREFERENCE: f64 = 1.25;

#[derive(Clone, Debug)]
pub struct Bulk {
    pub state: StateId,
    /// Whether every byte leads straight back to the state.
    pub is_complete: bool,
    exits: rt::ByteSet,
    changes: rt::ByteSet,
    map: rt::ByteMap,
    cells: Vec<u8>,
    pool: Vec<u8>,
    initial: rt::Cell,
    ending: rt::Cell,
}

impl Bulk {
    /// If a bulk loop beats `choice`, takes the code out of that and gives it the new time.
    pub fn choose(facts: &Facts, choice: &mut Choice) -> Option<Self> {
        let (subject, options) = (facts.subject, facts.subject.options);
        if subject.role != Role::Plain
            || subject.only_lists()
            || options.strategy == Strategy::Code
            || options.optimize == Optimize::Size
        {
            return None;
        }
        let mut trie = Trie::new(subject, subject.busiest[0]);
        // Growing the trie takes a while, and cannot make its exits cheaper than this.
        if trie.traffic_of_longer_exits() * BULK_TEXT_CYCLES > PREFERENCE * choice.cycles {
            return None;
        }
        trie.grow(facts.shapes);
        let cycles = cycles(facts, &trie);
        if cycles > PREFERENCE * choice.cycles {
            return None;
        }
        let bulk = Self::new(&trie);
        // With no change at all, the search for no exits is a call to `memcpy`.
        if bulk.changes.matcher().is_empty() {
            return None;
        }
        choice.is_hot_code.fill(false);
        choice.is_all_code = false;
        (choice.lanes, choice.cycles) = (lanes(facts, &trie), cycles);
        Some(bulk)
    }

    fn new(trie: &Trie) -> Self {
        let (mut exits, mut changes, mut images) = ([true; 256], [true; 256], [0; 256]);
        let mut is_complete = true;
        for (byte, node) in trie.nodes[..256].iter().enumerate() {
            images[byte] = node.byte;
            is_complete &= node.kind == Kind::Leaf;
            if let (Kind::Leaf, &[image]) = (node.kind, trie.text(node)) {
                (exits[byte], changes[byte], images[byte]) = (false, image != node.byte, image);
            }
        }
        let automaton = trie.subject.automaton;
        let initial = (trie.state == StateId::START).then_some(automaton.initial);
        let ending = automaton.states[trie.state.index()].end;
        let (cells, pool) = cells::lay_out(trie);
        Self {
            state: trie.state,
            is_complete,
            exits: rt::ByteSet::of(&exits),
            changes: rt::ByteSet::of(&changes),
            map: rt::ByteMap::new(&images),
            cells,
            pool,
            initial: cells::constant(initial.map(|id| automaton.output(id))),
            ending: cells::constant(ending.map(|id| automaton.output(id))),
        }
    }

    pub fn view(&self, state: u32) -> rt::Bulk<'_> {
        rt::Bulk {
            state,
            exits: self.exits,
            changes: self.changes,
            map: self.map,
            cells: &self.cells,
            pool: &self.pool,
            initial: self.initial,
            ending: self.ending,
        }
    }
}

/// The time for each step of the pass.
fn cycles(facts: &Facts, trie: &Trie) -> f64 {
    // Shares of all steps: by the kind of way back to the state, and the steps on the longer ways.
    let (mut plain, mut short, mut long, mut long_steps) = (0.0, 0.0, 0.0, 0.0);
    for node in &trie.nodes {
        match (node.kind, node.depth, trie.text(node).len()) {
            (Kind::Leaf, 1, 1) => plain += node.traffic,
            (Kind::Leaf, 1, _) => short += node.traffic,
            (Kind::Leaf, depth, _) => {
                long += node.traffic;
                long_steps += node.traffic * f64::from(depth);
            }
            _ => {}
        }
    }
    let missed = (trie.traffic_of_longer_exits() - long).max(0.0);
    let (mut elsewhere, mut cycles_elsewhere) = (0.0, 0.0);
    for state in facts.subject.visited().skip(1) {
        elsewhere += facts.subject.visits(state);
        cycles_elsewhere += facts.table_cycles(state);
    }
    // The first step of a way is one of the state's own.
    let in_trie = (long_steps - long) / f64::max(elsewhere, f64::MIN_POSITIVE);
    let in_vectors = plain * BULK_BYTE_CYCLES + short * BULK_EXIT_CYCLES;
    in_vectors.min((plain + short) * BULK_SINGLE_STEP_CYCLES)
        + long * BULK_TEXT_CYCLES
        + long_steps * BULK_TEXT_BYTE_CYCLES
        + missed * BULK_MISS_CYCLES
        + cycles_elsewhere * (1.0 - in_trie).max(0.0)
}

/// Lanes are faster on text that is full of exits of several bytes, if the table has all of it.
fn lanes(facts: &Facts, trie: &Trie) -> rt::UseLanes {
    let Some(rows) = facts.rows.filter(|rows| !rows.has_row.contains(&false)) else {
        return rt::UseLanes::Never;
    };
    let exits = std::array::from_fn(|byte| trie.nodes[byte].kind != Kind::Leaf);
    let share = lane_step_cycles(rows.store) / BULK_TEXT_CYCLES;
    rt::UseLanes::IfRunsAreShort {
        exits: rt::ByteSet::of(&exits),
        least: (share * SAMPLE as f64).ceil() as u8,
    }
}
