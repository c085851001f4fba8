//! A state whose self-loop is taken in bulk, together with the short ways that lead back to it.
//!
//! Escaping, changing case and replacing entities spend nearly all their time in one state. Most
//! bytes stay there and become one byte, which vectors do. Any other byte is an *exit*. It is looked
//! up in a trie of the texts that lead back to the state, and its whole output is one store. What
//! the trie lacks is left to the pass's tables.

#[cfg(feature = "alloc")]
mod append;
mod blocks;
mod line;
mod short;

use super::cursor::{Cursor, block_at};
use super::machine::Automaton;
use super::sink::Sink;
use super::skip;
use crate::vector::{self, BASELINE, ByteMap, ByteSet, NARROWEST, WIDEST};
#[cfg(feature = "alloc")]
pub use append::append;
pub use blocks::Blocks;
use layout::*;
pub use line::Line;

/// The trie is a double array of cells. The first 256 are the root's children. A cell is
///
/// | bytes | field |
/// | --- | --- |
/// | 6 | the output; or a `u32` with the index of its child for byte 0; or the output's offset in the pool as a `u32`, and its length |
/// | | Behind the index of a child may stand a byte and a 1: the output if no child comes next. |
/// | 1 | the byte that leads here. No two cells' children start at one index, so this tells whose child it is. |
/// | 1 | the output's length, or else one of the kinds below |
pub mod layout {
    pub const CELL: usize = 8;
    pub const LONGEST_IN_LINE: usize = 6;
    pub const INNER: u8 = 7;
    pub const POOLED: u8 = 8;
    /// The trie does not have what follows. Unused cells say this too.
    pub const MISSING: u8 = 9;
    /// The longest output in the pool, which ends with so many zeros.
    pub const LONGEST_POOLED: usize = crate::vector::WIDEST;
}

/// What a store of two vectors at the end of the output takes.
const SLACK: usize = 2 * WIDEST;
/// How much longer than its input the output can get before more room is needed.
const GROWTH: usize = 32;
/// Where exits are frequent, so many bytes are taken singly before vectors are tried again. That
/// spreads the cost of a failed try, about 60 cycles, and each further failure doubles it.
const SINGLE_STEPS: usize = 128;
const MOST_SINGLE_STEPS: usize = 1024;

#[derive(Clone, Copy, Debug)]
pub struct Bulk<'a> {
    pub state: u32,
    pub exits: ByteSet,
    /// The exits, and the bytes that `map` changes.
    pub changes: ByteSet,
    /// What the bytes that are no exits become.
    pub map: ByteMap,
    pub cells: &'a [u8],
    pub pool: &'a [u8],
    /// The pass's initial output, if it starts in this state.
    pub initial: Cell,
    /// The output at the end of the input.
    pub ending: Cell,
}

/// The bytes of a cell, as a little-endian number.
#[derive(Clone, Copy, Debug)]
pub struct Cell(pub u64);

impl Cell {
    /// For an output in line, its length.
    #[inline]
    fn kind(self) -> usize {
        (self.0 >> 56) as usize
    }

    #[inline]
    pub(super) fn is_in_line(self) -> bool {
        self.kind() <= LONGEST_IN_LINE
    }

    #[inline]
    fn index(self) -> usize {
        self.0 as u32 as usize
    }

    /// For a cell that is `INNER`, what stands for a child that it lacks.
    #[inline]
    fn otherwise(self) -> Self {
        match self.0.to_le_bytes() {
            [.., byte, 1, _, _] => Self(u64::from(byte) | 1 << 56),
            _ => Self(u64::MAX),
        }
    }

    /// Writes an output that is in line. An empty constant leaves no code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn write_constant(self, sink: &mut impl Sink) {
        if self.kind() > 0 {
            sink.write_block(&self.0.to_le_bytes(), self.kind(), None);
        }
    }
}

impl<'a> Bulk<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn cell(&self, index: usize) -> Cell {
        match self.cells.as_chunks::<CELL>().0.get(index) {
            Some(&bytes) => Cell(u64::from_le_bytes(bytes)),
            None => Cell(u64::MAX),
        }
    }

    /// Whether any way back to the state is longer than a byte.
    #[inline]
    fn has_children(&self) -> bool {
        self.cells.len() > 256 * CELL
    }

    /// Follows `text` from `cell`, which the byte before `at` led to. Returns the cell with the
    /// output, or one that is `MISSING`, and the offset behind what was read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn descend(&self, mut cell: Cell, text: &[u8], mut at: usize) -> (Cell, usize) {
        while self.has_children()
            && cell.kind() == usize::from(INNER)
            && let Some(&byte) = text.get(at)
        {
            let child = self.cell(cell.index().wrapping_add(byte.into()));
            if (child.0 >> 48) as u8 != byte {
                return (cell.otherwise(), at);
            }
            (cell, at) = (child, at + 1);
        }
        (cell, at)
    }

    /// The output of a cell that is `POOLED` with whatever follows it, and its length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pooled(&self, cell: Cell) -> Option<(&'a [u8; LONGEST_POOLED], usize)> {
        if cell.kind() != usize::from(POOLED) {
            return None;
        }
        let len = usize::from((cell.0 >> 32) as u8).min(LONGEST_POOLED);
        Some((block_at(self.pool, cell.index())?, len))
    }

    /// Goes on byte by byte from `at` to `limit` or just behind it, and returns how far it came.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn singly(&self, text: &[u8], mut at: usize, limit: usize, sink: &mut impl Sink) -> usize {
        let limit = limit.min(text.len());
        while at < limit {
            let (mut cell, mut next) = (self.cell(text[at].into()), at + 1);
            if !cell.is_in_line() {
                (cell, next) = self.descend(cell, text, next);
            }
            if cell.is_in_line() {
                sink.write_block(&cell.0.to_le_bytes(), cell.kind(), None);
            } else if let Some((block, len)) = self.pooled(cell) {
                sink.write_block(block, len, None);
            } else {
                break;
            }
            at = next;
        }
        at
    }

    /// Whether a search shows that a whole input comes out as it is.
    #[inline]
    pub(super) fn keeps(&self, input: &[u8]) -> bool {
        self.initial.kind() == 0 && self.ending.kind() == 0 && self.changes.find(input).is_none()
    }
}

/// The room with which an input of this length seldom needs more. An eighth covers escaped prose.
#[inline]
pub fn likely_room(input_len: usize) -> usize {
    input_len + input_len / 8 + SLACK + GROWTH
}

/// Reads what it can of a whole input with no set-up, and returns how much that is.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn start<A: Automaton, S: Sink>(
    automaton: &A,
    bulk: &Bulk<'_>,
    text: &[u8],
    sink: &mut S,
) -> usize {
    if text.len() > WIDEST {
        return in_blocks(automaton, text, sink);
    }
    let mut read = 0;
    if !S::DISCARDS {
        // SAFETY: it stores only bytes, and has initialised as many as it says.
        unsafe {
            let room = sink.room(SLACK + GROWTH);
            let written;
            (read, written) = match text.len() {
                ..=NARROWEST => short::word(BASELINE, bulk, text, room),
                _ => short::two_vectors(BASELINE, bulk, text, room),
            };
            sink.commit(written);
        }
    }
    bulk.singly(text, read, text.len(), sink)
}

/// Reads to the end of the chunk, or to a text that the trie lacks.
#[inline(never)]
pub fn run<A: Automaton, S: Sink>(automaton: &A, cursor: &mut Cursor<'_, S>) {
    let Some(bulk) = &automaton.pass().bulk else {
        return;
    };
    cursor.detached(|cursor| {
        // One step first, which saves the set-up if the state is left at once.
        let (text, mut steps) = (cursor.input.symbols, 1);
        loop {
            let limit = cursor.at + steps;
            cursor.at = bulk.singly(text, cursor.at, limit, &mut cursor.sink);
            if cursor.at < limit {
                return;
            }
            if S::DISCARDS {
                cursor.detached(|cursor| skip::far::<S, false>(cursor, bulk.exits.matcher()));
            } else {
                let read = in_blocks(automaton, &text[cursor.at..], &mut cursor.sink);
                cursor.at += read;
                steps = match read {
                    0 => (2 * steps).clamp(SINGLE_STEPS, MOST_SINGLE_STEPS),
                    _ => SINGLE_STEPS,
                };
            }
        }
    });
}

/// Reads what vectors can of `text`, and returns how much that is.
#[cfg_attr(not(debug_assertions), inline(always))]
fn in_blocks<A: Automaton, S: Sink>(automaton: &A, mut text: &[u8], sink: &mut S) -> usize {
    if S::DISCARDS || text.len() < WIDEST {
        return 0;
    }
    let wanted = text.len() + SLACK + GROWTH;
    // SAFETY: the kernel stores only bytes, and has initialised as many as it says.
    unsafe {
        let room = sink.room(wanted);
        if !S::GROWS && room.len() < wanted {
            // Half of a room that is too small is kept for the outputs of exits.
            text = &text[..text.len().min(room.len().saturating_sub(SLACK) / 2)];
        }
        let (read, written) = vector::dispatch(Blocks {
            automaton,
            text,
            room,
        });
        sink.commit(written);
        read
    }
}
