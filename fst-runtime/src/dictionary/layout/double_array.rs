//! Every state as a direct table, with the tables laid over one another.

use core::hint::select_unpredictable;

use super::code_map::CodeMap;
use super::{Cursor, Walker};
use crate::dictionary::each::{BATCH, MISSING};
use crate::dictionary::tables::{PackedInts, u32_at, u64_at};

/// The word of a free unit, which leads to no key.
const NOWHERE: u64 = 0;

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
    fn field(&self, word: u64, shift: u32) -> u64 {
        word >> (8 * Self::padding(self.unit_bytes) + shift)
    }

    /// Takes the unit for `code`, and says whether it is that state's arc.
    #[inline(always)]
    fn follow(&self, cursor: Cursor, code: u32) -> (Cursor, bool) {
        let slot = self.field(cursor.state, self.base_shift) as usize + code as usize;
        let at = slot * self.unit_bytes as usize;
        let state = match self.unit_bytes {
            ..=4 => u32_at(self.units, at).into(),
            _ => u64_at(self.units, at),
        };
        let rank = match &self.ranks {
            Some(ranks) => cursor.rank.wrapping_add(ranks.get(slot)),
            None => 0,
        };
        let found = self.field(state, 0) as u32 & ((1 << self.code_bits) - 1) == code;
        (Cursor { state, rank }, found)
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
        let (next, found) = self.follow(cursor, code);
        found.then_some((next, end))
    }

    /// Takes one step for every key that is still under way, then the next. A single walk waits
    /// for each load and then mispredicts its end. Here the loads are independent, and a key drops
    /// out of the list by arithmetic.
    #[inline(always)]
    fn find_each(&self, keys: &[&[u8]; BATCH], count: usize, ranks: &mut [u32; BATCH]) {
        let (mut states, mut offsets) = ([self.start; BATCH], [0; BATCH]);
        let (mut under_way, mut left) = ([0u8; BATCH], 0);
        *ranks = [0; BATCH];
        for (index, key) in keys[..count].iter().enumerate() {
            // Each `% BATCH` changes nothing, and spares a bounds check.
            under_way[left % BATCH] = index as u8;
            left += usize::from(!key.is_empty());
        }
        let reads_bytes = !matches!(self.alphabet, CodeMap::Characters { .. });
        let mut depth = 0;
        while left > 0 {
            let mut kept = 0;
            for place in 0..left.min(BATCH) {
                let index = usize::from(under_way[place]) % BATCH;
                let at = if reads_bytes { depth } else { offsets[index] };
                let Some((code, end)) = self.alphabet.read(keys[index], at) else {
                    states[index] = NOWHERE;
                    continue;
                };
                let (state, rank) = (states[index], ranks[index]);
                let (next, found) = self.follow(Cursor { state, rank }, code);
                states[index] = select_unpredictable(found, next.state, NOWHERE);
                if self.ranks.is_some() {
                    ranks[index] = next.rank;
                }
                if !reads_bytes {
                    offsets[index] = end;
                }
                under_way[kept % BATCH] = index as u8;
                kept += usize::from(found & (end < keys[index].len()));
            }
            (left, depth) = (kept, depth + 1);
        }
        for (rank, state) in ranks.iter_mut().zip(states) {
            let accepts = self.accepts(Cursor { state, rank: 0 });
            *rank = select_unpredictable(accepts, *rank, MISSING);
        }
    }
}
