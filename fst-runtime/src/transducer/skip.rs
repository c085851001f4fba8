//! Self-loops: finding the next byte that leaves a state, and copying up to it.

use super::cursor::{Cursor, block_at};
use super::sink::Sink;
use crate::vector::{self, BASELINE, Kernel, Matcher, Vector, WIDEST};

/// More than there are kinds of space, and fewer than there are digits.
const FEW_BYTES: u32 = 8;

/// Looks at the next few bytes in line, since most runs are short, and calls [`far`] otherwise.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn until<S: Sink, const COPY: bool>(cursor: &mut Cursor<'_, S>, exits: Matcher<'_>) {
    // A loop on a few bytes, such as the spaces between tokens, is often not taken at all.
    if exits.ascii_members() >= 128 - FEW_BYTES
        && cursor.peek().is_some_and(|byte| exits.contains(byte))
    {
        return;
    }
    if exits.suits(BASELINE)
        && let Some(block) = block_at(cursor.input.symbols, cursor.at)
        && pass_block::<S, COPY>(cursor, exits.mask(BASELINE, block))
    {
        return;
    }
    cursor.detached(|cursor| far::<S, COPY>(cursor, exits));
}

/// Advances to the next member of `exits`, or to the end.
#[inline]
pub fn far<S: Sink, const COPY: bool>(cursor: &mut Cursor<'_, S>, exits: Matcher<'_>) {
    vector::dispatch(Far::<S, COPY> { cursor, exits });
}

/// Searching and copying in one loop saves a call to `memcpy` and a second reading.
struct Far<'a, 'b, S, const COPY: bool> {
    cursor: &'a mut Cursor<'b, S>,
    exits: Matcher<'a>,
}

impl<S: Sink, const COPY: bool> Kernel for Far<'_, '_, S, COPY> {
    type Output = ();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<V: Vector>(self, vector: V) {
        // The sink's stores cannot change a copy of the set, so its tables stay in registers.
        let exits = *self.exits.0;
        let mut cursor = self.cursor.lend(usize::MAX);
        search::<S, V, COPY>(&mut cursor, Matcher(&exits), vector);
        self.cursor.take_back(cursor);
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn search<S: Sink, V: Vector, const COPY: bool>(
    cursor: &mut Cursor<'_, S>,
    exits: Matcher<'_>,
    vector: V,
) {
    let (symbols, mut is_aligned) = (cursor.input.symbols, false);
    while !exits.is_empty()
        && let Some(block) = block_at::<WIDEST>(symbols, cursor.at)
    {
        let mask = exits.mask(vector, block);
        if mask != 0 || is_aligned {
            if pass_block::<S, COPY>(cursor, mask) {
                return;
            }
            continue;
        }
        // From here on, no load straddles two cache lines.
        pass::<S, COPY, WIDEST>(cursor, WIDEST - block.as_ptr().addr() % WIDEST);
        is_aligned = true;
        while let Some(four) = symbols.get(cursor.at..cursor.at + 4 * V::WIDTH)
            && !exits.is_in_four(vector, four)
        {
            match V::WIDTH {
                WIDEST => pass::<S, COPY, { 4 * WIDEST }>(cursor, four.len()),
                _ => pass::<S, COPY, { 2 * WIDEST }>(cursor, four.len()),
            }
        }
    }
    let rest = &symbols[cursor.at..];
    let len = match symbols.last_chunk() {
        _ if exits.is_empty() => rest.len(),
        // The last block overlaps what has been read, and the shift drops those bits.
        Some(last) => {
            let mask = u64::from(exits.mask(vector, last)) >> (WIDEST - rest.len());
            rest.len().min(mask.trailing_zeros() as usize)
        }
        None => rest
            .iter()
            .take_while(|&&byte| !exits.contains(byte))
            .count(),
    };
    if COPY {
        cursor.sink.write(&cursor.input.text[cursor.at..][..len]);
    }
    cursor.at += len;
}

/// Advances to the first symbol whose bit is set in `exits`, or over the whole block. Returns
/// whether there was one.
#[cfg_attr(not(debug_assertions), inline(always))]
fn pass_block<S: Sink, const COPY: bool>(cursor: &mut Cursor<'_, S>, exits: u32) -> bool {
    // A branch, so that the next block's address does not wait for this block's comparison.
    if exits == 0 {
        pass::<S, COPY, WIDEST>(cursor, WIDEST);
        return false;
    }
    pass::<S, COPY, WIDEST>(cursor, exits.trailing_zeros() as usize);
    true
}

/// Advances over `len` of the next `N` symbols.
#[cfg_attr(not(debug_assertions), inline(always))]
fn pass<S: Sink, const COPY: bool, const N: usize>(cursor: &mut Cursor<'_, S>, len: usize) {
    if COPY && let Some(text) = block_at::<N>(cursor.input.text, cursor.at) {
        cursor.sink.write_block(text, len, None);
    }
    cursor.at += len;
}
