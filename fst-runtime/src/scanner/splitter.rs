//! Finds the one path by which an automaton reads a text, and so the offsets of that path's parts.
//!
//! Where the next symbol always decides the way, that is one pass. Otherwise a *labeller* first
//! reads the text from right to left, and gives each symbol the label that decides. Neither needs
//! an allocator.

use super::automata::layout::DEAD;
use super::automata::{Automata, Place, find_arc, word};
use crate::transducer::__support::{Halt, Outcome};
use layout::*;

/// All splitters of a scanner share one table, whose states are rows and lists as those of its other
/// automata are. A row of a state that reads labels has a target for each label.
///
/// | record | words |
/// | --- | --- |
/// | a splitter | its first state; its labeller's first state, or 0; its barriers, or 0; 1 if it reads bytes and no classes |
/// | a step | the target; the kind of piece that starts here; the scripts before and after the symbol |
/// | a labeller's step | the target; the label |
///
/// An arc that leaves the piece as it is leads straight to its target. Any other leads to a step.
/// A state's outcome is the step for the end of the text, or 0 if it may not end there.
///
/// A *barrier* is a symbol that leads the labeller to one state from anywhere. The barriers are a
/// state with an arc to that one for each.
pub mod layout {
    /// Set in a target that is the index of a step.
    pub const STEP: u32 = 1 << 31;

    pub const DROPPED: u32 = 0;
    pub const KEPT: u32 = 1;
    /// A piece of this kind plus `n` goes to part `n`.
    pub const FIRST_PART: u32 = 2;
}

/// The labels of so many bytes are kept on the stack.
const BLOCK: usize = 128;
/// A longer text is cut into so many stretches, and each of those again, and only the labeller's
/// state between them is kept. Each level reads the text once more: five for a gigabyte.
const STRETCHES: usize = 32;
/// A stretch ends between two characters, and so may be this much longer than was asked for.
const OVERSHOOT: usize = 3;

/// What happens at a symbol, or at the end of the text.
#[derive(Clone, Copy)]
pub struct Step {
    pub piece: u32,
    pub script_before: u32,
    pub script_after: u32,
    /// Where the symbol starts and ends.
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Copy)]
pub struct Splitter<'a> {
    automata: &'a Automata<'a>,
    record: usize,
}

impl<'a> Splitter<'a> {
    #[inline]
    pub fn new(automata: &'a Automata<'a>, record: u32) -> Self {
        let record = record as usize;
        Self { automata, record }
    }

    #[inline]
    pub fn start(self) -> u32 {
        word(self.automata.words, self.record)
    }

    /// The labeller's state at the end of the input, or 0 if there is no labeller.
    #[inline]
    pub fn labeller(self) -> u32 {
        word(self.automata.words, self.record + 1)
    }

    /// The labeller's state before `byte`, if that is a barrier.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn before_barrier(self, byte: u8) -> Option<u32> {
        let barriers = word(self.automata.words, self.record + 2);
        Some(self.automata.target(barriers, byte.into())).filter(|&state| state != DEAD)
    }

    #[inline]
    fn reads_bytes(self) -> bool {
        word(self.automata.words, self.record + 3) != 0
    }

    /// The symbol at `at`, and where it ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    fn symbol(self, text: &[u8], at: usize) -> (u32, usize) {
        match text[at] {
            byte if byte.is_ascii() || self.reads_bytes() => (byte.into(), at + 1),
            byte => self.automata.symbol(byte, text, at),
        }
    }

    /// Reads `text` from `state`, and shows each step to `visit`. Returns the state that it ends
    /// in. `ahead` is the labeller's state at the end of `text`, or 0 if there is no labeller.
    #[inline]
    pub fn walk(
        self,
        text: &[u8],
        mut state: u32,
        ahead: u32,
        visit: &mut impl FnMut(Step) -> Outcome,
    ) -> Result<u32, Halt> {
        if ahead != DEAD {
            let end = Place {
                at: text.len(),
                state: ahead,
            };
            return self.in_stretches(text, Place { at: 0, state }, end, visit);
        }
        let mut at = 0;
        while at < text.len() {
            let (symbol, end) = self.symbol(text, at);
            let target = self.automata.target(state, symbol);
            // In a loop, the next look-up then need not wait for this one.
            if target != state {
                state = self.follow(target, at, end, visit)?;
            }
            at = end;
        }
        Ok(state)
    }

    /// The step for a text of `len` bytes that ends in `state`.
    #[inline]
    pub fn end(self, state: u32, len: usize) -> Result<Step, Halt> {
        match self.automata.outcome(state) {
            0 => Err(Halt { offset: len }),
            step => Ok(self.step(step as usize, len, len)),
        }
    }

    #[inline]
    fn step(self, record: usize, start: usize, end: usize) -> Step {
        let field = |index| word(self.automata.words, record + index);
        Step {
            piece: field(1),
            script_before: field(2),
            script_after: field(3),
            start,
            end,
        }
    }

    /// Takes an arc on the symbol from `start` to `end`, and returns the state after it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn follow(
        self,
        target: u32,
        start: usize,
        end: usize,
        visit: &mut impl FnMut(Step) -> Outcome,
    ) -> Result<u32, Halt> {
        match target {
            DEAD => Err(Halt { offset: start }),
            _ if target < STEP => Ok(target),
            _ => {
                let record = (target - STEP) as usize;
                visit(self.step(record, start, end))?;
                Ok(word(self.automata.words, record))
            }
        }
    }

    /// Walks from one place to another, at which the labeller's state is known.
    fn in_stretches(
        self,
        text: &[u8],
        mut from: Place,
        to: Place,
        visit: &mut impl FnMut(Step) -> Outcome,
    ) -> Result<u32, Halt> {
        let len = to.at - from.at;
        if len <= BLOCK {
            return self.in_block(text, from, to, visit);
        }
        let stride = len.div_ceil(STRETCHES).max(BLOCK - OVERSHOOT);
        let ends = &mut [to; STRETCHES][..len.div_ceil(stride)];
        for stretch in (1..ends.len()).rev() {
            let start = from.at + stretch * stride;
            ends[stretch - 1] = self.label(text, start, ends[stretch], |_, _| {})?;
        }
        for &end in &*ends {
            from.state = self.in_stretches(text, from, end, visit)?;
            from.at = end.at;
        }
        Ok(from.state)
    }

    #[inline]
    fn in_block(
        self,
        text: &[u8],
        Place { mut at, mut state }: Place,
        to: Place,
        visit: &mut impl FnMut(Step) -> Outcome,
    ) -> Result<u32, Halt> {
        let (words, mut labels) = (self.automata.words, [0; BLOCK]);
        self.label(text, at, to, |at, label| labels[at % BLOCK] = label as u16)?;
        while at < to.at {
            let (label, (_, end)) = (labels[at % BLOCK], self.symbol(text, at));
            let target = match state < self.automata.first_list {
                true => word(words, state as usize + 1 + usize::from(label)),
                false => find_arc(words, state, label.into()),
            };
            if target != state {
                state = self.follow(target, at, end, visit)?;
            }
            at = end;
        }
        Ok(state)
    }

    /// Reads from `place` back to the start of the symbol at `limit`, and shows `note` the offset
    /// and the label of each symbol.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn label(
        self,
        text: &[u8],
        limit: usize,
        Place { mut at, mut state }: Place,
        mut note: impl FnMut(usize, u32),
    ) -> Result<Place, Halt> {
        while at > limit {
            let (symbol, start) = match text[at - 1] {
                byte if byte.is_ascii() || self.reads_bytes() => (byte.into(), at - 1),
                _ => self.automata.last_symbol(&text[..at]),
            };
            let step = self.automata.target(state, symbol).checked_sub(STEP);
            let step = step.ok_or(Halt { offset: text.len() })? as usize;
            note(start, word(self.automata.words, step + 1));
            (at, state) = (start, word(self.automata.words, step));
        }
        Ok(Place { at, state })
    }
}
