//! Two filters on the first bytes of matches that are known by their texts, such as keys.
//!
//! The first two to six bytes of a match are its *prefix*, and three bytes are a *gram*. The first
//! filter knows, for each length, the grams that start a prefix and those that end one. That takes
//! one look-up for each place, which its neighbours share. The second hashes the whole prefix, or
//! eight bytes of a match that has so many.

use super::starts::{BLOCK, Window, within};
use crate::vector::{ByteSet, Vector};

/// With more places in a block, it is quicker to look all its grams up than those of each place.
const CROWDED: u32 = 14;
/// For each answer of the first filter, the bits of the shortest prefix that it allows. A prefix of
/// two bytes is often allowed by chance, so beside another it gives 0, which always passes.
const PREFIX_BITS: &[u64; 32] = &{
    let (mut bits, mut lengths) = ([0; 32], 1usize);
    while lengths < 32 {
        if lengths == 1 || lengths % 2 == 0 {
            bits[lengths] = (1 << (8 * (Grams::SHORTEST + lengths.trailing_zeros() as usize))) - 1;
        }
        lengths += 1;
    }
    bits
};

#[derive(Clone, Copy, Debug)]
pub struct Grams<'a> {
    /// The first bytes of the matches that the filters do not know.
    pub exempt: ByteSet,
    /// By the hash of a gram: bits 0 to 4 if it starts a prefix of 2 to 6 bytes, and bits 5 to 7 if
    /// it ends one of 4 to 6. The lengths of both tables are powers of two.
    pub roles: &'a [u8],
    /// A bit for the hash of each [cut](Self::cut) prefix or eight bytes. Bit 0 is set.
    pub prefixes: &'a [u8],
    /// Whether to hash letters alike in both cases. Only ASCII is then hashed at all.
    pub ignore_case: bool,
}

impl Grams<'_> {
    pub const SHORTEST: usize = 2;
    pub const LONGEST: usize = 6;
    pub const WORD: usize = 8;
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

    /// The first filter at one place.
    #[inline]
    #[must_use]
    pub fn lengths(roles: &[u8], word: u64) -> u8 {
        let role = |offset: u32| roles[Self::hash_gram((word >> (8 * offset)) as u32, roles.len())];
        lengths(role(0), role(1), role(2), role(3))
    }

    /// What the second filter hashes of `word`, where the first allows these `lengths`.
    #[inline]
    #[must_use]
    pub fn cut(word: u64, lengths: u8) -> u64 {
        word & PREFIX_BITS[usize::from(lengths % 32)]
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
                let lengths = Self::lengths(self.roles, word);
                passed |= (u64::from(lengths != 0) & self.knows(word, lengths)) << at;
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
            passed |= self.knows(word(at), all[at % BLOCK]) << at;
            places = rest;
        }
        passed
    }

    /// The second filter, as 1 or 0.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    fn knows(&self, word: u64, lengths: u8) -> u64 {
        let is_set = |bytes| {
            let bit = Self::hash_prefix(bytes, 8 * self.prefixes.len());
            u64::from_le_bytes(self.prefixes.as_chunks().0[bit / 64]) >> (bit % 64)
        };
        (is_set(Self::cut(word, lengths)) | is_set(word)) & 1
    }
}

/// The first filter: a bit for each length that a prefix can have, from the roles of four grams in
/// a row.
#[inline]
fn lengths(first: u8, second: u8, third: u8, fourth: u8) -> u8 {
    first & (0b11 | (second & 0x20 | third & 0x40 | fourth & 0x80) >> 3)
}

/// The places whose next eight bytes are not all ASCII.
#[cfg_attr(not(debug_assertions), inline(always))]
fn near_other_scripts(vector: impl Vector, window: &Window) -> u64 {
    let first = within(vector, &window[1..], 0x80, 0xFF);
    let last = within(vector, &window[Grams::WORD..], 0x80, 0xFF);
    if first | last == 0 {
        return 0;
    }
    (0..Grams::WORD).fold(0, |near, shift| near | first >> shift | last << shift)
}
