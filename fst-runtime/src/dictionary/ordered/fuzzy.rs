//! The keys within an edit distance of a query.
//!
//! A depth-first walk keeps a row of the edit-distance table for each character on its path, and
//! turns back where no cell of the row is within the distance.

use alloc::vec::Vec;
use core::ops::Range;

use super::graph::Graph;
use crate::dictionary::machine::Shape;
use crate::dictionary::tables::Packed;
use crate::dictionary::{case::fold, utf8};

/// A character or a stray byte, as a number whose low byte is its first byte.
type Letter = u32;

/// The first letter of `bytes` and its length. Unless `at_end`, a part of a character waits for more.
#[inline(always)]
fn first_letter(bytes: &[u8], at_end: bool, ignore_case: bool) -> Option<(Letter, usize)> {
    match utf8::start(bytes) {
        utf8::Start::Character(c) => {
            let mut encoded = [0; 4];
            if ignore_case { fold(c) } else { c }.encode_utf8(&mut encoded);
            Some((Letter::from_le_bytes(encoded), c.len_utf8()))
        }
        utf8::Start::Incomplete if !at_end => None,
        _ => Some((Letter::from(*bytes.first()?), 1)),
    }
}

/// A set of bytes that may hold more than was put in.
#[derive(Clone, Copy, PartialEq)]
struct Sieve(u64);

impl Sieve {
    const NONE: Self = Self(0);
    const ALL: Self = Self(u64::MAX);

    #[inline(always)]
    fn bit(byte: u8) -> u64 {
        1 << (byte % 64)
    }
}

/// The cells of the edit-distance table that can be within the distance.
#[derive(Clone)]
struct Table {
    query: Vec<Letter>,
    distance: usize,
    /// Row `r` starts at `r * width`, with the first of its `columns`.
    cells: Vec<usize>,
    width: usize,
}

impl Table {
    fn new(query: Vec<Letter>, distance: usize) -> Self {
        let width = query.len().min(distance.saturating_mul(2)) + 1;
        Self {
            query,
            distance,
            cells: (0..width).collect(),
            width,
        }
    }

    #[inline(always)]
    fn columns(&self, row: usize) -> Range<usize> {
        row.saturating_sub(self.distance)..(row + self.distance).min(self.query.len()) + 1
    }

    /// Computes `row` from the one above, and says whether any cell is within the distance.
    #[inline(always)]
    fn fill(&mut self, row: usize, letter: Letter) -> bool {
        if self.cells.len() <= row * self.width {
            self.cells.resize((row + 1) * self.width, 0);
        }
        let (columns, above_columns) = (self.columns(row), self.columns(row - 1));
        let (above, cells) = self.cells[(row - 1) * self.width..].split_at_mut(self.width);
        let far = self.distance + 1;
        let (mut left, mut least) = (far, far);
        for (cell, column) in cells.iter_mut().zip(columns) {
            let index = column - above_columns.start;
            let up = if column < above_columns.end {
                above[index]
            } else {
                far
            };
            let diagonal = match column.checked_sub(1) {
                Some(previous) => above[index - 1] + usize::from(self.query[previous] != letter),
                None => far,
            };
            left = diagonal.min(left.min(up) + 1);
            *cell = left;
            least = least.min(left);
        }
        least < far
    }

    /// The bytes that can start a letter that keeps the row after `row` within the distance.
    #[inline(always)]
    fn continuations(&self, row: usize) -> Sieve {
        let mut sieve = Sieve::NONE;
        for (&cell, column) in self.cells[row * self.width..].iter().zip(self.columns(row)) {
            if cell < self.distance {
                return Sieve::ALL;
            }
            if let Some(&letter) = self.query.get(column) {
                sieve.0 |= Sieve::bit(letter as u8) * u64::from(cell == self.distance);
            }
        }
        sieve
    }

    #[inline(always)]
    fn matches(&self, row: usize) -> bool {
        let (columns, last) = (self.columns(row), self.query.len());
        columns.contains(&last)
            && self.cells[row * self.width + last - columns.start] <= self.distance
    }
}

/// How much of the path the table has taken in.
#[derive(Clone, Copy)]
struct Progress {
    bytes: usize,
    row: usize,
}

/// A state on the path.
#[derive(Clone)]
struct Frame {
    untaken: Range<usize>,
    sieve: Sieve,
    progress: Progress,
    rank: usize,
}

#[derive(Clone)]
pub(super) struct Fuzzy {
    graph: &'static Graph<'static>,
    /// Absent if nobody needs the ranks.
    arc_ranks: Option<&'static Packed<'static>>,
    table: Table,
    path: Vec<u8>,
    frames: Vec<Frame>,
    /// Whether the empty key is still to be reported.
    empty_key: bool,
}

impl Fuzzy {
    pub fn new(
        graph: &'static Graph<'static>,
        arc_ranks: Option<&'static Packed<'static>>,
        shape: Shape,
        mut text: &[u8],
        distance: usize,
    ) -> Self {
        let mut query = Vec::with_capacity(text.len());
        while let Some((letter, len)) = first_letter(text, true, shape.ignore_case) {
            query.push(letter);
            text = &text[len..];
        }
        let distance = distance.min(query.len().max(shape.longest));
        let table = Table::new(query, distance);
        let start = Frame {
            untaken: graph.arcs(0),
            sieve: table.continuations(0),
            progress: Progress { bytes: 0, row: 0 },
            rank: 0,
        };
        Self {
            graph,
            arc_ranks,
            empty_key: graph.accepts(0) && table.matches(0),
            table,
            path: Vec::new(),
            frames: alloc::vec![start],
        }
    }

    pub fn next(&mut self) -> Option<(&[u8], usize)> {
        if core::mem::take(&mut self.empty_key) {
            return Some((&[], 0));
        }
        loop {
            let depth = self.frames.len().checked_sub(1)?;
            let frame = &mut self.frames[depth];
            let (labels, sieve) = (self.graph.labels, frame.sieve);
            let Some(arc) = frame
                .untaken
                .find(|&arc| sieve.0 & Sieve::bit(labels[arc]) != 0)
            else {
                self.frames.pop();
                continue;
            };
            let (progress, rank) = (frame.progress, frame.rank);
            self.path.truncate(depth);
            self.path.push(labels[arc]);
            let Some(progress) = self.take_in(progress, false) else {
                continue;
            };
            let state = self.graph.target(arc);
            let rank = rank + self.arc_ranks.map_or(0, |ranks| ranks.get(arc) as usize);
            let between_letters = progress.bytes == self.path.len();
            let sieve = if between_letters {
                self.table.continuations(progress.row)
            } else {
                Sieve::ALL
            };
            if sieve != Sieve::NONE {
                self.frames.push(Frame {
                    untaken: self.graph.arcs(state),
                    sieve,
                    progress,
                    rank,
                });
            }
            if self.graph.accepts(state)
                && self
                    .take_in(progress, true)
                    .is_some_and(|all| self.table.matches(all.row))
            {
                return Some((&self.path, rank));
            }
        }
    }

    /// Adds a row for each further letter of the path, unless that leaves the distance behind.
    #[inline(always)]
    fn take_in(&mut self, mut progress: Progress, at_end: bool) -> Option<Progress> {
        while let Some((letter, len)) = first_letter(&self.path[progress.bytes..], at_end, false) {
            progress = Progress {
                bytes: progress.bytes + len,
                row: progress.row + 1,
            };
            if !self.table.fill(progress.row, letter) {
                return None;
            }
        }
        Some(progress)
    }
}
