//! The keys within an edit distance of a query.
//!
//! A depth-first walk keeps a row of the edit-distance table for each character on its path, and
//! turns back where no cell of the row is within the distance.

use alloc::vec::Vec;
use core::ops::Range;

use super::distances::{Letter, Sieve, Table};
use super::graph::Graph;
use crate::dictionary::machine::Shape;
use crate::dictionary::tables::Packed;
use crate::dictionary::{case::fold, utf8};

/// The first letter of `bytes` and its length. Unless `at_end`, a part of a character waits for more.
#[inline(always)]
fn first_letter(bytes: &[u8], at_end: bool, ignore_case: bool) -> Option<(Letter, usize)> {
    if let Some(&byte @ ..0x80) = bytes.first()
        && !ignore_case
    {
        return Some((byte.into(), 1));
    }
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
            let Some(arc) = frame.untaken.find(|&arc| sieve.passes(labels[arc])) else {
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
