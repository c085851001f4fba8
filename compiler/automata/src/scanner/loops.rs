//! What the loops of a scanner's automata mean for its time and its memory.

use super::{Edge, Graph, Matchers, NONE, Scanner};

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
fn width(graph: &Graph, counts: &dyn Fn(u32) -> bool) -> usize {
    let (is_cyclic, incoming) = (on_cycles(graph, counts), graph.reversed());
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

pub fn trails(matchers: &Matchers) -> usize {
    let may_fail = |thread| {
        let last = matchers.winners_at(thread).last();
        last.is_none_or(|&rule| matchers.right_of(rule) != matchers.held)
    };
    let runs = width(&matchers.threads, &may_fail);
    runs.max(width(&matchers.right, &|state| state != matchers.held))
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
                    .filter(|&rule| !self.rules.effects[rule as usize].needs_alloc());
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
