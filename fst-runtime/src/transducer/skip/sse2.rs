//! The start of a run, with the vectors that every x86-64 processor has.

use core::arch::x86_64::*;

use super::super::cursor::{Cursor, block_at};
use super::super::sink::Sink;

/// With more ranges, the comparisons cost more than a call.
const MOST_RANGES: usize = 6;

/// Advances over up to 32 symbols, and returns whether it came to one in `exits`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn near<S: Sink, const COPY: bool, const N: usize>(
    cursor: &mut Cursor<'_, S>,
    exits: &[(u8, u8); N],
) -> bool {
    match block_at(cursor.input.symbols, cursor.at) {
        Some(block) if (1..=MOST_RANGES).contains(&N) => {
            pass_block::<S, COPY>(cursor, in_ranges(block, exits))
        }
        _ => false,
    }
}

/// Advances to the first of 32 symbols whose bit is set in `exits`, or over all. Returns whether
/// there was one.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pass_block<S: Sink, const COPY: bool>(cursor: &mut Cursor<'_, S>, exits: u32) -> bool {
    // A branch, so that the next block's address does not wait for this block's comparison.
    if exits == 0 {
        pass::<S, COPY, 32>(cursor, 32);
        return false;
    }
    pass::<S, COPY, 32>(cursor, exits.trailing_zeros() as usize);
    true
}

/// Advances over `len` of the next `N` symbols.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pass<S: Sink, const COPY: bool, const N: usize>(cursor: &mut Cursor<'_, S>, len: usize) {
    if COPY && let Some(text) = block_at::<N>(cursor.input.text, cursor.at) {
        cursor.sink.write_block(text, len, None);
    }
    cursor.at += len;
}

/// A bit for each byte of `block` that lies in one of `ranges`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn in_ranges<const N: usize>(block: &[u8; 32], ranges: &[(u8, u8); N]) -> u32 {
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
