//! Self-loops: finding the next byte that leaves a state, and copying up to it.

use super::cursor::{Cursor, block_at};
use super::sink::Sink;

/// A set of bytes, laid out for vector search.
///
/// The first 32 bytes are a bitmap, indexed by a byte's top bit and low nibble, with a bit for each
/// value of its other three bits. Then come the number of members, up to 4, and the first three.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ByteSet(pub [u8; Self::SIZE]);

impl ByteSet {
    pub const SIZE: usize = 36;
    const COUNT: usize = 32;

    /// The union of disjoint, inclusive ranges.
    #[must_use]
    pub const fn new(mut ranges: &[(u8, u8)]) -> Self {
        let mut set = [0; Self::SIZE];
        while let [(first, last), rest @ ..] = ranges {
            let mut byte = *first as usize;
            while byte <= *last as usize {
                set[(byte >> 7 << 4) | (byte & 15)] |= 1 << ((byte >> 4) & 7);
                let count = set[Self::COUNT] as usize;
                if count < 3 {
                    set[Self::COUNT + 1 + count] = byte as u8;
                }
                if count < 4 {
                    set[Self::COUNT] += 1;
                }
                byte += 1;
            }
            ranges = rest;
        }
        Self(set)
    }

    #[must_use]
    pub fn contains(&self, byte: u8) -> bool {
        contains(&self.0, byte)
    }
}

type Set = [u8; ByteSet::SIZE];

#[inline]
fn contains(set: &Set, byte: u8) -> bool {
    set[usize::from((byte >> 7 << 4) | (byte & 15))] & (1 << ((byte >> 4) & 7)) != 0
}

/// The bytes that leave a state which is code.
#[derive(Debug)]
pub struct Exits<const N: usize> {
    #[cfg_attr(
        not(all(target_arch = "x86_64", target_feature = "sse2")),
        allow(dead_code)
    )]
    ranges: [(u8, u8); N],
    set: ByteSet,
}

impl<const N: usize> Exits<N> {
    #[must_use]
    pub const fn new(ranges: [(u8, u8); N]) -> Self {
        let set = ByteSet::new(&ranges);
        Self { ranges, set }
    }
}

/// Looks at the next few bytes in line, since most runs are short, and calls [`far`] otherwise.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn until<S: Sink, const COPY: bool, const N: usize>(
    cursor: &mut Cursor<'_, S>,
    exits: &Exits<N>,
) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if (1..=x86::MOST_RANGES).contains(&N)
        && let Some(block) = block_at(cursor.input.symbols, cursor.at)
        && pass_block::<S, COPY>(cursor, x86::in_ranges(block, &exits.ranges))
    {
        return;
    }
    cursor.detached(|cursor| far::<S, COPY>(cursor, &exits.set.0));
}

/// Advances to the first of 32 symbols whose bit is set in `exits`, or over all. Returns whether
/// there was one.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[cfg_attr(not(debug_assertions), inline(always))]
fn pass_block<S: Sink, const COPY: bool>(cursor: &mut Cursor<'_, S>, exits: u32) -> bool {
    let text = block_at::<32>(cursor.input.text, cursor.at);
    // A branch, so that the next block's address does not wait for this block's comparison.
    let mut pass = |len| {
        if COPY && let Some(text) = text {
            cursor.sink.write_block(text, len, None);
        }
        cursor.at += len;
    };
    if exits == 0 {
        pass(32);
        return false;
    }
    pass(exits.trailing_zeros() as usize);
    true
}

/// Advances to the next member of `exits`, or to the end.
#[inline]
pub fn far<S: Sink, const COPY: bool>(cursor: &mut Cursor<'_, S>, exits: &Set) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2", feature = "std"))]
    if exits[ByteSet::COUNT] != 0 && std::is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2.
        return unsafe { x86::far::<S, COPY>(cursor, exits) };
    }
    portable::<S, COPY>(cursor, exits);
}

#[inline(never)]
fn portable<S: Sink, const COPY: bool>(cursor: &mut Cursor<'_, S>, exits: &Set) {
    let rest = &cursor.input.symbols[cursor.at..];
    let found = match exits[ByteSet::COUNT..] {
        [0, ..] => None,
        [1, a, ..] => memchr::memchr(a, rest),
        [2, a, b, ..] => memchr::memchr2(a, b, rest),
        [3, a, b, c] => memchr::memchr3(a, b, c, rest),
        _ => rest.iter().position(|&byte| contains(exits, byte)),
    };
    let len = found.unwrap_or(rest.len());
    if COPY {
        cursor.sink.write(&cursor.input.text[cursor.at..][..len]);
    }
    cursor.at += len;
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86 {
    use core::arch::x86_64::*;

    #[cfg(feature = "std")]
    use super::{Cursor, Set, Sink, block_at, pass_block, portable};

    /// With more ranges, the comparisons cost more than a call.
    pub const MOST_RANGES: usize = 6;

    /// A bit for each byte of `block` that lies in one of `ranges`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn in_ranges<const N: usize>(block: &[u8; 32], ranges: &[(u8, u8); N]) -> u32 {
        let mut mask = 0;
        for half in 0..2 {
            // SAFETY: SSE2 is enabled for the whole target, and both halves lie within `block`.
            let bits = unsafe {
                let bytes = _mm_loadu_si128(block.as_ptr().add(16 * half).cast());
                let mut found = _mm_setzero_si128();
                for &(first, last) in ranges {
                    let above = _mm_sub_epi8(bytes, _mm_set1_epi8(first as i8));
                    let width = _mm_set1_epi8(last.wrapping_sub(first) as i8);
                    found = _mm_or_si128(found, _mm_cmpeq_epi8(_mm_min_epu8(above, width), above));
                }
                _mm_movemask_epi8(found)
            };
            mask |= (bits as u32) << (16 * half);
        }
        mask
    }

    /// Searches and copies in the same loop, which saves a call to `memcpy` for each run.
    #[cfg(feature = "std")]
    #[target_feature(enable = "avx2")]
    pub fn far<S: Sink, const COPY: bool>(cursor: &mut Cursor<'_, S>, exits: &Set) {
        let load = |block: &[u8; 32]| {
            // SAFETY: `block` is as long as a vector.
            unsafe { _mm256_loadu_si256(block.as_ptr().cast()) }
        };
        let bitmap = load(exits.first_chunk().expect("a set starts with its bitmap"));
        let ascii = _mm256_permute2x128_si256::<0x00>(bitmap, bitmap);
        let others = _mm256_permute2x128_si256::<0x11>(bitmap, bitmap);
        let bits = _mm256_set1_epi64x(i64::from_le_bytes([1, 2, 4, 8, 16, 32, 64, 128]));
        let members = |block| {
            let bytes = load(block);
            // A shuffle gives 0 where the index has its top bit set.
            let flipped = _mm256_xor_si256(bytes, _mm256_set1_epi8(i8::MIN));
            let row = _mm256_or_si256(
                _mm256_shuffle_epi8(ascii, bytes),
                _mm256_shuffle_epi8(others, flipped),
            );
            let high = _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), _mm256_set1_epi8(7));
            let bit = _mm256_shuffle_epi8(bits, high);
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_and_si256(row, bit), bit)) as u32
        };
        let found = cursor.detached(|cursor| {
            while let Some(block) = block_at(cursor.input.symbols, cursor.at) {
                if pass_block::<S, COPY>(cursor, members(block)) {
                    return true;
                }
            }
            false
        });
        if !found {
            portable::<S, COPY>(cursor, exits);
        }
    }
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use std::vec::Vec;

    use super::super::cursor::Input;
    use super::*;

    #[test]
    fn every_search_stops_at_the_first_exit() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let (low, high) = (random.u8(..125), random.u8(128..250));
            let ranges = [(low, low + random.u8(..3)), (high, high + random.u8(..2))];
            let text: Vec<u8> = (0..random.usize(..200)).map(|_| random.u8(..)).collect();
            let is_exit = |byte: &u8| {
                ranges
                    .iter()
                    .any(|range| (range.0..=range.1).contains(byte))
            };
            let expected = &text[..text.iter().position(is_exit).unwrap_or(text.len())];
            let exits = Exits::new(ranges);
            let searches: [&dyn Fn(&mut Cursor<'_, Vec<u8>>); 3] = [
                &|cursor| cursor.copy_until(&exits),
                &|cursor| far::<_, true>(cursor, &exits.set.0),
                &|cursor| portable::<_, true>(cursor, &exits.set.0),
            ];
            for search in searches {
                let mut copied = Vec::new();
                Cursor::over(Input::new(&text, None), &mut copied, |cursor| {
                    search(cursor);
                    assert_eq!(cursor.at, expected.len());
                });
                assert_eq!(copied, expected);
            }
        }
    }
}
