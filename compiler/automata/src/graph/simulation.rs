//! Leaving out of a subset the states that add nothing to another of its members.
//!
//! In `bar.{0,30}baz`, a run that has counted five characters can match whatever one that has counted
//! nine can. Without the later counts there is a subset for each count, and not for each set of them.

use fst_base::sort::sort_set;

use super::flat::{Edge, Graph, NONE};
use super::subsets::Subsets;
use crate::budget::{ARC_WORK, Allowance, Budget, Limited};

/// The relation takes a byte for each pair of states.
const MOST_STATES: usize = 4_000;

/// Which states *cover* which: can follow each of their steps, to a state that covers theirs, and end
/// as they do.
pub struct Simulation {
    covers: Vec<bool>,
    count: usize,
}

impl Simulation {
    /// Takes every state to cover every other, and strikes out pairs until none is left to strike.
    fn of(graph: &Graph, budget: &Budget) -> Limited<Self> {
        let count = graph.len();
        let mut this = Self {
            covers: vec![true; count * count],
            count,
        };
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            // States are numbered breadth first, so in this order most targets are done already.
            for weak in (0..count as u32).rev() {
                let mut work = count;
                for strong in (0..count as u32).rev() {
                    if !this.covers(strong, weak) {
                        continue;
                    }
                    let (edges, row) = (graph.row(weak), graph.row(strong));
                    let mut is_followed = |edge: &Edge| {
                        work += ARC_WORK + row.len();
                        this.follows(row, edge)
                    };
                    let ends_alike = [NONE, graph.end(strong)].contains(&graph.end(weak));
                    if !ends_alike || !edges.iter().all(&mut is_followed) {
                        this.covers[strong as usize * count + weak as usize] = false;
                        has_changed = true;
                    }
                }
                budget.charge(work)?;
            }
        }
        Ok(this)
    }

    #[inline(always)]
    fn covers(&self, strong: u32, weak: u32) -> bool {
        self.covers[strong as usize * self.count + weak as usize]
    }

    /// Whether each symbol of `edge` has an edge in `row` whose target covers its own.
    fn follows(&self, row: &[Edge], edge: &Edge) -> bool {
        let mut next = edge.first;
        for other in row {
            if other.first <= next && next <= other.last && self.covers(other.target, edge.target) {
                if other.last >= edge.last {
                    return true;
                }
                next = other.last + 1;
            }
        }
        false
    }

    /// Of two states that cover each other, the lower stays.
    pub fn prune(&self, states: &mut Vec<u32>) {
        sort_set(states);
        let all = states.clone();
        states.retain(|&weak| {
            !all.iter().any(|&strong| {
                self.covers(strong, weak) && (strong < weak || !self.covers(weak, strong))
            })
        });
    }
}

impl Graph {
    /// As [`Self::determinized_with`], but prunes the subsets if they prove many. `end_of` must
    /// depend only on the distinct ends of a set's states.
    pub fn determinized_with_pruning(
        &self,
        start: &[u32],
        end_of: &mut dyn FnMut(&[u32]) -> Limited<u32>,
        budget: &Budget,
    ) -> Limited<Self> {
        let mut subsets = Subsets::new(self, NONE);
        if self.len() <= MOST_STATES {
            let plainly = |budget: &Budget| self.determinized_with(start, &mut *end_of, budget);
            if let Ok(graph) = budget.attempt(Allowance::modest(self.size()), plainly) {
                return Ok(graph);
            }
            let allowance = Allowance::modest(self.size()).times(8);
            subsets.simulation = (budget.attempt(allowance, |it| Simulation::of(self, it))).ok();
        }
        subsets.into_graph(start, end_of, budget)
    }

    pub fn is_deterministic(&self) -> bool {
        (0..self.len() as u32).all(|state| {
            let row = self.row(state);
            row.windows(2).all(|two| two[0].last < two[1].first)
        })
    }
}
