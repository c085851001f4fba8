//! Several stretches of a long input at once.
//!
//! A table step waits for the one before it, so a single walk leaves the processor mostly idle.
//! Here each lane but the first guesses its state from the bytes just before it. A lane's output
//! counts only if the lane before it ends in that state, so a wrong guess costs time and no more.

use super::cursor::{Cursor, block_at};
use super::dense::{Dense, Entry, UseLanes, by_shape, column, layout::SAMPLE};
use super::sink::Sink;

const LANES: usize = 4;
const LANE: usize = 1024;
/// The input that one round takes.
pub const BLOCK: usize = LANES * LANE;
/// The output that a lane can hold.
const ROOM: usize = 4 * LANE;
/// Behind the room, so that no store and no copied byte needs a check of its own.
const SLACK: usize = 256;
/// How far back a guess looks for the start of a line, and where it starts if there is none.
const LINE_REACH: usize = 128;
const RUN_UP: usize = 24;
const LONGEST_PAUSE: usize = 64 * BLOCK;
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

/// One base address serves all of it, which leaves the registers to the lanes.
struct Workspace {
    columns: [u8; 512],
    symbols: [u8; BLOCK],
    text: [u8; BLOCK],
    outputs: [[u8; ROOM + SLACK]; LANES],
}

impl Workspace {
    const EMPTY: Self = Self {
        columns: [0; 512],
        symbols: [0; BLOCK],
        text: [0; BLOCK],
        outputs: [[0; ROOM + SLACK]; LANES],
    };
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
                // An uneven stride keeps out of step with characters and short records.
                let sample = (0..SAMPLE).map(|index| block[index * 53 / 4]);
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

/// Takes whole blocks until a lane fails.
#[inline(never)]
fn rounds<S: Sink, const N: usize, const COPIES: bool>(
    lanes: &Lanes<'_>,
    row: &mut usize,
    cursor: &mut Cursor<'_, S>,
) {
    // Without optimisation, each array that is moved in would take its stack space twice.
    let mut workspace = Workspace::EMPTY;
    workspace.columns.copy_from_slice(lanes.columns);
    while let Some(symbols) = block_at::<BLOCK>(cursor.input.symbols, cursor.at)
        && let Some(text) = block_at::<BLOCK>(cursor.input.text, cursor.at)
    {
        let mut first_rows = [*row; LANES];
        for lane in 1..LANES {
            first_rows[lane] = lanes.guess::<N>(&symbols[..lane * LANE], *row);
        }
        workspace.symbols.copy_from_slice(symbols);
        if COPIES {
            workspace.text.copy_from_slice(text);
        }
        let round = round::<N, COPIES>(lanes.dense, &first_rows, &mut workspace);
        let Some(ends) = round else { return };
        for (lane, (last_row, len)) in ends.into_iter().enumerate() {
            if first_rows[lane] != *row || last_row == lanes.dense.stuck() {
                return;
            }
            cursor.sink.write(&workspace.outputs[lane][..len]);
            cursor.at += LANE;
            *row = last_row;
        }
    }
}

/// Returns each lane's last row and the length of its output, unless one is too long.
#[inline(never)]
fn round<const N: usize, const COPIES: bool>(
    dense: &Dense<'_>,
    first_rows: &[usize; LANES],
    Workspace {
        columns,
        symbols,
        text,
        outputs,
    }: &mut Workspace,
) -> Option<[(usize, usize); LANES]> {
    let (entries, pool) = (dense.entries(), dense.pool);
    let mut lanes = first_rows.map(|row| (row, 0));
    for step in 0..LANE {
        for lane in 0..LANES {
            let ((row, len), at) = (lanes[lane], lane * LANE + step);
            if len > ROOM {
                return None;
            }
            let entry = Entry::<N>::at(entries, row, column(columns, symbols[at]));
            let output = &mut outputs[lane][len..len + SLACK];
            output[..N].copy_from_slice(entry.block(pool));
            if COPIES {
                output[entry.copy_at()] = text[at];
            }
            lanes[lane] = (entry.target(), len + entry.len());
        }
    }
    Some(lanes)
}
