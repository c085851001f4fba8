//! The longest match in every case: after runs that read far and failed, where only some ends are
//! allowed, and at the end of a chunk.

use super::automata::Place;
use super::automata::layout::{DEAD, HOLDS};
use super::run::SLACK;
use super::scan::Hit;
use super::subject::Subject;
use super::trails::Trails;
use crate::dictionary::__support::Cursor;

/// A run of the rules' automaton that can wait for the next chunk.
#[derive(Clone, Copy, Debug)]
pub(super) struct Walk {
    pub place: Place,
    pub best: Hit,
}

/// A reading other than the [`Walk`] that came to the end of a chunk undecided.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
pub(super) enum Blocker {
    /// Of a right context, or of a layer.
    Run(Place),
    Key {
        dictionary: usize,
        cursor: Cursor,
        at: usize,
    },
}

pub(super) struct Careful<'a> {
    pub subject: Subject<'a>,
    pub runs: Trails<'a>,
    pub contexts: Trails<'a>,
    /// The furthest place that any trail reaches.
    pub horizon: &'a mut usize,
    pub blocker: &'a mut Option<Blocker>,
}

impl Careful<'_> {
    /// Goes on to the end of the run, or returns `None` if that takes more input.
    #[inline]
    pub fn walk(&mut self, walk: &mut Walk) -> Option<()> {
        let automata = self.runs.automata;
        // Behind this place, nothing has matched.
        let mut fruitless = walk.place;
        self.runs.begin(walk.place.at);
        while walk.place.state != DEAD {
            let Place { at, state } = walk.place;
            let outcome = automata.outcome(state);
            if outcome != 0 && self.subject.may_end(at) {
                let tag = automata.choose(outcome, |context| self.holds(context, at))?;
                if tag != 0 {
                    walk.best.offer(tag, at, 0);
                    fruitless = walk.place;
                }
            }
            if self.runs.recall(walk.place).is_some() {
                break;
            }
            walk.place = match automata.step(self.subject.bytes, walk.place) {
                Some(next) => next,
                None if self.subject.is_last || automata.is_last(state) => break,
                None => return None,
            };
        }
        if walk.place.at - fruitless.at > SLACK {
            self.runs.record(fruitless, walk.place.at, false);
            *self.horizon = walk.place.at.max(*self.horizon);
        }
        Some(())
    }

    /// Whether the right context that starts in `state` holds at `at`, unless that takes more input.
    #[inline]
    pub fn holds(&mut self, state: u32, at: usize) -> Option<bool> {
        let (automata, first) = (self.contexts.automata, Place { at, state });
        self.contexts.begin(at);
        let mut place = first;
        let verdict = loop {
            if place.state <= HOLDS {
                break place.state == HOLDS;
            }
            if let Some(verdict) = self.contexts.recall(place) {
                break verdict;
            }
            place = match automata.step(self.subject.bytes, place) {
                Some(next) => next,
                None if self.subject.is_last => break automata.outcome(place.state) != 0,
                None => {
                    *self.blocker = Some(Blocker::Run(place));
                    return None;
                }
            };
        };
        if place.at - at > SLACK {
            self.contexts.record(first, place.at, verdict);
            *self.horizon = place.at.max(*self.horizon);
        }
        Some(verdict)
    }
}
