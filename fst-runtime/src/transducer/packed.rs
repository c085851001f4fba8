//! The compact format, which can hold any state and any output.

use super::cursor::{Cursor, Halt, block_at};
use super::sink::Sink;
use super::skip;
use crate::vector::{ByteSet, Matcher};
use layout::*;

/// A state's record is
///
/// | field | bytes |
/// | --- | --- |
/// | flags, and the number of listed arcs | 1 each |
/// | the output at the end of the input, plus one; 0 rejects | `output_width` |
/// | the arc for all other bytes | an arc |
/// | the first and last byte of each listed arc | 2 each |
/// | the listed arcs | an arc each |
/// | with `COPY_RUN` or `DROP_RUN`, the bytes that end the run | a `ByteSet` |
///
/// An arc is its target plus one, or 0 to reject, and then the offset of its output.
/// An output is a sequence of operations up to `END`; the one at offset 0 is empty.
pub mod layout {
    /// The arc for other bytes reads nothing: its target looks at the same byte again.
    pub const RETRY: u8 = 1;
    /// The arcs are in byte order, for binary search. Otherwise the most frequent come first.
    pub const SORTED: u8 = 2;
    pub const COPY_RUN: u8 = 4;
    pub const DROP_RUN: u8 = 8;

    pub const END: u8 = 0;
    pub const COPY: u8 = 1;
    /// Followed by the action's number and its delay, as `u32`s.
    pub const ACTION: u8 = 2;
    /// Followed by a `u32` and that many bytes.
    pub const LONG_TEXT: u8 = 3;
    /// `LONG_TEXT + n` is followed by `n` bytes, up to this many.
    pub const SHORT_TEXT: usize = 16;
    /// Zeros behind a table of numbers, so that each can be read as a `u32`.
    pub const NUMBER_PADDING: usize = 3;
}

#[derive(Clone, Copy, Debug)]
pub struct Packed<'a> {
    /// The offset of each state's record.
    pub index: &'a [u8],
    pub records: &'a [u8],
    /// Followed by `SHORT_TEXT` zeros.
    pub outputs: &'a [u8],
    pub index_width: u8,
    pub target_width: u8,
    pub output_width: u8,
    /// The states below this have a faster form too.
    pub fast_states: u32,
}

/// The little-endian number of `width` bytes at `at`.
#[inline]
pub fn number(table: &[u8], at: usize, width: u8) -> u32 {
    let word = block_at(table, at).expect("tables are padded");
    u32::from_le_bytes(*word) & (u32::MAX >> (32 - 8 * u32::from(width)))
}

impl<'a> Packed<'a> {
    #[inline]
    fn record(&self, state: u32) -> &'a [u8] {
        let at = state as usize * usize::from(self.index_width);
        &self.records[number(self.index, at, self.index_width) as usize..]
    }

    #[inline]
    fn arc_size(&self) -> usize {
        usize::from(self.target_width + self.output_width)
    }

    /// Where a record's arc for other bytes is, and where its ranges start.
    #[inline]
    fn header(&self) -> (usize, usize) {
        let otherwise = 2 + usize::from(self.output_width);
        (otherwise, otherwise + self.arc_size())
    }

    /// Takes at least one step, if there is input, and goes on until a state has a faster form.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn run<S: Sink>(
        &self,
        mut state: u32,
        cursor: &mut Cursor<'_, S>,
    ) -> Result<u32, Halt> {
        loop {
            let record = self.record(state);
            self.skip_run(record, cursor);
            let Some(symbol) = cursor.peek() else {
                return Ok(state);
            };
            let listed = self.find_arc(record, symbol);
            let arc = listed.unwrap_or(self.header().0);
            let target = number(record, arc, self.target_width);
            state = target.checked_sub(1).ok_or_else(|| cursor.halt())?;
            cursor.at += usize::from(listed.is_some() || record[0] & RETRY == 0);
            let output = number(
                record,
                arc + usize::from(self.target_width),
                self.output_width,
            );
            if output != 0 {
                self.write(output, cursor)?;
            }
            if state < self.fast_states {
                return Ok(state);
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find_arc(&self, record: &[u8], symbol: u8) -> Option<usize> {
        let (start, count) = (self.header().1, usize::from(record[1]));
        let (ranges, _) = record[start..start + 2 * count].as_chunks();
        let covers =
            |&[first, last]: &[u8; 2]| symbol.wrapping_sub(first) <= last.wrapping_sub(first);
        let found = if record[0] & SORTED == 0 {
            ranges.iter().position(covers)?
        } else {
            let found = ranges.partition_point(|&[_, last]| last < symbol);
            ranges.get(found).is_some_and(covers).then_some(found)?
        };
        Some(start + 2 * count + found * self.arc_size())
    }

    /// Passes over the state's self-loop, if it is marked as one with long runs.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn skip<S: Sink>(&self, state: u32, cursor: &mut Cursor<'_, S>) {
        self.skip_run(self.record(state), cursor);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip_run<S: Sink>(&self, record: &[u8], cursor: &mut Cursor<'_, S>) {
        if record[0] & (COPY_RUN | DROP_RUN) == 0 {
            return;
        }
        let at = self.header().1 + usize::from(record[1]) * (2 + self.arc_size());
        let exits =
            Matcher(block_at::<{ ByteSet::SIZE }>(record, at).expect("a run has its exits"));
        if record[0] & COPY_RUN != 0 {
            cursor.detached(|cursor| skip::far::<S, true>(cursor, exits));
        } else {
            cursor.detached(|cursor| skip::far::<S, false>(cursor, exits));
        }
    }

    /// Ends the input in `state`.
    #[inline]
    pub(super) fn end<S: Sink>(&self, state: u32, cursor: &mut Cursor<'_, S>) -> Result<(), Halt> {
        match number(self.record(state), 2, self.output_width) {
            0 => Err(cursor.halt()),
            1 => Ok(()),
            output => self.write(output - 1, cursor),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn write<S: Sink>(
        &self,
        output: u32,
        cursor: &mut Cursor<'_, S>,
    ) -> Result<(), Halt> {
        let (outputs, mut at) = (self.outputs, output as usize);
        loop {
            let operation = outputs[at];
            at += 1;
            match operation {
                END => return Ok(()),
                COPY => cursor.copy(),
                ACTION => {
                    if cursor.stops_at(number(outputs, at, 4), number(outputs, at + 4, 4)) {
                        return Err(cursor.halt());
                    }
                    at += 8;
                }
                LONG_TEXT => {
                    let len = number(outputs, at, 4) as usize;
                    cursor.write_long(&outputs[at + 4..][..len]);
                    at += 4 + len;
                }
                _ => {
                    let len = usize::from(operation - LONG_TEXT);
                    let block = block_at::<SHORT_TEXT>(outputs, at).expect("outputs are padded");
                    cursor.sink.write_block(block, len, None);
                    at += len;
                }
            }
        }
    }
}
