//! Any rules, as a transducer that guesses where each match starts and ends.
//!
//! Each guess leaves watches behind, which refute it if a longer match or an earlier rule turns up, or
//! if the right context fails. So exactly one series of guesses survives on each input.

use std::borrow::Cow;

use fst_base::collections::{Interner, Sequences};
use fst_base::sort::sort_set;

use super::Rule;
use super::matchers::Matchers;
use super::watches::{IDLE, REFUTED};
use crate::budget::{ARC_WORK, Budget, Limited, STATE_WORK};
use crate::graph::flat::{Edge, Graph, NONE};
use crate::graph::nft::{Arc, Nft, Output, State, Tidiness};
use crate::graph::subsets::Subsets;
use crate::{StateId, SymbolRange};

pub fn replace(rules: &[Rule], budget: &Budget) -> Limited<Nft> {
    let matchers = Matchers::new(rules, 255, budget)?;
    let watches = matchers.watches(budget)?;
    let mut guesser = Guesser {
        bodies: Vec::from_iter(rules.iter().map(|rule| rule.body.simplified(budget))),
        matchers: &matchers,
        watched: Subsets::new(&watches, REFUTED),
        watches: &watches,
        rows: Sequences::default(),
        row_of: Vec::new(),
        places: Interner::default(),
        budget,
    };
    let watched = guesser.watched.sets.intern(&[IDLE]);
    number(&mut guesser.places, Place::between(0, watched));
    let mut states = Vec::new();
    while states.len() < guesser.places.len() {
        let state = guesser.expand(states.len() as u32)?;
        budget.charge(STATE_WORK * (2 + state.arcs.len()))?;
        budget.check_states(guesser.places.len())?;
        states.push(state);
    }
    Nft::from_states(states, Tidiness::Unknown).tidied(budget)
}

/// A state of the transducer.
#[derive(Clone, Copy)]
struct Place {
    left: u32,
    /// A set of watches.
    watched: u32,
    /// The rule that is being applied, or [`NONE`] between matches.
    rule: u32,
    body: u32,
    thread: u32,
}

impl Place {
    fn between(left: u32, watched: u32) -> Self {
        Self {
            left,
            watched,
            rule: NONE,
            body: NONE,
            thread: NONE,
        }
    }
}

fn number(places: &mut Interner<u32>, place: Place) -> StateId {
    StateId(places.intern(&[
        place.left,
        place.watched,
        place.rule,
        place.body,
        place.thread,
    ]))
}

struct Guesser<'a> {
    bodies: Vec<Cow<'a, Nft>>,
    matchers: &'a Matchers,
    watches: &'a Graph,
    watched: Subsets<'a>,
    /// The edges of the sets of watches that have been asked for.
    rows: Sequences<Edge>,
    row_of: Vec<u32>,
    places: Interner<u32>,
    budget: &'a Budget,
}

impl Guesser<'_> {
    fn expand(&mut self, state: u32) -> Limited<State> {
        let key = self.places.get(state);
        let place = Place {
            left: key[0],
            watched: key[1],
            rule: key[2],
            body: key[3],
            thread: key[4],
        };
        let mut arcs = Vec::new();
        let mut accepting = false;
        if place.rule == NONE {
            self.copy_a_byte(place, &mut arcs)?;
            self.start_matches(place, &mut arcs)?;
            let watches = self.watched.sets.get(place.watched);
            accepting = watches.iter().all(|&w| self.watches.end(w) == NONE);
        } else {
            self.go_on(place, &mut arcs)?;
            if self.bodies[place.rule as usize].is_accepting(StateId(place.body)) {
                self.end_match(place, &mut arcs)?;
            }
        }
        Ok(State { arcs, accepting })
    }

    fn copy_a_byte(&mut self, place: Place, arcs: &mut Vec<Arc>) -> Limited<()> {
        let thread = self.matchers.thread_at(place.left);
        let watched = self.watching(place.watched, &[self.matchers.no_longer_match(thread)])?;
        let row = self.row(watched)?;
        let rows = [self.matchers.left.row(place.left), self.rows.get(row)];
        let all = SymbolRange {
            first: 0,
            last: 255,
        };
        for_each_common(all, rows, |first, last, [left, watched]| {
            let target = number(&mut self.places, Place::between(left, watched));
            arcs.push(Arc::reading(first, last, Output::Copy, target));
        });
        Ok(())
    }

    fn start_matches(&mut self, place: Place, arcs: &mut Vec<Arc>) -> Limited<()> {
        let thread = self.matchers.thread_at(place.left);
        for rule in self.matchers.enabled_at(place.left) {
            if self.matchers.right_of(rule) == NONE {
                continue;
            }
            let start = Place {
                rule,
                body: 0,
                thread,
                ..place
            };
            self.go_on(start, arcs)?;
        }
        Ok(())
    }

    /// Adds the arcs that follow those of the rule's body.
    fn go_on(&mut self, place: Place, arcs: &mut Vec<Arc>) -> Limited<()> {
        let row = self.row(place.watched)?;
        let rows = [
            self.matchers.left.row(place.left),
            self.rows.get(row),
            self.matchers.threads.row(place.thread),
        ];
        for &arc in self.bodies[place.rule as usize].arcs(StateId(place.body)) {
            let body = arc.target.0;
            let before = arcs.len();
            match arc.input {
                None => {
                    let target = number(&mut self.places, Place { body, ..place });
                    arcs.push(Arc { target, ..arc });
                }
                Some(range) => {
                    for_each_common(range, rows, |first, last, [left, watched, thread]| {
                        let next = Place {
                            left,
                            watched,
                            rule: place.rule,
                            body,
                            thread,
                        };
                        let target = number(&mut self.places, next);
                        arcs.push(Arc::reading(first, last, arc.output, target));
                    })
                }
            }
            self.budget.charge((2 + arcs.len() - before) * ARC_WORK)?;
        }
        Ok(())
    }

    fn end_match(&mut self, place: Place, arcs: &mut Vec<Arc>) -> Limited<()> {
        let matchers = self.matchers;
        let winners = matchers.winners_at(place.thread);
        let Some(rank) = winners.iter().position(|&rule| rule == place.rule) else {
            return Ok(());
        };
        let earlier = winners[..rank].iter();
        let mut added = Vec::from_iter(
            earlier.map(|&rule| matchers.on_context(matchers.right_of(rule), false)),
        );
        added.push(matchers.on_context(matchers.right_of(place.rule), true));
        added.push(matchers.no_longer_match(place.thread));
        let next = Place::between(place.left, self.watching(place.watched, &added)?);
        arcs.push(Arc::silent(number(&mut self.places, next)));
        Ok(())
    }

    /// The set with more watches.
    fn watching(&mut self, set: u32, added: &[u32]) -> Limited<u32> {
        let mut watches = [self.watched.sets.get(set), added].concat();
        self.budget.charge(STATE_WORK + watches.len() * ARC_WORK)?;
        sort_set(&mut watches);
        Ok(self.watched.sets.intern(&watches))
    }

    /// Where the edges of a set are in `self.rows`.
    fn row(&mut self, set: u32) -> Limited<usize> {
        self.row_of.resize(self.watched.sets.len(), NONE);
        if self.row_of[set as usize] == NONE {
            let mut row = Vec::new();
            self.watched.expand(set, &mut row, self.budget)?;
            self.row_of[set as usize] = self.rows.len() as u32;
            self.rows.push(&row);
        }
        Ok(self.row_of[set as usize] as usize)
    }
}

/// Visits each part of `range` on which every one of the deterministic rows takes one edge.
fn for_each_common<const N: usize>(
    range: SymbolRange,
    rows: [&[Edge]; N],
    mut visit: impl FnMut(u32, u32, [u32; N]),
) {
    let (mut at, mut targets) = ([0; N], [0; N]);
    let mut first = range.first;
    while first <= range.last {
        let (mut last, mut index) = (range.last, 0);
        while index < N {
            let (row, at) = (rows[index], &mut at[index]);
            while *at < row.len() && row[*at].last < first {
                *at += 1;
            }
            if *at == row.len() {
                return;
            }
            let edge = row[*at];
            first = if edge.first > first {
                edge.first
            } else {
                first
            };
            last = if edge.last < last { edge.last } else { last };
            targets[index] = edge.target;
            index += 1;
        }
        if first <= last {
            visit(first, last, targets);
            first = last + 1;
        }
    }
}
