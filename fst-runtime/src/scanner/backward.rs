//! A filter for patterns that can start almost anywhere, but seldom match.

use super::starts::{BLOCK, within};
use crate::vector::Vector;

/// So many blocks are read side by side, since each step has to wait for the one before.
const LANES: usize = 6;
/// Each is entered from so far behind its end, which settles most of the matches under way there.
const RUN_UP: usize = 16;

/// The target from each state.
type Row = [u8; 256];

/// An automaton that reads from right to left, and knows in each state whether a match can start
/// there. In state 0, where it starts, it takes any text to be able to follow.
#[derive(Clone, Copy, Debug)]
pub struct Backward<'a> {
    /// The class of each byte.
    pub classes: &'a [u8; 256],
    /// A row for each class.
    pub targets: &'a [u8],
    /// [`Self::rows`] of those two, where that is a constant. It halves the work of a step.
    pub rows: Option<&'a [&'a Row; 256]>,
    /// A match can start in the states up to this one, and in no others.
    pub last_start: u8,
}

/// What the automaton found in the blocks that it read last.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Filtered {
    places: [u64; LANES],
    end: usize,
}

impl Filtered {
    /// Whether `at` lies just behind them.
    #[inline]
    pub fn is_near(&self, at: usize) -> bool {
        at < self.end + BLOCK
    }

    /// The places in the block at `at`, if that is one of them.
    #[inline]
    pub fn get(&self, at: usize) -> Option<u64> {
        let ahead = self.end.checked_sub(at + BLOCK)? / BLOCK;
        Some(self.places[(LANES - 1).saturating_sub(ahead)])
    }
}

impl<'a> Backward<'a> {
    /// The row of each byte.
    #[must_use]
    pub const fn rows(classes: &[u8; 256], targets: &'a [u8]) -> [&'a Row; 256] {
        let (mut rows, mut byte) = ([&[0; 256]; 256], 0);
        while byte < 256 {
            rows[byte] = &targets.as_chunks().0[classes[byte] as usize];
            byte += 1;
        }
        rows
    }

    /// Reads the blocks from `at` on, unless the text ends too soon.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read(&self, vector: impl Vector, text: &[u8], at: usize) -> Option<Filtered> {
        let text = text
            .get(at..)?
            .first_chunk::<{ LANES * BLOCK + RUN_UP }>()?;
        let step = |state: usize, at: usize| {
            let byte = usize::from(text[at]);
            let row = match self.rows {
                Some(rows) => rows[byte],
                None => &self.targets.as_chunks().0[usize::from(self.classes[byte])],
            };
            usize::from(row[state])
        };
        let (mut states, mut reached) = ([0; LANES], [[0; BLOCK]; LANES]);
        for offset in (BLOCK..BLOCK + RUN_UP).rev() {
            for (lane, state) in states.iter_mut().enumerate() {
                *state = step(*state, lane * BLOCK + offset);
            }
        }
        for offset in (0..BLOCK).rev() {
            for (lane, state) in states.iter_mut().enumerate() {
                *state = step(*state, lane * BLOCK + offset);
                reached[lane][offset] = *state as u8;
            }
        }
        let (mut places, end) = ([0; LANES], at + LANES * BLOCK);
        for (places, reached) in places.iter_mut().zip(&reached) {
            *places = within(vector, reached, 0, self.last_start);
        }
        Some(Filtered { places, end })
    }
}
