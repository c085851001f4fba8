//! The automata that tell where rules match and where their contexts hold.

use fst_base::collections::Interner;

use super::{Rule, TEXT_END, TEXT_START};
use crate::Symbol;
use crate::budget::{ARC_WORK, Budget, Limited};
use crate::graph::flat::{Edge, Graph, NONE, gaps, tidy_row};
use crate::graph::nft::Nft;

/// A watch that every set holds, so that only a veto leaves a set without an edge.
pub const IDLE: u32 = 0;
/// The watch that says that a guess was wrong.
pub const VETO: u32 = 1;

pub struct Matchers {
    /// Reads the whole input. A state's end is a number in `enabled`.
    pub left: Graph,
    /// The rules whose left context holds.
    enabled: Interner<u32>,
    /// A *thread* reads a match. A state's end is a number in `winners`.
    pub threads: Graph,
    /// The rules that match, in order, up to the first that has no right context.
    winners: Interner<u32>,
    /// Nondeterministic. A *watch* follows the input behind a guess, and leads to [`VETO`] if the
    /// guess was wrong. One with an end vetoes the end of the input.
    pub watches: Graph,
    /// For each rule, the watches on its right context.
    pub right: Vec<RightContext>,
    /// The watch that vetoes any longer match of thread 0. The other threads follow.
    first_thread: u32,
}

#[derive(Clone, Copy)]
pub struct RightContext {
    pub required: u32,
    pub forbidden: u32,
}

impl Matchers {
    pub fn new(rules: &[Rule], budget: &Budget) -> Limited<Self> {
        let mut watches = Graph::default();
        watches.push_state(&[Edge::new(0, 255, 0, IDLE)], NONE);
        watches.push_state(&[], 0);
        let (contexts, context_of) = distinct(rules.iter().map(|rule| rule.before));
        let mut added = Vec::new();
        for context in contexts {
            added.push(add_right_context(context, &mut watches, budget)?);
        }
        let right = context_of
            .iter()
            .map(|at| at.map_or(ALWAYS, |at| added[at]));
        let right: Vec<RightContext> = right.collect();

        let mut enabled = Interner::default();
        let left = left_automaton(rules, &mut enabled, budget)?;
        let mut winners = Interner::default();
        let threads = threads(rules, &enabled, &right, &mut winners, budget)?;
        let mut matchers = Self {
            first_thread: watches.len() as u32,
            left,
            enabled,
            threads,
            winners,
            watches,
            right,
        };
        matchers.watch_threads(budget)?;
        Ok(matchers)
    }

    pub fn enabled_at(&self, left: u32) -> &[u32] {
        self.enabled.get(self.left.end(left))
    }

    /// The thread for a match that starts in a state of `left`, or [`NONE`] if no rule is enabled.
    pub fn thread_at(&self, left: u32) -> u32 {
        let entry = self.threads.step(0, self.left.end(left));
        entry.map_or(NONE, |edge| edge.target)
    }

    /// The rules that match in `thread`, in order.
    pub fn winners_at(&self, thread: u32) -> &[u32] {
        self.winners.get(self.threads.end(thread))
    }

    /// The watches without those on threads.
    pub fn context_watches(&self) -> Graph {
        let mut contexts = Graph::default();
        for watch in 0..self.first_thread {
            contexts.push_state(self.watches.row(watch), self.watches.end(watch));
        }
        contexts
    }

    /// The watch that vetoes any match that `thread` goes on to.
    pub fn no_longer_match(&self, thread: u32) -> u32 {
        if thread == NONE || self.threads.row(thread).is_empty() {
            return IDLE;
        }
        self.first_thread + thread
    }

    fn watch_threads(&mut self, budget: &Budget) -> Limited<()> {
        let mut row = Vec::new();
        for thread in 0..self.threads.len() as u32 {
            row.clear();
            for &edge in self.threads.row(thread) {
                let target = self.no_longer_match(edge.target);
                row.push(Edge { target, ..edge });
                for &rule in self.winners_at(edge.target) {
                    let target = self.right[rule as usize].forbidden;
                    row.push(Edge { target, ..edge });
                }
            }
            budget.charge(row.len() * ARC_WORK)?;
            tidy_row(&mut row);
            self.watches.push_state(&row, NONE);
        }
        Ok(())
    }
}

const ALWAYS: RightContext = RightContext {
    required: IDLE,
    forbidden: VETO,
};

/// The contexts without repeats, and the place of each among them.
fn distinct<'a>(
    contexts: impl Iterator<Item = Option<&'a Nft>>,
) -> (Vec<&'a Nft>, Vec<Option<usize>>) {
    let (mut found, mut addresses) = (Vec::new(), Interner::<u64>::default());
    let mut place = |context: &'a Nft| {
        let place = addresses.intern(&[std::ptr::from_ref(context).addr() as u64]) as usize;
        if place == found.len() {
            found.push(context);
        }
        place
    };
    let places = contexts.map(|context| context.map(&mut place)).collect();
    (found, places)
}

fn on_bytes(row: &[Edge]) -> impl Iterator<Item = Edge> {
    let bytes = row.iter().filter(|edge| edge.first < 256);
    bytes.map(|edge| Edge::new(edge.first, edge.last.min(255), 0, edge.target))
}

/// Only the edges that read `anchor`. An anchor takes no room, so it may match several times over.
fn anchored(graph: &Graph, anchor: Symbol) -> Graph {
    let mut anchored = Graph::default();
    for state in 0..graph.len() as u32 {
        let row = graph.row(state).iter();
        let reading = row.filter(|edge| edge.first <= anchor && anchor <= edge.last);
        anchored.edges.extend(reading);
        anchored.push_state(&[], NONE);
    }
    anchored
}

fn add_right_context(context: &Nft, watches: &mut Graph, budget: &Budget) -> Limited<RightContext> {
    let context = context.input_automaton(budget)?;
    if context.end(0) != NONE {
        return Ok(ALWAYS);
    }
    budget.charge(context.size() * 4 * ARC_WORK)?;
    let mut holds_at_end: Vec<bool> = context.ends.iter().map(|&end| end != NONE).collect();
    let at_end = anchored(&context, TEXT_END);
    at_end.reversed().spread(&mut holds_at_end);
    let mut add = |is_required: bool| {
        let start = watches.len() as u32;
        let (held, failed) = if is_required {
            (IDLE, VETO)
        } else {
            (VETO, IDLE)
        };
        for state in 0..context.len() as u32 {
            let mut row: Vec<Edge> = on_bytes(context.row(state)).collect();
            for edge in &mut row {
                edge.target = match context.end(edge.target) {
                    NONE => start + edge.target,
                    _ => held,
                };
            }
            let gaps = gaps(&row, 255).into_iter();
            row.extend(gaps.map(|gap| Edge::new(gap.first, gap.last, 0, failed)));
            tidy_row(&mut row);
            let vetoes_end = holds_at_end[state as usize] != is_required;
            watches.push_state(&row, if vetoes_end { 0 } else { NONE });
        }
        start
    };
    Ok(RightContext {
        required: add(true),
        forbidden: add(false),
    })
}

/// Its ends are numbers in `enabled`, which lists the rules whose left context holds.
fn left_automaton(rules: &[Rule], enabled: &mut Interner<u32>, budget: &Budget) -> Limited<Graph> {
    let (contexts, context_of) = distinct(rules.iter().map(|rule| rule.after));
    let mut all = Graph::default();
    all.push_state(&[Edge::new(0, 255, 0, 0)], NONE);
    let (mut initial, mut starts) = (vec![0], vec![0]);
    for (number, context) in (0..).zip(contexts) {
        let context = context.input_graph(budget)?.merged(budget)?;
        let offset = all.len() as u32;
        starts.push(offset);
        let mut is_initial = vec![false; context.len()];
        is_initial[0] = true;
        anchored(&context, TEXT_START).spread(&mut is_initial);
        for state in 0..context.len() as u32 {
            initial.extend(is_initial[state as usize].then_some(offset + state));
            all.edges
                .extend(on_bytes(context.row(state)).map(|edge| Edge {
                    target: offset + edge.target,
                    ..edge
                }));
            all.push_state(
                &[],
                if context.end(state) == NONE {
                    NONE
                } else {
                    number
                },
            );
        }
    }
    // A context may start anywhere.
    let restarts = starts.iter().map(|&start| Edge::new(0, 255, 0, start));
    all.edges.splice(..1, restarts);
    for bound in &mut all.bounds[1..] {
        *bound += starts.len() - 1;
    }
    let (mut holding, mut rules_of) = (Interner::default(), Vec::new());
    let end_of = |set: &[u32]| {
        let ends = set.iter().map(|&state| all.end(state));
        let mut contexts: Vec<u32> = ends.filter(|&end| end != NONE).collect();
        contexts.dedup();
        let number = holding.intern(&contexts) as usize;
        if number == rules_of.len() {
            let holds = |at: usize| contexts.binary_search(&(at as u32)).is_ok();
            let rules = (0..)
                .zip(&context_of)
                .filter(|(_, at)| at.is_none_or(holds));
            budget.charge(context_of.len() * ARC_WORK)?;
            rules_of.push(enabled.intern(&Vec::from_iter(rules.map(|(rule, _)| rule))));
        }
        Ok(rules_of[number])
    };
    all.determinized_with(&initial, end_of, budget)?
        .merged(budget)
}

/// The start state reads a number in `enabled`, and leads to the thread for those rules.
fn threads(
    rules: &[Rule],
    enabled: &Interner<u32>,
    right: &[RightContext],
    winners: &mut Interner<u32>,
    budget: &Budget,
) -> Limited<Graph> {
    let mut bodies = Vec::new();
    let mut starts = vec![1];
    for rule in rules {
        let body = rule.body.input_graph(budget)?.merged(budget)?;
        starts.push(starts[bodies.len()] + body.len() as u32);
        bodies.push(body);
    }
    let mut all = Graph::default();
    for number in 0..enabled.len() as u32 {
        let entry = |&rule: &u32| Edge::new(number, number, 0, starts[rule as usize]);
        all.edges.extend(enabled.get(number).iter().map(entry));
    }
    all.push_state(&[], NONE);
    for (rule, body) in (0..).zip(&bodies) {
        for state in 0..body.len() as u32 {
            all.edges.extend(body.row(state).iter().map(|&edge| Edge {
                target: starts[rule as usize] + edge.target,
                ..edge
            }));
            all.push_state(&[], if body.end(state) == NONE { NONE } else { rule });
        }
    }
    let end_of = |set: &[u32]| {
        // An end of its own keeps the start from merging with a thread.
        if set == [0] {
            return Ok(NONE);
        }
        let ends = set.iter().map(|&state| all.end(state));
        let mut matching: Vec<u32> = ends.filter(|&end| end != NONE).collect();
        matching.dedup();
        let is_certain = |&rule: &u32| right[rule as usize].forbidden == VETO;
        if let Some(certain) = matching.iter().position(is_certain) {
            matching.truncate(certain + 1);
        }
        Ok(winners.intern(&matching))
    };
    all.determinized_with(&[0], end_of, budget)?.merged(budget)
}
