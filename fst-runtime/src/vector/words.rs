//! Ordinary integers as vectors, for a processor that has none.

use super::Vector;

#[derive(Clone, Copy, Debug)]
pub struct Words([u64; 2]);

/// The vector that works everywhere.
pub const WORDS: Words = Words([0; 2]);

const ONES: u64 = u64::MAX / 0xFF;
const TOP_BITS: u64 = 0x80 * ONES;
const LOW_BITS: u64 = 0x7F * ONES;
/// A product with this moves bit 7 of byte `n` to bit `56 + n`, and no two terms of it meet.
const GATHER: u64 = 0x0002_0408_1020_4081;

impl Words {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn with(self, other: Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        Self([
            operation(self.0[0], other.0[0]),
            operation(self.0[1], other.0[1]),
        ])
    }
}

/// Flags the bytes whose low seven bits are at least `bound`, which is at most 128. The sum of two
/// such numbers stays within its byte.
#[cfg_attr(not(debug_assertions), inline(always))]
fn low_bits_from(word: u64, bound: u8) -> u64 {
    (word & LOW_BITS) + u64::from(0x80 - bound) * ONES
}

// SAFETY: two words are 16 bytes, and each gives 8 bits of a mask.
unsafe impl Vector for Words {
    const NAME: &'static str = "words";
    const LOOKS_UP: bool = false;
    const HAS_MASKS: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn splat(self, byte: u8) -> Self {
        Self([u64::from(byte) * ONES; 2])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn and(self, other: Self) -> Self {
        self.with(other, |a, b| a & b)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn or(self, other: Self) -> Self {
        self.with(other, |a, b| a | b)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn wrapping_add(self, other: Self) -> Self {
        // The top bits are added apart, without a carry into the next byte.
        self.with(other, |a, b| {
            ((a & LOW_BITS) + (b & LOW_BITS)) ^ ((a ^ b) & TOP_BITS)
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn high_nibbles(self) -> Self {
        self.with(self, |word, _| (word >> 4) & (0x0F * ONES))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn equals(self, other: Self) -> Self {
        self.with(other, |a, b| !(low_bits_from(a ^ b, 1) | (a ^ b)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn within(self, first: u8, last: u8) -> Self {
        self.with(self, |word, _| {
            let from_first = low_bits_from(word, first & 0x7F);
            let behind_last = low_bits_from(word, (last & 0x7F) + 1);
            if last < 0x80 {
                (from_first ^ behind_last) & !word
            } else if first >= 0x80 {
                (from_first ^ behind_last) & word
            } else {
                (from_first & !word) | (!behind_last & word)
            }
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mask(self) -> u32 {
        // This is the only operation that depends on the order of the bytes in a word.
        let bits = |word| ((u64::from_le(word) & TOP_BITS).wrapping_mul(GATHER) >> 56) as u32;
        bits(self.0[0]) | bits(self.0[1]) << 8
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pick(self, values: Self) -> Self {
        self.with(values, |flags, values| {
            (((flags >> 7) & ONES) * 0xFF) & values
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn any(self) -> bool {
        (self.0[0] | self.0[1]) & TOP_BITS != 0
    }
}
