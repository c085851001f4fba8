//! The format for heavy traffic: a step is one look-up and one fixed-width store, with no branch
//! that depends on the text.

use super::cursor::{Cursor, block_at};
use super::sink::Sink;
use layout::*;

/// The table has a row for each state and a column for each class of bytes. An entry of 8, 16 or
/// 32 bytes holds the output, and then the trailer: the output's length, the place in it of the
/// copied byte (or the entry's last place), and the target's row as a `u16`.
///
/// Rows and columns are named by their offset in `UNIT`s. Column 0 is the end of the input; its
/// target is the row's own state number.
///
/// Row 0 is the place between `\r` and `\n`, and the states follow. The last row is `stuck`: it is
/// the target of whatever an entry cannot express, which the packed format then handles.
pub mod layout {
    pub const UNIT: usize = 8;
    pub const TRAILER: usize = 4;
    pub const AFTER_RETURN: usize = 0;
}

#[derive(Clone, Copy, Debug)]
pub struct Dense<'a> {
    /// Each byte's column, as a `u16`.
    pub columns: &'a [u8; 512],
    /// The same, except that line ends finish the output and start again.
    pub line_columns: &'a [u8; 512],
    pub entries: &'a [u8],
    pub entry_size: u8,
    /// Whether any entry copies the byte that it reads.
    pub copies: bool,
    /// Whether long inputs run in several lanes at once.
    pub lanes: bool,
    pub row_size: u16,
    /// The states below this have a row.
    pub states: u32,
    /// Those from here on are better left to their code, or have runs to skip.
    pub plain_states: u32,
}

/// Calls a function with the constants that describe a table's entries.
macro_rules! by_shape {
    ($dense:expr, $($function:ident)::+($($argument:expr),*)) => {
        match ($dense.entry_size, $dense.copies) {
            (8, false) => $($function)::+::<_, 8, false>($($argument),*),
            (8, true) => $($function)::+::<_, 8, true>($($argument),*),
            (16, _) => $($function)::+::<_, 16, true>($($argument),*),
            _ => $($function)::+::<_, 32, true>($($argument),*),
        }
    };
}
#[cfg(feature = "alloc")]
pub(super) use by_shape;

#[derive(Clone, Copy)]
pub(super) struct Entry<'a, const N: usize>(pub &'a [u8; N]);

impl<'a, const N: usize> Entry<'a, N> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(entries: &'a [u8], row: usize, column: usize) -> Self {
        Self(block_at(entries, (row + column) * UNIT).expect("rows are complete"))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn len(self) -> usize {
        usize::from(self.0[N - 4])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn copy_at(self) -> usize {
        usize::from(self.0[N - 3]) % N
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn target(self) -> usize {
        usize::from(u16::from_le_bytes([self.0[N - 2], self.0[N - 1]]))
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn column(columns: &[u8; 512], symbol: u8) -> usize {
    let at = 2 * usize::from(symbol);
    usize::from(u16::from_le_bytes([columns[at], columns[at + 1]]))
}

/// Why a walk ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exit {
    /// The input ended, or a state was reached that is not plain.
    Arrived,
    /// The next step is not in the table.
    Stuck,
}

impl Dense<'_> {
    #[inline]
    pub(super) fn row(&self, state: u32) -> usize {
        (state as usize + 1) * usize::from(self.row_size)
    }

    #[inline]
    pub(super) fn stuck(&self) -> usize {
        self.row(self.states)
    }

    /// The target of an entry, whatever its size.
    #[inline]
    pub(super) fn target(&self, row: usize, column: usize) -> usize {
        let last_unit = usize::from(self.entry_size) / UNIT - 1;
        Entry::<UNIT>::at(self.entries, row, column + last_unit).target()
    }

    #[inline]
    pub(super) fn state(&self, row: usize) -> u32 {
        self.target(row, 0) as u32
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
    let (entries, special, stuck) = (dense.entries, dense.row(dense.plain_states), dense.stuck());
    while let Some(symbol) = cursor.peek() {
        let entry = Entry::<N>::at(entries, *row, column(columns, symbol));
        let mut take = || {
            let patch = COPIES.then(|| (entry.copy_at(), cursor.input.text[cursor.at]));
            cursor.sink.write_block(entry.0, entry.len() % N, patch);
            cursor.at += 1;
            *row = entry.target();
        };
        if entry.target() < special {
            take();
        } else if entry.target() == stuck {
            return Exit::Stuck;
        } else {
            take();
            break;
        }
    }
    Exit::Arrived
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn end<S: Sink, const N: usize, const COPIES: bool>(
    dense: &Dense<'_>,
    row: usize,
    sink: &mut S,
) -> bool {
    let entry = Entry::<N>::at(dense.entries, row, 0);
    let fits = entry.len() <= N - TRAILER;
    if fits {
        sink.write_block(entry.0, entry.len(), None);
    }
    fits
}
