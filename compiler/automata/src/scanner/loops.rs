//! What the loops of a scanner's automata mean for its time and its memory.

use fst_base::sort::sort_set;

use super::{Edge, Graph, MOST_TRAILS, Matchers, NONE, Scanner};
use crate::budget::{Allowance, Budget, LimitExceeded, Limited};

/// For each state, whether it lies on a cycle of the states that `counts` picks. State 0 is none.
fn on_cycles(graph: &Graph, counts: &dyn Fn(u32) -> bool) -> Vec<bool> {
    // State 0 leads everywhere, since `components` finds only what it can reach.
    let mut part = Graph::default();
    (part.edges).extend((1..graph.len() as u32).map(|state| Edge::new(0, 0, 0, state)));
    part.push_state(&[], NONE);
    for state in 1..graph.len() as u32 {
        part.push_state(if counts(state) { graph.row(state) } else { &[] }, NONE);
    }
    let (components, mut is_cyclic) = (part.components(), vec![false; graph.len()]);
    for state in 1..graph.len() {
        for edge in part.row(state as u32) {
            is_cyclic[state] |= components[edge.target as usize] == components[state];
        }
    }
    is_cyclic
}

/// The most states on such cycles that one symbol leads to. No more runs can stay apart for long.
fn width(graph: &Graph, is_cyclic: &[bool]) -> usize {
    let incoming = graph.reversed();
    // For each symbol, how many states it leads to, and the latest of them.
    let (mut targets, mut most) = (vec![(0, 0); crate::TEXT_START as usize], 0);
    for state in (1..graph.len()).filter(|&state| is_cyclic[state]) {
        for edge in incoming.row(state as u32) {
            if !is_cyclic[edge.target as usize] {
                continue;
            }
            for (count, latest) in &mut targets[edge.first as usize..=edge.last as usize] {
                *count += usize::from(std::mem::replace(latest, state) != state);
                most = most.max(*count);
            }
        }
    }
    most
}

/// The graphs of the threads and of the right contexts, and the states of each that a run can stay in
/// for any length of time without a match.
struct Loops<'a> {
    matchers: &'a Matchers,
    in_threads: Vec<bool>,
    in_contexts: Vec<bool>,
}

/// Up to this many places for trails are too few to be worth a search for the true number.
const FEW_TRAILS: usize = 16;

/// How many runs to keep room for. It is above [`MOST_TRAILS`] only if some text has so many.
pub fn trails(matchers: &Matchers, budget: &Budget) -> usize {
    let may_fail = |thread| {
        let last = matchers.winners_at(thread).last();
        last.is_none_or(|&rule| matchers.right_of(rule) != matchers.held)
    };
    let loops = Loops {
        matchers,
        in_threads: on_cycles(&matchers.threads, &may_fail),
        in_contexts: on_cycles(&matchers.right, &|state| state != matchers.held),
    };
    let at_most =
        width(&matchers.threads, &loops.in_threads).max(width(&matchers.right, &loops.in_contexts));
    if at_most <= FEW_TRAILS {
        return at_most;
    }
    let (runs, mut most) = (loops.runs(), 0);
    let mut note = |set: &[u32]| {
        most = loops.count(set).max(most);
        match most {
            ..=MOST_TRAILS => Ok(NONE),
            _ => Err(LimitExceeded::States(MOST_TRAILS)),
        }
    };
    let allowance = Allowance::modest(runs.size());
    let every_text = |budget: &Budget| runs.determinized_with(&[0], &mut note, budget);
    if budget.attempt(allowance, every_text).is_ok() {
        return most;
    }
    let one_text = |budget: &Budget| loops.enter_each(&runs, &mut note, budget);
    budget.attempt(allowance, one_text).ok();
    most.max(at_most.min(MOST_TRAILS))
}

impl Loops<'_> {
    /// All the runs through a text, as one nondeterministic automaton. State 0 starts a run at every
    /// place. The threads keep their numbers, and the states of the right contexts follow them.
    fn runs(&self) -> Graph {
        let Matchers { threads, right, .. } = self.matchers;
        let (mut runs, offset) = (Graph::default(), threads.len() as u32);
        let add = |row: &mut Vec<Edge>, thread: u32| {
            for &edge in threads.row(thread) {
                row.push(edge);
                for &rule in self.matchers.winners_at(edge.target) {
                    let target = offset + self.matchers.right_of(rule);
                    row.push(Edge { target, ..edge });
                }
            }
        };
        runs.edges.push(Edge::new(0, crate::TEXT_START - 1, 0, 0));
        for entry in threads.row(0) {
            add(&mut runs.edges, entry.target);
        }
        runs.push_state(&[], NONE);
        for thread in 1..offset {
            add(&mut runs.edges, thread);
            runs.push_state(&[], NONE);
        }
        for state in 0..right.len() as u32 {
            for &edge in right.row(state).iter().filter(|_| state != 0) {
                let target = offset + edge.target;
                runs.edges.push(Edge { target, ..edge });
            }
            runs.push_state(&[], NONE);
        }
        // A run that can come to no loop does not count, and would only multiply the sets.
        let mut matters = [&self.in_threads[..], &self.in_contexts].concat();
        runs.reversed().spread(&mut matters);
        let mut kept = Graph::default();
        for state in 0..runs.len() as u32 {
            let row = runs.row(state).iter();
            kept.edges
                .extend(row.filter(|it| matters[it.target as usize]));
            kept.push_state(&[], NONE);
        }
        kept
    }

    /// The loops among some states of [`Self::runs`]. Threads and contexts each have their own room.
    fn count(&self, states: &[u32]) -> usize {
        let (mut threads, mut contexts) = (0, 0);
        for &state in states {
            match (state as usize).checked_sub(self.in_threads.len()) {
                None => threads += usize::from(self.in_threads[state as usize]),
                Some(context) => contexts += usize::from(self.in_contexts[context]),
            }
        }
        threads.max(contexts)
    }

    /// Shows `note` the runs through one text, which has the shortest way into each loop in turn.
    /// Where loops pile up at all, as with many rules like `begin.*end`, they do so in this text.
    fn enter_each(
        &self,
        runs: &Graph,
        note: &mut dyn FnMut(&[u32]) -> Limited<u32>,
        budget: &Budget,
    ) -> Limited<()> {
        // Breadth first: each state, with the place here of the one before it and the symbol between.
        let (mut ways, mut is_reached) = (vec![(0, 0, 0)], vec![false; runs.len()]);
        let (mut under_way, mut next) = (vec![0], 0);
        while let Some(&(state, ..)) = ways.get(next) {
            for edge in runs.row(state).iter().filter(|edge| edge.target != 0) {
                if !std::mem::replace(&mut is_reached[edge.target as usize], true) {
                    ways.push((edge.target, next, edge.last));
                }
            }
            let (mut text, mut at) = (Vec::new(), next * self.count(&[state]));
            while at != 0 {
                text.push(ways[at].2);
                at = ways[at].1;
            }
            for &symbol in text.iter().rev() {
                let mut targets = Vec::new();
                for &state in &under_way {
                    budget.charge(runs.row(state).len())?;
                    let reads = |edge: &&Edge| edge.first <= symbol && symbol <= edge.last;
                    targets.extend(runs.row(state).iter().filter(reads).map(|it| it.target));
                }
                sort_set(&mut targets);
                note(&targets)?;
                under_way = targets;
            }
            next += 1;
        }
        Ok(())
    }
}

impl Scanner {
    /// For each thread, whether one rule is sure to win in it and in every later match, so that a
    /// stream can write the match before it ends.
    pub fn settled(&self) -> Vec<bool> {
        let (matchers, threads) = (&self.matchers, &self.matchers.threads);
        // The written rule of all the matches from a thread on, if they have one.
        const MIXED: u32 = NONE - 1;
        let (mut rule_of, mut pending) = (vec![NONE; threads.len()], Vec::new());
        for thread in 1..threads.len() as u32 {
            if !matchers.winners_at(thread).is_empty() {
                let written = (matchers.sure_winner(thread))
                    .map(|rule| self.rules.written[rule as usize])
                    .filter(|&rule| !self.rules.effects[rule as usize].looks_ahead())
                    // Another layer may still find a longer match.
                    .filter(|_| !matchers.has_layers);
                rule_of[thread as usize] = written.unwrap_or(MIXED);
                pending.push(thread);
            }
        }
        let incoming = threads.reversed();
        while let Some(thread) = pending.pop() {
            for edge in incoming.row(thread) {
                let (later, own) = (rule_of[thread as usize], rule_of[edge.target as usize]);
                if own != later && own != MIXED {
                    rule_of[edge.target as usize] = if own == NONE { later } else { MIXED };
                    pending.push(edge.target);
                }
            }
        }
        rule_of.iter().map(|&rule| rule < MIXED).collect()
    }

    /// Whether a stream holds back only a bounded text, as that of a one-pass machine does.
    pub fn streams_in_constant_memory(&self) -> bool {
        let settled = self.settled();
        let grows = on_cycles(&self.matchers.threads, &|thread| !settled[thread as usize]);
        self.trails == 0 && !grows.contains(&true)
    }
}
