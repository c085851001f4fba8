//! A filter for patterns that can start almost anywhere, but seldom match.

use super::starts::{BLOCK, within};
use crate::vector::Vector;

/// So many blocks are read side by side, since each step has to wait for the one before.
const LANES: usize = 4;
/// Each is entered from so far behind its end, which settles most of the matches under way there.
const RUN_UP: usize = 16;

/// An automaton that reads from right to left, and knows in each state whether a match can start
/// there. In state 0, where it starts, it takes any text to be able to follow.
#[derive(Clone, Copy, Debug)]
pub struct Backward<'a> {
    /// For each byte as a `u16`, the offset of its row.
    pub rows: &'a [u8; 512],
    /// Rows with the target from each of 256 states. Their number is a power of two.
    pub targets: &'a [u8],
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
    /// The places in the block at `at`, if that is one of them.
    #[inline]
    pub fn get(&self, at: usize) -> Option<u64> {
        let ahead = self.end.checked_sub(at + BLOCK)? / BLOCK;
        Some(self.places[(LANES - 1).saturating_sub(ahead)])
    }
}

impl Backward<'_> {
    /// Reads the blocks from `at` on, unless the text ends too soon.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read(&self, vector: impl Vector, text: &[u8], at: usize) -> Option<Filtered> {
        let text = text
            .get(at..)?
            .first_chunk::<{ LANES * BLOCK + RUN_UP }>()?;
        let (rows, last_row) = (self.rows.as_chunks().0, self.targets.len() - 256);
        let step = |state: u8, at: usize| {
            // The mask changes nothing, but spares a test of the index.
            let row = usize::from(u16::from_le_bytes(rows[usize::from(text[at])])) & last_row;
            self.targets[row..row + 256][usize::from(state)]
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
                reached[lane][offset] = *state;
            }
        }
        let (mut places, end) = ([0; LANES], at + LANES * BLOCK);
        for (places, reached) in places.iter_mut().zip(&reached) {
            *places = within(vector, reached, 0, self.last_start);
        }
        Some(Filtered { places, end })
    }
}
