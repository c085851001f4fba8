//! Inputs that are no longer than the widest vector, with overlapping loads that stay inside them.

use core::hint::select_unpredictable;
use core::mem::MaybeUninit;

use super::Bulk;
use super::blocks::{Output, replace};
use crate::vector::{NARROWEST, Vector, WIDEST};

/// Transduces all or nothing of a text of at most `NARROWEST` bytes into `room`, and gives the bytes
/// that were read and written. Only bytes are stored, and all that are written are initialised.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn word<V: Vector>(
    vector: V,
    bulk: &Bulk<'_>,
    text: &[u8],
    room: &mut [MaybeUninit<u8>],
) -> (usize, usize) {
    const { assert!(V::WIDTH == NARROWEST) };
    let (len, exits) = (text.len(), bulk.exits.matcher());
    if !(1..=NARROWEST).contains(&len) || room.len() < NARROWEST || !exits.suits(vector) {
        return (0, 0);
    }
    let offsets = quarters(len);
    let bytes = gather(vector, text, offsets);
    let (images, to) = (bulk.map.apply(bytes).to_bytes(), room.as_mut_ptr());
    for (offset, quarter) in offsets.into_iter().zip(images.as_chunks::<4>().0) {
        // SAFETY: an offset is at most 12, so the quarter ends within the room.
        unsafe { to.add(offset).cast::<[u8; 4]>().write(*quarter) };
    }
    // So few bytes are as fast one by one as their exits would be.
    if exits.flags([bytes])[0].any() {
        crate::hint::cold_path();
        return (0, 0);
    }
    (len, len)
}

/// The same for a prefix of a text of `NARROWEST` to `WIDEST` bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn two_vectors<V: Vector>(
    vector: V,
    bulk: &Bulk<'_>,
    text: &[u8],
    room: &mut [MaybeUninit<u8>],
) -> (usize, usize) {
    const { assert!(V::WIDTH == NARROWEST) };
    let (len, exits) = (text.len(), bulk.exits.matcher());
    let suits = (NARROWEST..=WIDEST).contains(&len) && exits.suits(vector);
    let (true, Some(mut output)) = (suits, Output::new(room, len)) else {
        return (0, 0);
    };
    let to = output.place_of(0);
    let second = len - NARROWEST;
    let (head, tail) = (vector.load(text), vector.load(&text[second..]));
    // SAFETY: both lie in the first `len` bytes of the room.
    unsafe {
        bulk.map.apply(head).write(to);
        bulk.map.apply(tail).write(to.add(second));
    }
    let [in_head, in_tail] = exits.flags([head, tail]);
    if !in_head.or(in_tail).any() {
        return (len, len);
    }
    let exits = u64::from(in_head.mask() | in_tail.mask() << second);
    let mut padded = [0u8; 2 * WIDEST];
    // SAFETY: the text is one block, which has been copied to the room and now is to `padded`.
    let (Ok(read) | Err(read)) = unsafe {
        head.write(padded.as_mut_ptr());
        tail.write(padded.as_mut_ptr().add(second));
        replace(
            vector,
            bulk,
            (text, 0, len),
            padded.as_ptr(),
            exits,
            &mut output,
        )
    };
    (read, output.len_before(read))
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
