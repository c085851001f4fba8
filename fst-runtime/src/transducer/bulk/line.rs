//! Inputs of one to three of the widest vectors. The lengths of lines cannot be predicted, so this
//! takes no branch on them.

use core::mem::MaybeUninit;

use super::Bulk;
use super::blocks::{Output, copy, replace};
use crate::transducer::machine::Automaton;
use crate::vector::{Kernel, Vector, WIDEST};

pub const LONGEST_LINE: usize = 3 * WIDEST;

/// Transduces a prefix of `text` into `room`, and gives the bytes that were read and written.
///
/// Nothing is read unless the text's length is from `WIDEST` to
/// `LONGEST_LINE`, nor of a text with exits if an exit can be several bytes.
pub struct Line<'a, A> {
    pub automaton: &'a A,
    pub text: &'a [u8],
    pub room: &'a mut [MaybeUninit<u8>],
}

impl<A: Automaton> Kernel for Line<'_, A> {
    type Output = (usize, usize);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<V: Vector>(self, vector: V) -> (usize, usize) {
        let (bulk, len) = (&self.automaton.pass().bulk, self.text.len());
        let (Some(bulk), Some(mut output)) = (bulk, Output::new(self.room, len)) else {
            return (0, 0);
        };
        if !(WIDEST..=LONGEST_LINE).contains(&len) {
            return (0, 0);
        }
        // SAFETY: the length has just been checked, and the room measured against it.
        let (Ok(read) | Err(read)) = unsafe { line(vector, bulk, self.text, &mut output) };
        (read, output.len_before(read))
    }
}

/// Returns the text's length, or else the offset before which all the output is initialised.
///
/// # Safety
///
/// The text has one to three times `WIDEST` bytes. `output` is for it, and has not grown yet.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn line<V: Vector>(
    vector: V,
    bulk: &Bulk<'_>,
    text: &[u8],
    output: &mut Output,
) -> Result<usize, usize> {
    // Three blocks cover the text. They overlap as far as they must to stay inside it.
    let (len, last) = (text.len(), text.len() - WIDEST);
    let (offsets, mut masks) = ([0, last.min(WIDEST), last], [0; 3]);
    for index in 0..3 {
        let (at, second) = (offsets[index], WIDEST - V::WIDTH);
        // SAFETY: the block lies in the text.
        masks[index] = unsafe {
            let from = text.as_ptr().add(at);
            copy(vector, bulk, from, second, output.place_of(at))
        };
    }
    if masks[0] | masks[1] | masks[2] == 0 {
        return Ok(len);
    }
    if bulk.has_children() {
        return Err(0);
    }
    // What follows an exit is loaded again, and must not come from behind the text.
    let mut padded = [0; 5 * WIDEST];
    for at in offsets {
        padded[at..at + WIDEST].copy_from_slice(&text[at..at + WIDEST]);
    }
    // `replace` takes two vectors at a time, so this goes round once for most lines.
    let (step, mut exits, mut at) = (2 * V::WIDTH, masks[0] | masks[1] << offsets[1], 0);
    loop {
        let (source, own) = (padded[at..].as_ptr(), exits & u64::MAX >> (64 - step));
        // SAFETY: the step has been copied, its exits are in the text, and `padded` has a whole
        // step behind each of those.
        unsafe { replace(vector, bulk, (text, at, step), source, own, output)? };
        at += step;
        if at >= len {
            return Ok(len);
        }
        exits = match at {
            WIDEST => exits >> WIDEST,
            _ => masks[2] >> (at - last),
        };
        // SAFETY: `at` is in the text and behind the latest exit, and `padded` has a step there.
        unsafe {
            let source = padded[at..].as_ptr();
            copy(vector, bulk, source, V::WIDTH, output.place_of(at));
        }
    }
}
