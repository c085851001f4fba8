//! The subset construction for transducers, in which each member has a residual: the text that it
//! has written and the others have not.

use fst_base::collections::Interner;
use fst_base::sort::{pair, sort_by, sort_pairs, unpair};

use crate::SymbolRange;
use crate::budget::{ARC_WORK, Budget, Limited, STATE_WORK};
use crate::graph::flat::{Edge, Graph, NONE, extend_row};
use crate::graph::realtime::Realtime;
use crate::graph::subsets::Sweep;
use crate::graph::text::{COPY, EMPTY, Texts, common_prefix, has_copy, is_less};

impl Realtime {
    /// The deterministic machine, or `None` if this is found to be no function. Only the budget
    /// stops it on a function that is not subsequential.
    pub fn determinized(&self, budget: &Budget) -> Limited<Option<Self>> {
        if self.forks() {
            return Ok(None);
        }
        self.subset_construction(Disagreement::HoldBack, budget)
    }

    /// The deterministic machine, if all the runs on an input write the same at each step.
    pub fn in_step(&self, budget: &Budget) -> Limited<Option<Self>> {
        self.subset_construction(Disagreement::GiveUp, budget)
    }

    /// The deterministic machine for the shortest, then lowest, output of each input.
    pub fn least_in_one_pass(&self, budget: &Budget) -> Limited<Self> {
        let machine = self.subset_construction(Disagreement::KeepLeast, budget)?;
        Ok(machine.expect("each conflict was settled"))
    }

    fn subset_construction(&self, on: Disagreement, budget: &Budget) -> Limited<Option<Self>> {
        let mut builder = Determinizer {
            keeps_least: on == Disagreement::KeepLeast,
            source: self,
            texts: self.texts.clone(),
            subsets: Interner::default(),
            members: Vec::new(),
            row: Vec::new(),
            conflict: false,
        };
        builder.subsets.intern(&[pair(0, EMPTY)]);
        let (mut graph, mut sweep) = (Graph::default(), Sweep::default());
        while graph.len() < builder.subsets.len() {
            let end = builder.gather(graph.len() as u32, sweep.restart(), budget)?;
            builder.row.clear();
            while let Some(range) = sweep.advance() {
                if on == Disagreement::GiveUp && builder.shared_prefix(&sweep.active).is_some() {
                    return Ok(None);
                }
                builder.add_segment(range, &sweep.active, budget)?;
            }
            if builder.conflict {
                return Ok(None);
            }
            graph.push_state(&builder.row, end);
        }
        Ok(Some(Self {
            graph,
            texts: builder.texts,
            initial: self.initial,
            has_actions: self.has_actions,
            second_ends: Vec::new(),
        }))
    }
}

/// What to do where two runs on one input have written different texts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Disagreement {
    HoldBack,
    /// The same, but where the two meet, the lesser stays.
    KeepLeast,
    GiveUp,
}

struct Determinizer<'a> {
    source: &'a Realtime,
    /// Where two outputs meet, the lesser stays. Otherwise they are a conflict.
    keeps_least: bool,
    texts: Texts,
    /// Sorted pairs of a state and its residual.
    subsets: Interner<u64>,
    members: Vec<u64>,
    row: Vec<Edge>,
    /// Some input has been seen to have two outputs.
    conflict: bool,
}

impl Determinizer<'_> {
    /// Collects the members' edges, each with its member's debt in front. Returns the end.
    fn gather(&mut self, subset: u32, edges: &mut Vec<Edge>, budget: &Budget) -> Limited<u32> {
        let mut end = NONE;
        for &member in self.subsets.get(subset) {
            let (state, mut residual) = unpair(member);
            let own_end = self.source.graph.end(state);
            if own_end != NONE {
                let text = self.texts.concat(residual, own_end);
                self.conflict |= !self.keeps_least && end != NONE && end != text;
                if end == NONE || is_less(self.texts.get(text), self.texts.get(end)) {
                    end = text;
                }
            }
            let row = self.source.graph.row(state);
            let start = edges.len();
            edges.extend_from_slice(row);
            if residual != EMPTY {
                if self.source.has_actions {
                    residual = self.texts.aged(residual);
                }
                self.texts.prepend(residual, &mut edges[start..]);
            }
            budget.charge((2 + row.len()) * ARC_WORK + self.texts.take_work())?;
        }
        Ok(end)
    }

    fn add_segment(&mut self, range: SymbolRange, active: &[Edge], budget: &Budget) -> Limited<()> {
        let Some(shared) = self.shared_prefix(active) else {
            return self.add_edge(range, active, None, budget);
        };
        let owes_copy = |edge: &Edge| has_copy(&self.texts.get(edge.output)[shared..]);
        if !active.iter().any(owes_copy) {
            return self.add_edge(range, active, Some(shared), budget);
        }
        // A symbol that is copied later has to be remembered, so each gets its own edge.
        let mut substituted = active.to_vec();
        for symbol in range.first..=range.last {
            for (substituted, edge) in substituted.iter_mut().zip(active) {
                if has_copy(self.texts.get(edge.output)) {
                    substituted.output = self.texts.substituted(edge.output, COPY, symbol.into());
                }
            }
            let shared = self.shared_prefix(&substituted);
            let (first, last) = (symbol, symbol);
            self.add_edge(SymbolRange { first, last }, &substituted, shared, budget)?;
        }
        Ok(())
    }

    /// The length of the prefix that the edges' outputs share, or `None` if they are all the same.
    fn shared_prefix(&self, edges: &[Edge]) -> Option<usize> {
        let (mut shared, mut at) = (None, 1);
        while at < edges.len() {
            if edges[at].output != edges[0].output {
                let first = self.texts.get(edges[0].output);
                let first = &first[..shared.unwrap_or(first.len())];
                match common_prefix(first, self.texts.get(edges[at].output)) {
                    0 => return Some(0),
                    len => shared = Some(len),
                }
            }
            at += 1;
        }
        shared
    }

    /// The edges with only the least output for each target, unless that is all of them.
    fn least_to_each_target(&self, edges: &[Edge]) -> Option<Vec<Edge>> {
        let mut least = edges.to_vec();
        let text = |edge: &Edge| self.texts.get(edge.output);
        sort_by(&mut least, |a, b| {
            a.target < b.target || (a.target == b.target && is_less(text(a), text(b)))
        });
        least.dedup_by_key(|edge| edge.target);
        (least.len() < edges.len()).then_some(least)
    }

    fn add_edge(
        &mut self,
        range: SymbolRange,
        active: &[Edge],
        shared: Option<usize>,
        budget: &Budget,
    ) -> Limited<()> {
        if self.keeps_least
            && let Some(least) = self.least_to_each_target(active)
        {
            return self.add_edge(range, &least, self.shared_prefix(&least), budget);
        }
        self.members.clear();
        let mut at = 0;
        while at < active.len() {
            let Edge { output, target, .. } = active[at];
            let residual = match shared {
                None => EMPTY,
                Some(0) => output,
                Some(len) => self.texts.slice(output, len, self.texts.get(output).len()),
            };
            self.members.push(pair(target, residual));
            at += 1;
        }
        sort_pairs(&mut self.members);
        let members = self.members.as_slice();
        let mut at = 1;
        while at < members.len() {
            // The state leads to acceptance, and both debts would be written on the way.
            self.conflict |= members[at] >> 32 == members[at - 1] >> 32;
            at += 1;
        }
        let output = match shared {
            None => active[0].output,
            Some(len) => self.texts.slice(active[0].output, 0, len),
        };
        let target = self.subsets.intern(members);
        extend_row(
            &mut self.row,
            Edge::new(range.first, range.last, output, target),
        );
        budget.check_states(self.subsets.len())?;
        budget.charge(STATE_WORK + active.len() * ARC_WORK + self.texts.take_work())
    }
}
