//! Inputs that are shorter than the widest vector, with overlapping loads that stay inside them.

use core::hint::select_unpredictable;
use core::mem::MaybeUninit;

use super::Bulk;
use crate::vector::{NARROWEST, Vector, WIDEST};

/// Stores the image of each byte of `text` at the start of `room`, and returns whether that is the
/// output. It is not if there is an exit, or if `text` is too long or `room` too short for this.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn without_exits<V: Vector>(
    vector: V,
    bulk: &Bulk<'_>,
    text: &[u8],
    room: &mut [MaybeUninit<u8>],
) -> bool {
    const { assert!(V::WIDTH == NARROWEST) };
    let (len, exits) = (text.len(), bulk.exits.matcher());
    let Some(room) = room.first_chunk_mut::<WIDEST>() else {
        return false;
    };
    let to = room.as_mut_ptr().cast::<u8>();
    if (1..=NARROWEST).contains(&len) {
        let offsets = quarters(len);
        let bytes = gather(vector, text, offsets);
        let images = bulk.map.apply(bytes).to_bytes();
        for (offset, quarter) in offsets.into_iter().zip(images.as_chunks::<4>().0) {
            // SAFETY: an offset is at most 12.
            unsafe { to.add(offset).cast::<[u8; 4]>().write(*quarter) };
        }
        return !exits.flags([bytes])[0].any();
    }
    if !(NARROWEST..=WIDEST).contains(&len) {
        return len == 0;
    }
    let (head, tail) = (vector.load(text), vector.load(&text[len - NARROWEST..]));
    // SAFETY: both lie in the first `len` bytes of the room.
    unsafe {
        bulk.map.apply(head).write(to);
        bulk.map.apply(tail).write(to.add(len - NARROWEST));
    }
    let [head, tail] = exits.flags([head, tail]);
    !head.or(tail).any()
}

/// Where four loads of four bytes start so that they cover up to 16 bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
fn quarters(len: usize) -> [usize; 4] {
    // The inner two are 0 bytes from the outer ones below 8 bytes, 4 below 16, and 8 at 16.
    let (last, inner) = (len.saturating_sub(4), len / 8 * 4);
    [0, inner, last - inner, last]
}

/// The quarters of a text of 1 to 16 bytes. The lengths of words cannot be predicted, so this takes
/// no branch on them.
#[cfg_attr(not(debug_assertions), inline(always))]
fn gather<V: Vector>(vector: V, text: &[u8], offsets: [usize; 4]) -> V {
    // This starts with a text of up to three bytes, which it stands in for.
    let len = text.len();
    let last = u32::from(text[len - 1]);
    let tiny = u32::from(text[0]) | u32::from(text[len / 2]) << 8 | (last * 0x0101_0000);
    let tiny = tiny.to_le_bytes();
    let from = select_unpredictable(len < 4, tiny.as_ptr(), text.as_ptr());
    let mut quarters = [[0; 4]; 4];
    for (quarter, offset) in quarters.iter_mut().zip(offsets) {
        // SAFETY: below four bytes every offset is 0, and otherwise at most `len - 4`.
        *quarter = unsafe { from.add(offset).cast::<[u8; 4]>().read() };
    }
    vector.load(quarters.as_flattened())
}
