//! The table of edit distances between the prefixes of a query and those of a growing path.
//!
//! It has a row for each letter of the path, and a column for each letter of the query. Where a
//! swap counts as one edit, the distance is the *optimal string alignment*: letters that were
//! swapped are not edited again. A swap reads the row before the last, and keeps that last row
//! within the distance too, so the rules for giving up on a path are those of Levenshtein's table.

mod band;
mod bits;

use alloc::vec::Vec;

use band::Band;
pub use bits::LEVELS;
use bits::{Bits, LastEdit};

/// A character or a stray byte, as a number whose low byte is its first byte.
pub type Letter = u32;

/// A set of bytes that may hold more than was put in: a bit for each remainder by 64.
#[derive(Clone, Copy, PartialEq)]
pub struct Sieve(u64);

impl Sieve {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u64::MAX);

    #[inline(always)]
    fn bit(byte: u8) -> u64 {
        1 << (byte % 64)
    }

    #[inline(always)]
    pub fn passes(self, byte: u8) -> bool {
        self.0 & Self::bit(byte) != 0
    }
}

#[derive(Clone)]
pub enum Table {
    Bits(Bits),
    Band(Band),
}

impl Table {
    #[inline]
    pub fn new(query: Vec<Letter>, distance: usize, swaps: bool) -> Self {
        if distance < LEVELS && query.len() < u64::BITS as usize {
            Self::Bits(Bits::new(query, distance, swaps))
        } else {
            Self::Band(Band::new(query, distance, swaps))
        }
    }

    /// Computes `row` from the one above, and says whether any cell is within the distance.
    #[inline(always)]
    pub fn fill(&mut self, row: usize, letter: Letter) -> bool {
        match self {
            Self::Bits(bits) => bits.fill(row, letter),
            Self::Band(band) => band.fill(row, letter),
        }
    }

    /// The bytes that can start a letter that keeps the row after `row` within the distance.
    #[inline(always)]
    pub fn continuations(&self, row: usize) -> Sieve {
        match self {
            Self::Bits(bits) => bits.continuations(row),
            Self::Band(band) => band.continuations(row),
        }
    }

    /// Present if `row` has exactly one edit to spare. A band does not tell.
    #[inline(always)]
    pub fn last_edit(&self, row: usize) -> Option<LastEdit<'_>> {
        match self {
            Self::Bits(bits) => bits.last_edit(row),
            Self::Band(_) => None,
        }
    }

    /// The edits between the path up to `row` and the whole query, if they are within the distance.
    #[inline(always)]
    pub fn edits(&self, row: usize) -> Option<usize> {
        match self {
            Self::Bits(bits) => bits.edits(row),
            Self::Band(band) => band.edits(row),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bits_and_bands_agree_up_to_the_longest_query() {
        let letter = |at: usize| [0x61, 0x62, 0xA9C3][at * at % 7 % 3];
        for (len, distance) in (0..64).flat_map(|len| (0..LEVELS).map(move |d| (len, d))) {
            let query = Vec::from_iter((0..len).map(letter));
            for (skipped, swaps) in [(0, false), (len / 2, false), (len / 2, true), (len, true)] {
                let mut bits = Bits::new(query.clone(), distance, swaps);
                let mut band = Band::new(query.clone(), distance, swaps);
                for (row, at) in (1..).zip((0..).filter(|&at| at != skipped)) {
                    let is_within = band.fill(row, letter(at));
                    assert_eq!(bits.fill(row, letter(at)), is_within);
                    if !is_within {
                        break;
                    }
                    assert_eq!(bits.edits(row), band.edits(row));
                    assert!(bits.continuations(row) == band.continuations(row));
                }
            }
        }
    }
}
