//! One try at a match, with no memory of earlier ones: what tables and generated code work on.

use super::automata::layout::{DEAD, HOLDS};
use super::automata::{Automata, Place};
use super::subject::Subject;
use crate::vector::{BASELINE, ByteSet, NARROWEST, Vector};

/// A run may read this far past its match. Reading so much again for every byte is still linear.
pub const SLACK: usize = 64;

#[derive(Clone, Copy, Debug)]
pub struct Run<'t> {
    subject: Subject<'t>,
    pub(super) at: usize,
    /// The longest match so far: its end, and its rule's tag or 0.
    pub(super) end: usize,
    pub(super) tag: u32,
    /// Whether the run, or a right context, went on too far for its answer to be used.
    pub(super) is_unsure: bool,
}

impl<'t> Run<'t> {
    #[inline]
    pub(super) fn new(subject: Subject<'t>, at: usize) -> Self {
        Self {
            subject,
            at,
            end: at,
            tag: 0,
            is_unsure: false,
        }
    }

    #[inline]
    #[must_use]
    pub fn peek(&self) -> Option<u8> {
        self.subject.bytes.get(self.at).copied()
    }

    #[inline]
    pub fn advance(&mut self) {
        self.at += 1;
    }

    /// Whether every byte beyond ASCII is known to be part of a character.
    #[inline]
    #[must_use]
    pub fn is_str(&self) -> bool {
        self.subject.is_str
    }

    /// Notes that the rule `tag` matches up to here.
    #[inline]
    pub fn accept(&mut self, tag: u32) {
        (self.tag, self.end) = (tag, self.at);
    }

    /// Ends the run in a state in which no rule is sure to match. The other states need no such
    /// test, so most runs are known to be sure without one.
    #[inline]
    pub fn fail(&mut self) -> u32 {
        self.is_unsure |= self.at - self.end > SLACK;
        DEAD
    }

    /// Notes the match of the first rule in `outcome` whose right context holds, if there is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub fn choose(&mut self, automata: &Automata<'_>, outcome: u32) {
        let (subject, at) = (self.subject, self.at);
        match automata.choose(outcome, |context| holds(automata, subject, context, at)) {
            None => self.is_unsure = true,
            Some(0) => {}
            Some(tag) => self.accept(tag),
        }
    }

    /// Advances over the members of `set`. Most runs end within one vector, and so without a branch
    /// that depends on their length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub fn skip(&mut self, set: &ByteSet) {
        let mut rest = self.subject.bytes.get(self.at..).unwrap_or_default();
        while let Some((block, later)) = rest.split_first_chunk::<NARROWEST>() {
            let [members] = set.matcher().flags([BASELINE.load(block)]);
            if let others @ 1.. = members.mask() ^ 0xFFFF {
                self.at += others.trailing_zeros() as usize;
                return;
            }
            crate::hint::cold_path();
            (self.at, rest) = (self.at + NARROWEST, later);
        }
        while self.peek().is_some_and(|byte| set.contains(byte)) {
            self.advance();
        }
    }

    /// Takes the step from `state` in the tables, which know the classes of characters.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub fn step(&mut self, automata: &Automata<'_>, state: u32) -> u32 {
        let place = Place { at: self.at, state };
        match automata.step(self.subject.bytes, place) {
            Some(Place { at, state }) if state != DEAD => {
                self.at = at;
                state
            }
            _ => self.fail(),
        }
    }

    /// Runs `work` on a copy, so that this run never has its address taken and stays in registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn detached(&mut self, work: impl FnOnce(&mut Self) -> u32) -> u32 {
        let mut copy = *self;
        let state = work(&mut copy);
        *self = Self {
            subject: self.subject,
            ..copy
        };
        state
    }

    /// Goes from `state` to the end of the run in the tables.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn finish(&mut self, automata: &Automata<'_>, mut state: u32) {
        while state != DEAD {
            self.choose(automata, automata.outcome(state));
            state = self.step(automata, state);
        }
    }
}

/// Whether the right context that starts in `state` holds at `at`, if that shows within [`SLACK`].
#[cfg_attr(not(debug_assertions), inline(always))]
#[cfg_attr(debug_assertions, inline)]
pub(super) fn holds(
    automata: &Automata<'_>,
    subject: Subject<'_>,
    state: u32,
    at: usize,
) -> Option<bool> {
    let mut place = Place { at, state };
    while place.state > HOLDS {
        place = match automata.step(subject.bytes, place) {
            None => return subject.is_last.then(|| automata.outcome(place.state) != 0),
            Some(_) if place.at - at > SLACK => return None,
            Some(next) => next,
        };
    }
    Some(place.state == HOLDS)
}
