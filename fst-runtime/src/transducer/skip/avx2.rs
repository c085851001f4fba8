//! Long runs. Searching and copying in one loop saves a call to `memcpy` and a second reading.

use core::arch::x86_64::*;

use super::super::cursor::{Cursor, block_at};
use super::super::sink::Sink;
use super::portable;
use super::set::{BY_NIBBLE, KIND, Kind, Set};
use super::sse2::{pass, pass_block};

#[target_feature(enable = "avx2")]
pub fn far<S: Sink, const COPY: bool>(cursor: &mut Cursor<'_, S>, exits: &Set) {
    let found = if exits[KIND] == Kind::General as u8 {
        let (ascii, others) = (table(exits, 0), table(exits, 16));
        let bits = _mm256_set1_epi64x(i64::from_le_bytes([1, 2, 4, 8, 16, 32, 64, 128]));
        search::<S, COPY>(cursor, |bytes| {
            // A shuffle gives 0 where the index has its top bit set.
            let flipped = _mm256_xor_si256(bytes, _mm256_set1_epi8(i8::MIN));
            let row = _mm256_or_si256(
                _mm256_shuffle_epi8(ascii, bytes),
                _mm256_shuffle_epi8(others, flipped),
            );
            let high = _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), _mm256_set1_epi8(7));
            let bit = _mm256_shuffle_epi8(bits, high);
            _mm256_cmpeq_epi8(_mm256_and_si256(row, bit), bit)
        })
    } else if exits[KIND] == Kind::HighBytes as u8 {
        search::<S, COPY>(cursor, |bytes| bytes)
    } else {
        let members = table(exits, BY_NIBBLE);
        let listed = |bytes| _mm256_cmpeq_epi8(_mm256_shuffle_epi8(members, bytes), bytes);
        if exits[KIND] == Kind::Nibbles as u8 {
            search::<S, COPY>(cursor, listed)
        } else {
            search::<S, COPY>(cursor, |bytes| _mm256_or_si256(listed(bytes), bytes))
        }
    };
    if !found {
        portable::<S, COPY>(cursor, exits);
    }
}

/// Advances until `is_exit` sets a byte's top bit, or else until less than a vector is left.
#[inline]
#[target_feature(enable = "avx2")]
fn search<S: Sink, const COPY: bool>(
    cursor: &mut Cursor<'_, S>,
    is_exit: impl Fn(__m256i) -> __m256i,
) -> bool {
    let exits = |block: &[u8], at| is_exit(load(block_at(block, at).expect("a whole vector")));
    let mask = |vector| _mm256_movemask_epi8(vector) as u32;
    let mut copy = cursor.lend(usize::MAX);
    let found = 'search: loop {
        let Some(block) = block_at::<32>(copy.input.symbols, copy.at) else {
            break false;
        };
        let first = mask(exits(block, 0));
        if first != 0 {
            break pass_block::<S, COPY>(&mut copy, first);
        }
        // From here on, no load straddles two cache lines.
        pass::<S, COPY, 32>(&mut copy, 32 - block.as_ptr().addr() % 32);
        while let Some(block) = block_at::<128>(copy.input.symbols, copy.at) {
            let (a, b) = (exits(block, 0), exits(block, 32));
            let (c, d) = (exits(block, 64), exits(block, 96));
            if mask(_mm256_or_si256(
                _mm256_or_si256(a, b),
                _mm256_or_si256(c, d),
            )) != 0
            {
                let wide = |vector, shift| u128::from(mask(vector)) << shift;
                let all: u128 = wide(a, 0u32) | wide(b, 32) | wide(c, 64) | wide(d, 96);
                pass::<S, COPY, 128>(&mut copy, all.trailing_zeros() as usize);
                break 'search true;
            }
            pass::<S, COPY, 128>(&mut copy, 128);
        }
    };
    cursor.take_back(copy);
    found
}

#[inline]
#[target_feature(enable = "avx2")]
fn load(block: &[u8; 32]) -> __m256i {
    // SAFETY: `block` is as long as a vector.
    unsafe { _mm256_loadu_si256(block.as_ptr().cast()) }
}

/// The 16 bytes of `set` from `at` on, in both halves of a vector.
#[inline]
#[target_feature(enable = "avx2")]
fn table(set: &Set, at: usize) -> __m256i {
    let bytes: &[u8; 16] = block_at(set, at).expect("a set holds its tables");
    // SAFETY: `bytes` is as long as half a vector.
    _mm256_broadcastsi128_si256(unsafe { _mm_loadu_si128(bytes.as_ptr().cast()) })
}
