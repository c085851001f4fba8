//! Several stretches of a long input at once.
//!
//! A table step waits for the one before it, so a single walk leaves the processor mostly idle.
//! Here each lane but the first guesses its state from the bytes just before it. A lane's output
//! counts only if the lane before it ends in that state, so a wrong guess costs time and no more.

use super::cursor::{Cursor, block_at};
use super::dense::{Dense, Entry, by_shape, column};
use super::sink::{Sink, WIDEST_BLOCK};

const LANES: usize = 4;
const LANE: usize = 1024;
/// The input that one round takes.
pub const BLOCK: usize = LANES * LANE;
/// The output that a lane can hold; a power of two.
const ROOM: usize = 4 * LANE;
/// How far back a guess looks for the start of a line, and where it starts if there is none.
const LINE_REACH: usize = 128;
const RUN_UP: usize = 32;
const LONGEST_PAUSE: usize = 64 * BLOCK;

type Outputs = [[u8; ROOM + 2 * WIDEST_BLOCK]; LANES];

/// Runs lanes where they work, and tries less and less often where they do not.
pub struct Lanes<'a> {
    dense: &'a Dense<'a>,
    columns: &'a [u8; 512],
    start: usize,
    pause: usize,
}

impl<'a> Lanes<'a> {
    pub fn new(dense: &'a Dense<'a>, columns: &'a [u8; 512], start: u32) -> Self {
        Self {
            dense,
            columns,
            start: dense.row(start.min(dense.states)),
            pause: LANE,
        }
    }

    /// Advances as far as lanes can, and returns the offset at which to try again.
    #[inline]
    pub fn run<S: Sink>(&mut self, row: &mut usize, cursor: &mut Cursor<'_, S>) -> usize {
        let from = cursor.at;
        if !self.dense.lanes || cursor.input.symbols.len() - from < BLOCK {
            return usize::MAX;
        }
        by_shape!(self.dense, rounds(self, row, cursor));
        self.pause = if cursor.at - from >= BLOCK {
            LANE
        } else {
            (2 * self.pause).min(LONGEST_PAUSE)
        };
        cursor.at + self.pause
    }

    /// The likely row behind `before`, given one that was seen not long ago.
    fn guess(&self, before: &[u8], recent: usize) -> usize {
        let near = &before[before.len() - LINE_REACH..];
        let (mut row, run_up) = match memchr::memrchr(b'\n', near) {
            Some(line_end) => (self.start, &near[line_end + 1..]),
            None => (recent, &near[LINE_REACH - RUN_UP..]),
        };
        for &symbol in run_up {
            row = self.dense.target(row, column(self.columns, symbol));
            if row == self.dense.stuck() {
                row = self.start;
            }
        }
        row
    }
}

/// Takes whole blocks until a lane fails.
#[inline(never)]
fn rounds<S: Sink, const N: usize, const COPIES: bool>(
    lanes: &Lanes<'_>,
    row: &mut usize,
    cursor: &mut Cursor<'_, S>,
) {
    let mut outputs: Outputs = [[0; _]; _];
    while let Some(symbols) = block_at::<BLOCK>(cursor.input.symbols, cursor.at)
        && let Some(text) = block_at(cursor.input.text, cursor.at)
    {
        let mut first_rows = [*row; LANES];
        for lane in 1..LANES {
            first_rows[lane] = lanes.guess(&symbols[..lane * LANE], *row);
        }
        let entries = lanes.dense.entries;
        let (last_rows, lens) = round::<N, COPIES>(
            entries,
            lanes.columns,
            symbols,
            text,
            first_rows,
            &mut outputs,
        );
        for lane in 0..LANES {
            let is_right = first_rows[lane] == *row && last_rows[lane] != lanes.dense.stuck();
            if !is_right || lens[lane] >= ROOM {
                return;
            }
            cursor.sink.write(&outputs[lane][..lens[lane]]);
            cursor.at += LANE;
            *row = last_rows[lane];
        }
    }
}

/// Returns each lane's last row and the length of its output, which wraps around if too long.
#[inline(never)]
fn round<const N: usize, const COPIES: bool>(
    entries: &[u8],
    columns: &[u8; 512],
    symbols: &[u8; BLOCK],
    text: &[u8; BLOCK],
    mut rows: [usize; LANES],
    outputs: &mut Outputs,
) -> ([usize; LANES], [usize; LANES]) {
    let mut lens = [0; LANES];
    for step in 0..LANE {
        for lane in 0..LANES {
            let at = lane * LANE + step;
            let entry = Entry::<N>::at(entries, rows[lane], column(columns, symbols[at]));
            let output = &mut outputs[lane][lens[lane] % ROOM..][..N];
            output.copy_from_slice(entry.0);
            if COPIES {
                output[entry.copy_at()] = text[at];
            }
            lens[lane] += entry.len();
            rows[lane] = entry.target();
        }
    }
    (rows, lens)
}
