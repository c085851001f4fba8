//! The format for heavy traffic: a step is one look-up and one fixed-width store, with no branch
//! that depends on the text.

use super::cursor::{Cursor, block_at};
use super::sink::Sink;
use crate::vector::ByteSet;
use layout::*;

/// The table has a row for each state and a column for each class of bytes. An entry has 8 bytes:
///
/// | field | bytes in line | bytes with a pool |
/// | --- | --- | --- |
/// | the output, or its offset in the pool | 4 | 3 |
/// | the output's length | 1 | 1 |
/// | the place in it of the copied byte, or the store's last place | 1 | 1 |
/// | the target's row | 2 | 3 |
///
/// A row is named by the index of its first entry. Column 0 is the end of the input; its target is
/// the row's own state number.
///
/// Row 0 is the place between `\r` and `\n`, and the states follow. The last row is `stuck`: it is
/// the target of whatever an entry cannot express, which the packed format then handles.
pub mod layout {
    pub const ENTRY: usize = 8;
    pub const AFTER_RETURN: usize = 0;
    /// As a length at the end of the input, it says that the packed record decides.
    pub const NO_LENGTH: u8 = u8::MAX;
    /// As a length there, or in an entry that is stuck, it says that the input is rejected.
    pub const REJECTS: u8 = u8::MAX - 1;
    /// The bytes that tell whether runs are short.
    pub const SAMPLE: usize = 64;
}

/// Inputs up to this length try the dense table before anything else is set up.
pub const SHORT_INPUT: usize = 64;
/// In an input up to this length, no run is worth a search and no code is worth its call.
const WORD: usize = 16;

#[derive(Clone, Copy, Debug)]
pub struct Dense<'a> {
    /// Each byte's column, as a `u16`.
    pub columns: &'a [u8; 512],
    /// The same, except that line ends finish the output and start again.
    pub line_columns: &'a [u8; 512],
    pub entries: &'a [u8],
    /// Outputs, followed by a store's worth of zeros.
    pub pool: &'a [u8],
    /// The bytes that a step stores: the 8 of its entry, or else 16 or 32 from the pool.
    pub store: u8,
    /// Whether any entry copies the byte that it reads.
    pub copies: bool,
    pub lanes: UseLanes,
    pub row_size: u16,
    /// The states below this have a row.
    pub states: u32,
    /// Those from here on are better left to their code, or have runs to skip.
    pub plain_states: u32,
}

/// Whether long inputs run in several lanes at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UseLanes {
    Never,
    Always,
    /// Only where the text is unlike the profile: at least `least` of the `SAMPLE` bytes that are
    /// looked at are `exits` of the busiest state's self-loop.
    IfRunsAreShort {
        exits: ByteSet,
        least: u8,
    },
}

/// Calls a function with the constants that describe a table's entries.
macro_rules! by_shape {
    ($dense:expr, $($function:ident)::+($($argument:expr),*)) => {
        match ($dense.store, $dense.copies) {
            (8, false) => $($function)::+::<_, 8, false>($($argument),*),
            (8, true) => $($function)::+::<_, 8, true>($($argument),*),
            (16, _) => $($function)::+::<_, 16, true>($($argument),*),
            _ => $($function)::+::<_, 32, true>($($argument),*),
        }
    };
}
#[cfg(feature = "alloc")]
pub(super) use by_shape;

/// An entry of a table whose steps store `N` bytes.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a, const N: usize>(&'a [u8; ENTRY]);

impl<'a, const N: usize> Entry<'a, N> {
    const OUTPUT_BYTES: usize = if N == ENTRY { 4 } else { 3 };

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(entries: &'a [[u8; ENTRY]], row: usize, column: usize) -> Self {
        Self(entries.get(row + column).expect("rows are complete"))
    }

    /// Each field is a load of its own, which takes fewer instructions than shifting it out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn half(self, index: usize) -> u32 {
        u32::from_le_bytes(self.0.as_chunks().0[index])
    }

    /// The output, and whatever follows it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn block(self, pool: &'a [u8]) -> &'a [u8; N] {
        let block = match N {
            ENTRY => self.0.first_chunk(),
            _ => block_at(pool, (self.half(0) & 0xFF_FFFF) as usize),
        };
        block.expect("the pool is padded")
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn len(self) -> usize {
        self.0[Self::OUTPUT_BYTES] as usize
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn copy_at(self) -> usize {
        self.0[Self::OUTPUT_BYTES + 1] as usize
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn target(self) -> usize {
        match N {
            ENTRY => u16::from_le_bytes(self.0.as_chunks().0[3]) as usize,
            _ => (self.half(1) >> 8) as usize,
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn column(columns: &[u8; 512], symbol: u8) -> usize {
    u16::from_le_bytes(columns.as_chunks().0[usize::from(symbol)]) as usize
}

/// Why a walk ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exit {
    /// The input ended, or a state was reached that is not plain.
    Arrived,
    /// The next step is not in the table.
    Stuck,
}

impl<'a> Dense<'a> {
    #[inline]
    pub(super) fn entries(&self) -> &'a [[u8; ENTRY]] {
        self.entries.as_chunks().0
    }

    #[inline]
    pub(super) fn row(&self, state: u32) -> usize {
        (state as usize + 1) * usize::from(self.row_size)
    }

    #[inline]
    pub(super) fn stuck(&self) -> usize {
        self.row(self.states)
    }

    #[inline]
    pub(super) fn state(&self, row: usize) -> u32 {
        let state = match usize::from(self.store) {
            ENTRY => Entry::<ENTRY>::at(self.entries(), row, 0).target(),
            _ => Entry::<16>::at(self.entries(), row, 0).target(),
        };
        state as u32
    }

    /// The table with which to start on a whole input of this length, if that pays.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn for_whole_input(&self, start: u32, len: usize) -> Option<Self> {
        let plain_states = if len <= WORD {
            self.states
        } else {
            self.plain_states
        };
        (start < plain_states && len <= SHORT_INPUT).then_some(Self {
            plain_states,
            ..*self
        })
    }

    /// Whether `row` is known to reject the next symbol, or the end of the input if there is none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn rejects(&self, row: usize, next: Option<u8>) -> bool {
        let column = next.map_or(0, |symbol| column(self.columns, symbol));
        let len = match usize::from(self.store) {
            ENTRY => Entry::<ENTRY>::at(self.entries(), row, column).len(),
            _ => Entry::<16>::at(self.entries(), row, column).len(),
        };
        len == usize::from(REJECTS)
    }

    /// Steps from `row` for as long as the states are plain.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn walk<S: Sink>(
        &self,
        columns: &[u8; 512],
        row: &mut usize,
        cursor: &mut Cursor<'_, S>,
    ) -> Exit {
        by_shape!(self, walk(self, columns, row, cursor))
    }

    /// Ends the input in `row`, or returns false if the table cannot.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn end<S: Sink>(&self, row: usize, sink: &mut S) -> bool {
        by_shape!(self, end(self, row, sink))
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn walk<S: Sink, const N: usize, const COPIES: bool>(
    dense: &Dense<'_>,
    columns: &[u8; 512],
    row: &mut usize,
    cursor: &mut Cursor<'_, S>,
) -> Exit {
    let (entries, pool) = (dense.entries(), dense.pool);
    let (special, stuck) = (dense.row(dense.plain_states), dense.stuck());
    // With equal lengths, one check of the offset serves both.
    cursor.input.text = &cursor.input.text[..cursor.input.symbols.len()];
    while let Some(symbol) = cursor.peek() {
        let entry = Entry::<N>::at(entries, *row, column(columns, symbol));
        if entry.target() < special {
            *row = take::<S, N, COPIES>(entry, pool, cursor);
        } else if entry.target() == stuck {
            return Exit::Stuck;
        } else {
            *row = take::<S, N, COPIES>(entry, pool, cursor);
            break;
        }
    }
    Exit::Arrived
}

/// Reads a symbol, writes the entry's output and returns its target.
#[cfg_attr(not(debug_assertions), inline(always))]
fn take<S: Sink, const N: usize, const COPIES: bool>(
    entry: Entry<'_, N>,
    pool: &[u8],
    cursor: &mut Cursor<'_, S>,
) -> usize {
    let target = entry.target();
    let patch = COPIES.then(|| (entry.copy_at(), cursor.input.text[cursor.at]));
    cursor
        .sink
        .write_block(entry.block(pool), entry.len() % N, patch);
    cursor.at += 1;
    target
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn end<S: Sink, const N: usize, const COPIES: bool>(
    dense: &Dense<'_>,
    row: usize,
    sink: &mut S,
) -> bool {
    let entry = Entry::<N>::at(dense.entries(), row, 0);
    let fits = entry.len() < N;
    if fits {
        sink.write_block(entry.block(dense.pool), entry.len(), None);
    }
    fits
}
