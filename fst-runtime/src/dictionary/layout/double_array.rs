//! Every state as a direct table, with the tables laid over one another.

use super::code_map::CodeMap;
use super::{Cursor, Walker};
use crate::dictionary::each::{BATCH, Batch};
use crate::dictionary::tables::{PackedInts, u32_at, u64_at};

/// Each state has a *base*, and its arc for a code is the unit at base plus code.
///
/// From its low end, a unit holds the code, whether the target accepts, and the target's base. No
/// two states share a base, so a unit with the right code belongs to the right state. Free units
/// are zero, and base 0 has no arcs. A cursor's state is the word that holds the unit taken last.
#[derive(Clone, Copy, Debug)]
pub struct DoubleArray<'t> {
    /// What the codes stand for.
    pub alphabet: CodeMap<'t>,
    /// The units, behind enough padding to read each as the high end of a 4- or 8-byte word.
    pub units: &'t [u8],
    /// From 1 to 8.
    pub unit_bytes: u32,
    /// The width of the code, and the position of the bit that accepts.
    pub code_bits: u32,
    /// The position of the base. If it equals `code_bits`, the states that accept are those with
    /// odd bases, which saves a bit.
    pub base_shift: u32,
    /// A word whose unit leads to the start state.
    pub start: u64,
    /// What the arc in each unit adds to the rank.
    pub ranks: Option<PackedInts<'t>>,
}

impl DoubleArray<'_> {
    /// The bytes in front of the first unit, and below each unit in its word.
    #[inline(always)]
    pub const fn padding(unit_bytes: u32) -> u32 {
        if unit_bytes <= 4 {
            4 - unit_bytes
        } else {
            8 - unit_bytes
        }
    }

    /// The unit of `word` from bit `shift` up.
    #[inline(always)]
    pub(super) fn field(&self, word: u64, shift: u32) -> u64 {
        word >> (8 * Self::padding(self.unit_bytes) + shift)
    }

    #[inline(always)]
    pub(super) fn last_slot(&self) -> usize {
        let word_bytes = self.unit_bytes + Self::padding(self.unit_bytes);
        self.units.len().saturating_sub(word_bytes as usize) / self.unit_bytes as usize
    }

    /// The word that holds the unit in `slot`.
    #[inline(always)]
    pub(super) fn unit(&self, slot: usize) -> u64 {
        let at = slot * self.unit_bytes as usize;
        match self.unit_bytes {
            ..=4 => u32_at(self.units, at).into(),
            _ => u64_at(self.units, at),
        }
    }

    /// The rank after the arc in `slot`. It wraps, since a batch also adds slots that are no arcs.
    #[inline(always)]
    pub(super) fn add_rank(&self, rank: u32, slot: usize) -> u32 {
        match &self.ranks {
            Some(ranks) => rank.wrapping_add(ranks.get(slot)),
            None => 0,
        }
    }

    /// Zero if the unit taken last is an arc for `code`.
    #[inline(always)]
    fn mismatch(&self, state: u64, code: u32) -> u32 {
        (self.field(state, 0) as u32 ^ code) & ((1 << self.code_bits) - 1)
    }
}

impl Walker for DoubleArray<'_> {
    #[inline(always)]
    fn start(&self) -> Cursor {
        Cursor {
            state: self.start,
            rank: 0,
        }
    }

    #[inline(always)]
    fn accepts(&self, cursor: Cursor) -> bool {
        self.field(cursor.state, self.code_bits) & 1 == 1
    }

    #[inline(always)]
    fn step(&self, cursor: Cursor, text: &[u8], at: usize) -> Option<(Cursor, usize)> {
        let (code, end) = self.alphabet.read(text, at)?;
        // Text has many characters that no key has, and this knows without waiting for a unit.
        if matches!(self.alphabet, CodeMap::Characters { .. }) && code == 0 {
            return None;
        }
        let slot = self.field(cursor.state, self.base_shift) as usize + code as usize;
        // It never is, but this one test replaces the bounds checks of the unit and of the rank.
        if slot > self.last_slot() {
            return None;
        }
        let state = self.unit(slot);
        if self.mismatch(state, code) != 0 {
            return None;
        }
        // Only now, so that a miss brings no rank into the cache.
        let rank = self.add_rank(cursor.rank, slot);
        Some((Cursor { state, rank }, end))
    }

    #[inline(always)]
    fn find_each(&self, batch: &Batch, ranks: &mut [u32; BATCH]) {
        match self.alphabet {
            // Decoding branches on the text, which is what a lockstep walk has to avoid.
            CodeMap::Characters { .. } => super::find_one_by_one(self, batch, ranks),
            _ => super::lockstep::find_each(self, batch, ranks),
        }
    }
}
