//! The minimal acceptor of a draft's labels.

use fst_base::diagnostic::Diagnostic;

use super::{Draft, NO_INPUT};
use crate::budget::{ARC_WORK, Allowance, Budget, Limited};
use crate::graph::flat::{Edge, Graph, NONE};

/// Determinising takes about 20 steps for each state and arc of its result, so this lets a machine
/// grow by half. Where an Apertium dictionary overlaps its patterns for e-mail addresses and the
/// like, it would grow tenfold, and searching the two side by side is better.
const WORK_PER_ITEM: u64 = 30;
/// A machine that stays within some tens of thousands of arcs may grow as it likes.
const SMALL_WORK: u64 = 500_000;

impl Draft {
    /// Each step only makes the relation smaller or quicker, so one that would take too much work
    /// is left out. Afterwards every edge reads one label again.
    pub(super) fn minimize(&mut self, budget: &Budget) {
        let size = self.graph.size();
        let (allowance, mut growth) = (Allowance::modest(size), Allowance::modest(size));
        growth.work = SMALL_WORK + WORK_PER_ITEM * size as u64;
        if !self.is_deterministic()
            && let Ok(closed) = budget.attempt(growth, |budget| self.without_silent_edges(budget))
        {
            let end_of = |set: &[u32]| {
                Ok(set
                    .iter()
                    .fold(NONE, |end, &state| self.cheaper(end, closed.end(state))))
            };
            let deterministic = budget.attempt(growth, |budget| {
                closed.determinized_with(&[0], end_of, budget)
            });
            self.graph = match deterministic {
                Ok(deterministic) => deterministic,
                Err(_) if closed.size() <= size + size / 2 => closed.trimmed(),
                Err(_) => std::mem::take(&mut self.graph),
            };
        }
        if let Ok(merged) = budget.attempt(allowance, |budget| self.graph.merged(budget)) {
            self.graph = merged;
        }
        let mut single = Graph::default();
        for state in 0..self.graph.len() as u32 {
            for edge in self.graph.row(state) {
                let mut label = edge.first;
                while label <= edge.last {
                    single.edges.push(Edge::new(label, label, 0, edge.target));
                    label += 1;
                }
            }
            single.push_state(&[], self.graph.end(state));
        }
        self.graph = single;
    }

    fn is_deterministic(&self) -> bool {
        let mut last_source = vec![NONE; self.labels.all.len()];
        for state in 0..self.graph.len() as u32 {
            for edge in self.graph.row(state) {
                if edge.first == Self::SILENT || last_source[edge.first as usize] == state {
                    return false;
                }
                last_source[edge.first as usize] = state;
            }
        }
        true
    }

    /// Of two ends, either of which may be [`NONE`].
    fn cheaper(&self, a: u32, b: u32) -> u32 {
        let weight = |end: u32| self.labels.all[end as usize].1.weight;
        if a == NONE || (b != NONE && weight(b) < weight(a)) {
            b
        } else {
            a
        }
    }

    /// Each state takes over the edges and the ends of those that its silent edges lead to.
    fn without_silent_edges(&self, budget: &Budget) -> Limited<Graph> {
        let (mut closed, mut pending) = (Graph::default(), Vec::new());
        let mut last_source = vec![NONE; self.graph.len()];
        for source in 0..self.graph.len() as u32 {
            let mut end = NONE;
            last_source[source as usize] = source;
            pending.push(source);
            while let Some(state) = pending.pop() {
                end = self.cheaper(end, self.graph.end(state));
                budget.charge(ARC_WORK * (1 + self.graph.row(state).len()))?;
                for edge in self.graph.row(state) {
                    if edge.first != Self::SILENT {
                        closed.edges.push(*edge);
                    } else if last_source[edge.target as usize] != source {
                        last_source[edge.target as usize] = source;
                        pending.push(edge.target);
                    }
                }
            }
            closed.push_state(&[], end);
        }
        Ok(closed)
    }

    /// Bellman and Ford's algorithm on the edges that read nothing. Those with flags are left out,
    /// since the flags may bar the cycle; if they do not, a query stops at its limit.
    pub(super) fn refuse_negative_cycle(&self, budget: &Budget) -> Result<(), Diagnostic> {
        let labels = self.labels.all.as_slice();
        if !labels
            .iter()
            .any(|(input, effect)| *input == NO_INPUT && effect.weight < 0)
        {
            return Ok(());
        }
        // For each state, the lowest weight of a way to it from any state, and that way's length.
        let mut ways = vec![(0i128, 0); self.graph.len()];
        let mut queue = Vec::from_iter(0..self.graph.len() as u32);
        let mut next = 0;
        while let Some(&state) = queue.get(next) {
            next += 1;
            budget.charge(ARC_WORK * (1 + self.graph.row(state).len()))?;
            for edge in self.graph.row(state) {
                let ((weight, length), (input, effect)) =
                    (ways[state as usize], labels[edge.first as usize]);
                let way = &mut ways[edge.target as usize];
                if input != NO_INPUT || effect.flag.is_some() || weight + effect.weight >= way.0 {
                    continue;
                }
                *way = (weight + effect.weight, length + 1);
                if length >= self.graph.len() {
                    return Err(Diagnostic::new("some inputs have no cheapest output")
                        .note("a cycle that reads nothing has a negative weight"));
                }
                queue.push(edge.target);
            }
        }
        Ok(())
    }
}
