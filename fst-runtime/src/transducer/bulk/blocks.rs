//! The bulk of a self-loop, two vectors at a time.

use core::mem::MaybeUninit;

use super::layout::LONGEST_POOLED;
use super::{Bulk, SLACK};
use crate::transducer::machine::Automaton;
use crate::vector::{Kernel, Vector, WIDEST};

/// Transduces a prefix of `text` into `room`, and gives the bytes that were read and written.
///
/// It stops where exits are frequent, where the trie lacks the text, where the room gets short,
/// and where less than a vector is left. The machine comes as a type, so that its tables fold.
pub struct Blocks<'a, A> {
    pub automaton: &'a A,
    pub text: &'a [u8],
    pub room: &'a mut [MaybeUninit<u8>],
}

/// The input from some offset on is written `growth` bytes further on in the room.
///
/// `growth` is at most `most_growth`, so `SLACK` bytes can be stored for any offset up to the
/// text's length, from the end of the last exit on.
pub struct Output {
    room: *mut u8,
    growth: isize,
    most_growth: isize,
}

impl Output {
    /// `None` if `room` is too short for a text of `len` bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(room: &mut [MaybeUninit<u8>], len: usize) -> Option<Self> {
        Some(Self {
            most_growth: room.len().checked_sub(len + SLACK)? as isize,
            room: room.as_mut_ptr().cast(),
            growth: 0,
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn len_before(&self, at: usize) -> usize {
        at.wrapping_add_signed(self.growth)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn place_of(&self, at: usize) -> *mut u8 {
        self.room.wrapping_add(self.len_before(at))
    }
}

impl<A: Automaton> Kernel for Blocks<'_, A> {
    type Output = (usize, usize);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<V: Vector>(self, vector: V) -> (usize, usize) {
        let bulk = &self.automaton.pass().bulk;
        let (Some(bulk), Some(mut output)) = (bulk, Output::new(self.room, self.text.len())) else {
            return (0, 0);
        };
        // SAFETY: the room has just been measured against the text.
        let read = unsafe { blocks(vector, bulk, self.text, &mut output) };
        (read, output.len_before(read))
    }
}

/// Returns the bytes that were read. All the output before them is initialised.
///
/// # Safety
///
/// `output` is as its type describes, for `text`, and has not grown yet.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn blocks<V: Vector>(vector: V, bulk: &Bulk<'_>, text: &[u8], output: &mut Output) -> usize {
    let (block, mut at) = (2 * V::WIDTH, 0);
    // An exit takes about as long as three single steps, and one with children as eight.
    let most_exits = block as u32 / if bulk.has_children() { 8 } else { 3 };
    let mut padded;
    loop {
        let mut exits = 0;
        while text.len() - at >= 2 * block {
            // SAFETY: a block is left in the text, and `at` is behind the last exit.
            exits = unsafe {
                copy(
                    vector,
                    bulk,
                    text.as_ptr().add(at),
                    V::WIDTH,
                    output.place_of(at),
                )
            };
            if exits != 0 {
                break;
            }
            at += block;
        }
        let (mut source, mut len) = (text.as_ptr().wrapping_add(at), block);
        if exits == 0 {
            // Near the end the two vectors overlap, and leave either nothing or a whole vector.
            len = match text.len() - at {
                left if left < V::WIDTH => return at,
                left if left <= block => left,
                left => block.min(left - V::WIDTH),
            };
            let second = len - V::WIDTH;
            // SAFETY: `len` bytes are left in the text, and they fit `padded`.
            unsafe {
                exits = copy(vector, bulk, source, second, output.place_of(at));
                if exits == 0 {
                    at += len;
                    continue;
                }
                // What follows an exit is loaded again, and must not come from behind the text.
                padded = [0u8; 4 * WIDEST];
                vector.read(source).write(padded.as_mut_ptr());
                vector
                    .read(source.add(second))
                    .write(padded.as_mut_ptr().add(second));
            }
            source = padded.as_ptr();
        }
        if exits.count_ones() > most_exits {
            return at;
        }
        // SAFETY: `source` has two blocks, and the exits are among its first `len` bytes.
        match unsafe { replace(vector, bulk, (text, at, len), source, exits, output) } {
            Ok(next) => at = next,
            Err(exit) => return exit,
        }
    }
}

/// Stores the images of the vectors at `from` and `second` bytes behind it, whether or not they
/// have exits. Returns a bit for each exit.
///
/// # Safety
///
/// `second` is at most a vector, and `second` bytes and a vector can be read and written.
#[cfg_attr(not(debug_assertions), inline(always))]
pub unsafe fn copy<V: Vector>(
    vector: V,
    bulk: &Bulk<'_>,
    from: *const u8,
    second: usize,
    to: *mut u8,
) -> u64 {
    // SAFETY: the caller's promise.
    let vectors = unsafe {
        let (low, high) = (vector.read(from), vector.read(from.add(second)));
        bulk.map.apply(low).write(to);
        bulk.map.apply(high).write(to.add(second));
        [low, high]
    };
    if bulk.exits.matcher().is_empty() {
        return 0;
    }
    let [low, high] = bulk.exits.matcher().flags(vectors);
    if !V::HAS_MASKS && !low.or(high).any() {
        return 0;
    }
    u64::from(low.mask()) | u64::from(high.mask()) << second
}

/// Writes the output of each exit in the `len` bytes from `at` on, and the rest of the block again
/// behind it. Returns where to go on, or else the exit that it could not take.
///
/// All the exits are known beforehand, so no load waits for the exit before it.
///
/// # Safety
///
/// The block is in the text and has been copied. It is at `source` too, with another behind it.
/// `exits` has no bit from `len` on.
#[cfg_attr(not(debug_assertions), inline(always))]
pub unsafe fn replace<V: Vector>(
    vector: V,
    bulk: &Bulk<'_>,
    (text, at, len): (&[u8], usize, usize),
    source: *const u8,
    mut exits: u64,
    output: &mut Output,
) -> Result<usize, usize> {
    while exits != 0 {
        let exit = at + exits.trailing_zeros() as usize;
        // SAFETY: the exit is in the text.
        let cell = bulk.cell(unsafe { *text.get_unchecked(exit) }.into());
        let (cell, next) = bulk.descend(cell, text, exit + 1);
        let place = output.place_of(exit);
        let written = if cell.is_in_line() {
            // SAFETY: this is less than `SLACK`, and the exit is behind the one before it.
            unsafe { place.cast::<[u8; 8]>().write(cell.0.to_le_bytes()) };
            cell.kind()
        } else {
            let (block, len) = bulk.pooled(cell).ok_or(exit)?;
            // SAFETY: likewise.
            unsafe { place.cast::<[u8; LONGEST_POOLED]>().write(*block) };
            len
        };
        let growth = output.growth + written as isize - (next - exit) as isize;
        if growth > output.most_growth {
            return Err(exit);
        }
        output.growth = growth;
        if !bulk.has_children() {
            exits &= exits - 1;
        } else if next - at < len {
            exits &= u64::MAX << (next - at);
        } else {
            return Ok(next);
        }
        // SAFETY: `next` is at most a block behind `at`, and at most the text's length.
        unsafe {
            copy(
                vector,
                bulk,
                source.add(next - at),
                V::WIDTH,
                output.place_of(next),
            )
        };
    }
    Ok(at + len)
}
