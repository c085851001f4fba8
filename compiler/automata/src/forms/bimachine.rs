//! Splitting a function into a pass from the right and a pass from the left.
//!
//! The pass from the right finds, at each place, the set of states from which the rest of the input
//! is accepted. Knowing that, the pass from the left follows one accepting path of the transducer
//! without ever guessing. A label says which edge each state of the set takes.

use fst_base::collections::Interner;
use fst_base::sort::{pair, sort_pairs, unpair};

use crate::budget::{ARC_WORK, Budget, Limited, STATE_WORK};
use crate::graph::flat::{Edge, Graph, NONE, covers_bytes, extend_row};
use crate::graph::realtime::Realtime;
use crate::graph::subsets::Sweep;
use crate::graph::text::COPY;

pub struct Bimachine {
    /// Its outputs are labels.
    pub lookahead: Graph,
    pub label_count: u32,
    /// Reads labels.
    pub writer: Realtime,
    /// No input has two accepting paths, which proves that the transducer is a function.
    pub is_unambiguous: bool,
    pub accepts_everything: bool,
}

/// The move of a state that is known not to be current when the label is read.
const UNUSED: u32 = NONE;
/// The move of the start state where the input is rejected.
const REJECT: u32 = NONE - 1;

impl Bimachine {
    /// Computes the machine's function if it has one.
    pub fn of(machine: &Realtime, budget: &Budget) -> Limited<Self> {
        let mut texts = machine.texts.clone();
        let mut moves = Interner::default();
        let mut incoming = machine.graph.reversed();
        budget.charge(incoming.size() * STATE_WORK)?;
        for arrival in &mut incoming.edges {
            let mut edge = machine.graph.edges[arrival.output as usize];
            if edge.first == edge.last && texts.get(edge.output) == [edge.first.into()] {
                edge.output = texts.intern(&[COPY]);
            }
            arrival.output = moves.intern(&[edge.output, edge.target]);
        }
        let mut backward = Backward::explore(&incoming, budget)?;
        let (label_of, columns) = share_labels(&backward.choices, incoming.len(), budget)?;
        for edge in &mut backward.graph.edges {
            edge.output = label_of[edge.output as usize];
        }
        let writer = Realtime {
            graph: writer(&machine.graph, &columns, &moves).merged(budget)?,
            texts,
            initial: machine.initial,
            has_actions: machine.has_actions,
            second_ends: Vec::new(),
        };
        Ok(Self {
            lookahead: backward.graph.merged(budget)?,
            label_count: columns.len() as u32,
            writer,
            is_unambiguous: backward.is_unambiguous && !machine.forks(),
            accepts_everything: backward.accepts_everything,
        })
    }
}

/// The pass from the right, before labels are shared.
struct Backward {
    /// Its outputs are numbers in `choices`.
    graph: Graph,
    /// Sorted pairs of a state and its move.
    choices: Interner<u64>,
    is_unambiguous: bool,
    accepts_everything: bool,
}

impl Backward {
    fn explore(incoming: &Graph, budget: &Budget) -> Limited<Self> {
        let mut result = Self {
            graph: Graph::default(),
            choices: Interner::default(),
            is_unambiguous: true,
            accepts_everything: true,
        };
        let mut sources: Vec<u32> = (0..incoming.len() as u32)
            .filter(|&state| incoming.end(state) != NONE)
            .collect();
        let mut sets = Interner::default();
        sets.intern(&sources);
        let (mut sweep, mut row, mut choices) = (Sweep::default(), Vec::new(), Vec::new());
        while result.graph.len() < sets.len() {
            let set = sets.get(result.graph.len() as u32);
            result.accepts_everything &= set.first() == Some(&0);
            let edges = sweep.restart();
            for &state in set {
                edges.extend_from_slice(incoming.row(state));
            }
            budget.charge(STATE_WORK + (set.len() + edges.len()) * ARC_WORK)?;
            row.clear();
            while let Some(range) = sweep.advance() {
                budget.charge(2 * STATE_WORK + sweep.active.len() * 2 * ARC_WORK)?;
                let label = result.choose(&sweep.active, &mut choices, &mut sources);
                let target = sets.intern(&sources);
                extend_row(&mut row, Edge::new(range.first, range.last, label, target));
            }
            budget.check_states(sets.len())?;
            result.accepts_everything &= covers_bytes(&row);
            result.graph.push_state(&row, 0);
        }
        Ok(result)
    }

    /// Picks one move for each source of the edges, and lists the sources.
    fn choose(&mut self, edges: &[Edge], choices: &mut Vec<u64>, sources: &mut Vec<u32>) -> u32 {
        choices.clear();
        let mut at = 0;
        while at < edges.len() {
            choices.push(pair(edges[at].target, edges[at].output));
            at += 1;
        }
        sort_pairs(choices);
        sources.clear();
        let all = choices.as_mut_slice();
        let (mut kept, mut at) = (0, 0);
        while at < all.len() {
            if kept > 0 && all[at] >> 32 == all[kept - 1] >> 32 {
                self.is_unambiguous = false;
            } else {
                all[kept] = all[at];
                sources.push((all[at] >> 32) as u32);
                kept += 1;
            }
            at += 1;
        }
        choices.truncate(kept);
        if sources[0] != 0 {
            choices.insert(0, pair(0, REJECT));
        }
        self.choices.intern(choices)
    }
}

/// Gives one label to choices that disagree on no state. Returns the label of each, and for each
/// label the move of every state.
fn share_labels(
    choices: &Interner<u64>,
    state_count: usize,
    budget: &Budget,
) -> Limited<(Vec<u32>, Vec<Vec<u32>>)> {
    let mut columns: Vec<Vec<u32>> = Vec::new();
    let mut label_of = Vec::with_capacity(choices.len());
    for number in 0..choices.len() as u32 {
        let choice = choices.get(number);
        let mut work = choice.len();
        let fits = |column: &Vec<u32>| {
            let agreed = agreeing_prefix(choice, column);
            work += 1 + agreed / 2;
            agreed == choice.len()
        };
        let label = columns.iter().position(fits).unwrap_or(columns.len());
        if label == columns.len() {
            work += state_count;
            columns.push(vec![UNUSED; state_count]);
        }
        budget.charge(work)?;
        let column = columns[label].as_mut_slice();
        for &entry in choice {
            let (state, chosen) = unpair(entry);
            column[state as usize] = chosen;
        }
        label_of.push(label as u32);
    }
    Ok((label_of, columns))
}

fn agreeing_prefix(choice: &[u64], column: &[u32]) -> usize {
    let mut at = 0;
    while at < choice.len() {
        let (state, chosen) = unpair(choice[at]);
        if column[state as usize] != chosen && column[state as usize] != UNUSED {
            break;
        }
        at += 1;
    }
    at
}

fn writer(machine: &Graph, columns: &[Vec<u32>], moves: &Interner<u32>) -> Graph {
    let (mut writer, mut row) = (Graph::default(), Vec::new());
    for state in 0..machine.len() {
        row.clear();
        for (label, column) in (0..).zip(columns) {
            if column[state] < REJECT {
                let chosen = moves.get(column[state]);
                extend_row(&mut row, Edge::new(label, label, chosen[0], chosen[1]));
            }
        }
        writer.push_state(&row, machine.ends[state]);
    }
    writer
}
