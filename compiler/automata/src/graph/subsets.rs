//! The subset construction on ranges.

use fst_base::collections::Interner;
use fst_base::sort::{sort_by, sort_set};

use super::flat::{Edge, Graph, NONE, extend_row};
use super::simulation::Simulation;
use crate::SymbolRange;
use crate::budget::{ARC_WORK, Allowance, Budget, Limited, STATE_WORK};

/// Cuts overlapping edges into segments, on each of which the same edges apply.
#[derive(Default)]
pub struct Sweep {
    edges: Vec<Edge>,
    /// The first edge that has not become active.
    next: usize,
    /// The first symbol after the current segment.
    position: u64,
    /// The edges that cover the current segment.
    pub active: Vec<Edge>,
}

impl Sweep {
    /// Forgets the last sweep, and returns the list to fill for the next one.
    pub fn restart(&mut self) -> &mut Vec<Edge> {
        self.next = 0;
        self.active.clear();
        self.edges.clear();
        &mut self.edges
    }

    /// Moves to the next segment that some edge covers.
    pub fn advance(&mut self) -> Option<SymbolRange> {
        if self.next == 0 {
            sort_by(&mut self.edges, |a, b| a.first < b.first);
        }
        let edges = self.edges.as_slice();
        let active = self.active.as_mut_slice();
        let (mut kept, mut at, mut last) = (0, 0, u32::MAX);
        while at < active.len() {
            let edge = active[at];
            if edge.last as u64 >= self.position {
                last = if edge.last < last { edge.last } else { last };
                active[kept] = edge;
                kept += 1;
            }
            at += 1;
        }
        self.active.truncate(kept);
        let first = match kept {
            0 if self.next == edges.len() => return None,
            0 => edges[self.next].first,
            _ => self.position as u32,
        };
        while self.next < edges.len() && edges[self.next].first == first {
            let edge = edges[self.next];
            last = if edge.last < last { edge.last } else { last };
            self.active.push(edge);
            self.next += 1;
        }
        if self.next < edges.len() && edges[self.next].first <= last {
            last = edges[self.next].first - 1;
        }
        self.position = last as u64 + 1;
        Some(SymbolRange { first, last })
    }
}

/// Sets of a graph's states, numbered as they appear.
pub struct Subsets<'a> {
    graph: &'a Graph,
    /// A state that rules out every set that would hold it, or [`NONE`].
    forbidden: u32,
    pub sets: Interner<u32>,
    pub simulation: Option<Simulation>,
    sweep: Sweep,
    targets: Vec<u32>,
}

impl<'a> Subsets<'a> {
    pub fn new(graph: &'a Graph, forbidden: u32) -> Self {
        Self {
            graph,
            forbidden,
            sets: Interner::default(),
            simulation: None,
            sweep: Sweep::default(),
            targets: Vec::new(),
        }
    }

    /// Fills `row` with the edges that leave a set. Their outputs are 0.
    pub fn expand(&mut self, set: u32, row: &mut Vec<Edge>, budget: &Budget) -> Limited<()> {
        let edges = self.sweep.restart();
        for &state in self.sets.get(set) {
            edges.extend_from_slice(self.graph.row(state));
        }
        budget.charge(STATE_WORK + edges.len() * ARC_WORK)?;
        row.clear();
        while let Some(SymbolRange { first, last }) = self.sweep.advance() {
            let active = self.sweep.active.as_slice();
            budget.charge(STATE_WORK + active.len() * 2)?;
            self.targets.clear();
            let mut at = 0;
            while at < active.len() && active[at].target != self.forbidden {
                self.targets.push(active[at].target);
                at += 1;
            }
            if at == active.len() {
                match &self.simulation {
                    Some(simulation) => {
                        budget.charge(at * at)?;
                        simulation.prune(&mut self.targets);
                    }
                    None => sort_set(&mut self.targets),
                }
                let target = self.sets.intern(&self.targets);
                extend_row(row, Edge::new(first, last, 0, target));
            }
        }
        budget.check_states(self.sets.len())
    }

    /// The graph of the sets that `start` leads to. `end_of` gives the end of each.
    pub fn into_graph(
        mut self,
        start: &[u32],
        end_of: &mut dyn FnMut(&[u32]) -> Limited<u32>,
        budget: &Budget,
    ) -> Limited<Graph> {
        self.sets.intern(start);
        let (mut result, mut row) = (Graph::default(), Vec::new());
        while result.len() < self.sets.len() {
            let set = result.len() as u32;
            self.expand(set, &mut row, budget)?;
            result.push_state(&row, end_of(self.sets.get(set))?);
        }
        Ok(result)
    }
}

impl Graph {
    /// A deterministic graph for the same inputs. `end_of` gives the end of a set of states.
    pub fn determinized_with(
        &self,
        start: &[u32],
        mut end_of: impl FnMut(&[u32]) -> Limited<u32>,
        budget: &Budget,
    ) -> Limited<Self> {
        Subsets::new(self, NONE).into_graph(start, &mut end_of, budget)
    }

    /// The minimal deterministic graph for the inputs of a trimmed one. Outputs and ends are 0.
    pub fn minimal_acceptor(&self, budget: &Budget) -> Limited<Self> {
        self.determinized_with(&[0], |set| Ok(self.accepts_in(set)), budget)?
            .merged(budget)
    }

    /// The end of a set of an acceptor's states.
    pub fn accepts_in(&self, set: &[u32]) -> u32 {
        match set.iter().any(|&state| self.end(state) != NONE) {
            true => 0,
            false => NONE,
        }
    }

    /// An acceptor for the same inputs, which is minimal if that comes cheap.
    pub fn deterministic_if_small(&self, budget: &Budget) -> Limited<Self> {
        budget
            .attempt(Allowance::modest(self.size()), |it| {
                self.minimal_acceptor(it)
            })
            .or_else(|_| self.merged(budget))
    }
}
