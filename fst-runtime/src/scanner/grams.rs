//! Two filters on the first bytes of matches that are known by their texts, such as keys.
//!
//! The first two to six bytes of a match are its *prefix*, and three bytes are a *gram*. The first
//! filter knows, for each length, the grams that start a prefix and those that end one. That takes
//! one look-up for each place, which its neighbours share. The second hashes the whole prefix.

use core::hint::select_unpredictable;

use super::starts::{BLOCK, Window, within};
use crate::vector::{ByteSet, Vector};

/// With more places in a block, it is quicker to look all its grams up than those of each place.
const CROWDED: u32 = 14;
/// For each length from 2 to 6, the bits of so many bytes. The rest spare a test of the index.
const PREFIX_BITS: &[u64; 9] = &[
    0xFFFF,
    0xFF_FFFF,
    0xFFFF_FFFF,
    0xFF_FFFF_FFFF,
    0xFFFF_FFFF_FFFF,
    0,
    0,
    0,
    0,
];

#[derive(Clone, Copy, Debug)]
pub struct Grams<'a> {
    /// The first bytes of the matches that the filters do not know.
    pub exempt: ByteSet,
    /// By the hash of a gram: bits 0 to 4 if it starts a prefix of 2 to 6 bytes, and bits 5 to 7 if
    /// it ends one of 4 to 6. The lengths of both tables are powers of two.
    pub roles: &'a [u8],
    /// A bit for each hash of a prefix.
    pub prefixes: &'a [u8],
    /// Whether to hash letters alike in both cases. Only ASCII is then hashed at all.
    pub ignore_case: bool,
}

impl Grams<'_> {
    pub const SHORTEST: usize = 2;
    pub const LONGEST: usize = 6;
    /// Set in every byte under `ignore_case`. It is the bit that makes a letter small.
    pub const CASE_BITS: u64 = 0x2020_2020_2020_2020;
    /// The values of a gram's last byte that are told apart. A prefix of two bytes takes them all.
    pub const LAST_BYTES: u32 = 32;

    /// The index of the gram that `bytes` start with, in a table of `size` places.
    #[inline]
    #[must_use]
    pub fn hash_gram(bytes: u32, size: usize) -> usize {
        // The factor is 2²¹ over the golden ratio. Its shift drops all but 21 bits of `bytes`.
        (bytes.wrapping_mul(0x0013_C6EF << 11) >> (32 - size.trailing_zeros())) as usize
    }

    /// The same for a prefix, behind which `bytes` are zeros.
    #[inline]
    #[must_use]
    pub fn hash_prefix(bytes: u64, size: usize) -> usize {
        // The factor is 2⁶⁴ over the golden ratio.
        (bytes.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - size.trailing_zeros())) as usize
    }

    /// Those of `places` that pass both filters.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn filter(&self, vector: impl Vector, window: &Window, mut places: u64) -> u64 {
        let case_bits = if self.ignore_case { Self::CASE_BITS } else { 0 };
        let word = |at: usize| {
            let bytes = window[1 + at % BLOCK..].first_chunk().unwrap_or(&[0; 8]);
            u64::from_le_bytes(*bytes) | case_bits
        };
        let role = |gram: u32| self.roles[Self::hash_gram(gram, self.roles.len())];
        let mut passed = 0;
        if self.ignore_case {
            passed = places & near_other_scripts(vector, window);
        }
        if places.count_ones() <= CROWDED {
            while places != 0 {
                let (at, rest) = (places.trailing_zeros(), places & (places - 1));
                let word = word(at as usize);
                let role = |offset: u32| role((word >> (8 * offset)) as u32);
                let lengths = lengths(role(0), role(1), role(2), role(3));
                passed |= u64::from((lengths != 0) & self.knows(word, lengths)) << at;
                places = rest;
            }
            return passed;
        }
        let (mut roles, mut all) = ([0; BLOCK + 4], [0; BLOCK]);
        for (at, slot) in roles.iter_mut().enumerate() {
            let bytes = window[1 + at..].first_chunk().unwrap_or(&[0; 4]);
            *slot = role(u32::from_le_bytes(*bytes) | case_bits as u32);
        }
        for (at, slot) in all.iter_mut().enumerate() {
            *slot = lengths(roles[at], roles[at + 1], roles[at + 2], roles[at + 3]);
        }
        places &= !within(vector, &all, 0, 0);
        while places != 0 {
            let (at, rest) = (places.trailing_zeros() as usize, places & (places - 1));
            let is_known = self.knows(word(at), all[at % BLOCK]);
            passed |= select_unpredictable(is_known, places ^ rest, 0);
            places = rest;
        }
        passed
    }

    /// The second filter. Where several `lengths` are possible, which is rare, it tests none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    fn knows(&self, word: u64, lengths: u8) -> bool {
        let prefix = word & PREFIX_BITS[lengths.trailing_zeros() as usize];
        let bit = Self::hash_prefix(prefix, 8 * self.prefixes.len());
        (self.prefixes[bit / 8] >> (bit % 8) & 1 != 0) | (lengths & lengths.wrapping_sub(1) != 0)
    }
}

/// The first filter: a bit for each length that a prefix can have, from the roles of four grams in
/// a row.
#[inline]
fn lengths(first: u8, second: u8, third: u8, fourth: u8) -> u8 {
    first & (0b11 | (second & 0x20 | third & 0x40 | fourth & 0x80) >> 3)
}

/// The places whose next six bytes are not all ASCII.
#[cfg_attr(not(debug_assertions), inline(always))]
fn near_other_scripts(vector: impl Vector, window: &Window) -> u64 {
    let first = within(vector, &window[1..], 0x80, 0xFF);
    let last = within(vector, &window[Grams::LONGEST..], 0x80, 0xFF);
    if first | last == 0 {
        return 0;
    }
    (0..Grams::LONGEST).fold(0, |near, shift| near | first >> shift | last << shift)
}
