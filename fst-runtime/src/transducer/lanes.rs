//! Several stretches of a long input at once.
//!
//! A table step waits for the one before it, so a single walk leaves the processor mostly idle.
//! Here each lane but the first guesses its state from the bytes just before it. A lane's output
//! counts only if the lane before it ends in that state, so a wrong guess costs time and no more.

use super::cursor::{Cursor, block_at};
use super::dense::layout::{ENTRY, SAMPLE};
use super::dense::{Dense, Entry, UseLanes, by_shape, column};
use super::sink::Sink;

/// Four lanes cover the latency of a step, and x86-64 has no registers for a fifth.
const LANES: usize = 4;
/// Long enough that a guess takes a few percent of a lane's time.
const LANE: usize = 1024;
/// The input that one round takes.
pub const BLOCK: usize = LANES * LANE;
/// The output that a lane can hold. An entry with its output in line writes no more for a byte.
const ROOM: usize = 4 * LANE;
/// From one lane's room to the next. The gap takes the widest store, and keeps the rooms from being
/// a multiple of 4 KB apart, which the processor would mistake for the same address.
const STRIDE: usize = ROOM + 320;
/// The steps between two checks of the room.
const UNCHECKED_STEPS: usize = 16;
/// The rooms, and what those steps can write behind the last one whatever bytes the table has.
const OUTPUTS: usize = LANES * STRIDE + UNCHECKED_STEPS * 256;
/// How far back a guess looks for the start of a line, and where it starts if there is none.
const LINE_REACH: usize = 128;
const RUN_UP: usize = 24;
/// After each failure twice as much input goes without lanes, up to this.
const LONGEST_PAUSE: usize = 64 * BLOCK;
/// The bytes of a sample are 13.25 apart, so 13, 13, 13 and 14 in turn. With a whole stride, a text
/// whose characters or records have a length that divides it would show only one of their bytes.
/// The pattern repeats after 53, a prime, and the sample takes 14 cache lines that are read next.
const FOUR_SAMPLE_STRIDES: usize = 53;
/// A sample of a block decides for this much input, or for more if earlier ones found long runs too.
const SAMPLED_STRETCH: usize = 16 * BLOCK;
const LONGEST_STRETCH: usize = 16 * SAMPLED_STRETCH;

/// Runs lanes where they work, and tries less and less often where they do not.
pub struct Lanes<'a> {
    dense: &'a Dense<'a>,
    columns: &'a [u8; 512],
    start: usize,
    pause: usize,
    stretch: usize,
}

impl<'a> Lanes<'a> {
    pub fn new(dense: &'a Dense<'a>, columns: &'a [u8; 512], start: u32) -> Self {
        Self {
            dense,
            columns,
            start: dense.row(start.min(dense.states)),
            pause: LANE,
            stretch: 0,
        }
    }

    /// Advances as far as lanes can, and returns the offset at which to try again.
    #[inline]
    pub fn run<S: Sink>(&mut self, row: &mut usize, cursor: &mut Cursor<'_, S>) -> usize {
        let from = cursor.at;
        let Some(block) = block_at::<BLOCK>(cursor.input.symbols, from) else {
            return usize::MAX;
        };
        let limit = match &self.dense.lanes {
            UseLanes::Never => return usize::MAX,
            UseLanes::Always => usize::MAX,
            UseLanes::IfRunsAreShort { exits, least } => {
                let sample = (0..SAMPLE).map(|index| block[index * FOUR_SAMPLE_STRIDES / 4]);
                if sample.filter(|&byte| exits.contains(byte)).count() < usize::from(*least) {
                    self.stretch = (4 * self.stretch).clamp(SAMPLED_STRETCH, LONGEST_STRETCH);
                    return from + self.stretch;
                }
                self.stretch = 0;
                from + SAMPLED_STRETCH
            }
        };
        cursor.within(limit, |cursor| {
            by_shape!(self.dense, rounds(self, row, cursor))
        });
        if cursor.at == limit {
            return limit;
        }
        self.pause = if cursor.at - from >= BLOCK {
            LANE
        } else {
            (2 * self.pause).min(LONGEST_PAUSE)
        };
        cursor.at + self.pause
    }

    /// The likely row behind `before`, given one that was seen not long ago.
    fn guess<const N: usize>(&self, before: &[u8], recent: usize) -> usize {
        let near = &before[before.len() - LINE_REACH..];
        let (mut row, run_up) = match memchr::memrchr(b'\n', near) {
            Some(line_end) => (self.start, &near[line_end + 1..]),
            None => (recent, &near[LINE_REACH - RUN_UP..]),
        };
        let (entries, stuck) = (self.dense.entries(), self.dense.stuck());
        for &symbol in run_up {
            row = Entry::<N>::at(entries, row, column(self.columns, symbol)).target();
            if row == stuck {
                crate::hint::cold_path();
                row = self.start;
            }
        }
        row
    }
}

/// Takes whole blocks until a lane fails. This is the only large stack frame of a run.
#[inline(never)]
fn rounds<S: Sink, const N: usize, const COPIES: bool>(
    lanes: &Lanes<'_>,
    row: &mut usize,
    cursor: &mut Cursor<'_, S>,
) {
    let mut outputs = [0; OUTPUTS];
    while let Some(symbols) = block_at::<BLOCK>(cursor.input.symbols, cursor.at)
        && let Some(text) = block_at::<BLOCK>(cursor.input.text, cursor.at)
    {
        let mut first_rows = [*row; LANES];
        for lane in 1..LANES {
            first_rows[lane] = lanes.guess::<N>(&symbols[..lane * LANE], *row);
        }
        let round = round::<N, COPIES>(lanes, first_rows, symbols, text, &mut outputs);
        let Some(ends) = round else { return };
        for (lane, (last_row, len)) in ends.into_iter().enumerate() {
            if first_rows[lane] != *row || last_row == lanes.dense.stuck() {
                return;
            }
            cursor.sink.write(&outputs[lane * STRIDE..][..len]);
            cursor.at += LANE;
            *row = last_row;
        }
    }
}

/// Returns each lane's last row and the length of its output, unless one is too long.
///
/// A step is nine instructions. With a check of its own for each store it is fourteen, and takes
/// half as long again.
#[inline(never)]
fn round<const N: usize, const COPIES: bool>(
    lanes: &Lanes<'_>,
    mut rows: [usize; LANES],
    symbols: &[u8; BLOCK],
    text: &[u8; BLOCK],
    outputs: &mut [u8; OUTPUTS],
) -> Option<[(usize, usize); LANES]> {
    // A copy on the stack needs no register for its address.
    let (entries, pool, columns) = (lanes.dense.entries(), lanes.dense.pool, *lanes.columns);
    let first = outputs.as_mut_ptr();
    let start = |lane: usize| first.wrapping_add(lane * STRIDE);
    let mut ends: [*mut u8; LANES] = core::array::from_fn(start);
    for stretch in 0..LANE / UNCHECKED_STEPS {
        for step in stretch * UNCHECKED_STEPS..(stretch + 1) * UNCHECKED_STEPS {
            for lane in 0..LANES {
                let (at, end) = (lane * LANE + step, ends[lane]);
                // SAFETY: `at` is below `BLOCK`. The lane was within its room at the last check. A
                // step stores within the 256 bytes from its end, and moves that by less.
                unsafe {
                    let column = column(&columns, *symbols.get_unchecked(at));
                    let entry = Entry::<N>::at(entries, rows[lane], column);
                    // An entry has four bytes of output. Storing no more straddles fewer cache lines.
                    let stored = if N == ENTRY { 4 } else { N };
                    end.copy_from_nonoverlapping(entry.block(pool).as_ptr(), stored);
                    if COPIES {
                        end.add(entry.copy_at()).write(*text.get_unchecked(at));
                    }
                    (rows[lane], ends[lane]) = (entry.target(), end.add(entry.len()));
                }
            }
        }
        // A lane that has left its room may have written over the next one's output.
        if (0..LANES).any(|lane| ends[lane] > start(lane).wrapping_add(ROOM)) {
            return None;
        }
    }
    Some(core::array::from_fn(|lane| {
        (rows[lane], ends[lane].addr() - start(lane).addr())
    }))
}
