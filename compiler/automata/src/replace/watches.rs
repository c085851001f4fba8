//! The checks on the guesses of a transducer that rewrites.
//!
//! A *watch* follows the input behind a guess, and leads to [`REFUTED`] if the guess was wrong. One
//! that has an end refutes it if the input ends there.

use super::matchers::Matchers;
use crate::budget::{ARC_WORK, Budget, Limited};
use crate::graph::flat::{Edge, Graph, NONE, gaps, tidy_row};

/// A watch that every set holds, so that only a wrong guess leaves a set without an edge.
pub const IDLE: u32 = 0;
pub const REFUTED: u32 = 1;
/// Each state of the right contexts has two watches from here on. Those on threads follow.
const FIRST_CONTEXT: u32 = 2;

impl Matchers {
    /// All the watches, as a nondeterministic automaton.
    pub(super) fn watches(&self, budget: &Budget) -> Limited<Graph> {
        let (mut watches, mut row) = (Graph::default(), Vec::new());
        watches.push_state(&[Edge::new(0, 255, 0, IDLE)], NONE);
        watches.push_state(&[], 0);
        for state in 0..self.right.len() as u32 {
            let edges = if state == 0 {
                &[]
            } else {
                self.right.row(state)
            };
            for must_hold in [false, true] {
                row.clear();
                for &edge in edges {
                    let target = self.on_context(edge.target, must_hold);
                    row.push(Edge { target, ..edge });
                }
                for gap in gaps(edges, 255) {
                    let target = self.on_context(NONE, must_hold);
                    row.push(Edge::new(gap.first, gap.last, 0, target));
                }
                tidy_row(&mut row);
                let may_end = (self.right.end(state) != NONE) == must_hold;
                watches.push_state(&row, if may_end { NONE } else { 0 });
            }
        }
        for thread in 0..self.threads.len() as u32 {
            row.clear();
            for &edge in self.threads.row(thread) {
                let target = self.no_longer_match(edge.target);
                row.push(Edge { target, ..edge });
                for &rule in self.winners_at(edge.target) {
                    let target = self.on_context(self.right_of(rule), false);
                    row.push(Edge { target, ..edge });
                }
            }
            budget.charge(row.len() * ARC_WORK)?;
            tidy_row(&mut row);
            watches.push_state(&row, NONE);
        }
        Ok(watches)
    }

    /// The watch on the guess that the right context in `state` holds, or that it does not.
    pub(super) fn on_context(&self, state: u32, must_hold: bool) -> u32 {
        if state != NONE && state != self.held {
            FIRST_CONTEXT + 2 * state + u32::from(must_hold)
        } else if (state == self.held) == must_hold {
            IDLE
        } else {
            REFUTED
        }
    }

    /// The watch on the guess that `thread` goes on to no further match.
    pub(super) fn no_longer_match(&self, thread: u32) -> u32 {
        if thread == NONE || self.threads.row(thread).is_empty() {
            return IDLE;
        }
        FIRST_CONTEXT + 2 * self.right.len() as u32 + thread
    }
}
