//! The keys within an edit distance of a query.
//!
//! A depth-first walk keeps a row of the edit-distance table for each character on its path, and
//! turns back where no cell of the row is within the distance.

use alloc::vec::Vec;
use core::ops::{Range, RangeInclusive};

use super::distances::{Letter, Sieve, Table};
use super::{Graph, Order};
use crate::dictionary::case::Folded;
use crate::dictionary::utf8;

/// The first letter of `bytes` and its length. Unless `at_end`, a part of a character waits for more.
#[inline(always)]
fn first_letter(bytes: &[u8], at_end: bool) -> Option<(Letter, usize)> {
    if let Some(&byte @ ..0x80) = bytes.first() {
        return Some((byte.into(), 1));
    }
    match utf8::start(bytes) {
        utf8::Start::Character(c) => {
            let mut encoded = [0; 4];
            c.encode_utf8(&mut encoded);
            Some((Letter::from_le_bytes(encoded), c.len_utf8()))
        }
        utf8::Start::Incomplete if !at_end => None,
        _ => Some((Letter::from(*bytes.first()?), 1)),
    }
}

/// The letters of `text`, folded as the keys are.
#[inline]
pub(super) fn letters(order: &Order, text: &[u8]) -> Vec<Letter> {
    let folded = Vec::from_iter(Folded::new(text, order.shape.case));
    let (mut letters, mut rest) = (Vec::with_capacity(folded.len()), &folded[..]);
    while let Some((letter, len)) = first_letter(rest, true) {
        letters.push(letter);
        rest = &rest[len..];
    }
    letters
}

/// Where `letters` lead from `state`.
#[inline(always)]
fn read(graph: &Graph, mut state: usize, letters: &[Letter]) -> Option<usize> {
    for &letter in letters {
        state = graph.next(state, letter as u8)?;
        // No further byte of a character is zero.
        let mut further = letter >> 8;
        while further != 0 {
            state = graph.next(state, further as u8)?;
            further >>= 8;
        }
    }
    Some(state)
}

/// What is compared with the query, and how.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Measure {
    /// The whole key, by insertions, deletions and replacements.
    Levenshtein,
    /// The whole key, by those and by swaps of neighbours.
    WithSwaps,
    /// Whichever prefix of the key is nearest, with swaps.
    Completion,
}

/// Stands for any number of edits beyond the distance.
const FAR: usize = usize::MAX;

/// Room for a path of this many bytes spares most walks a second allocation.
const USUAL_DEPTH: usize = 24;

/// How much of the path the table has taken in.
#[derive(Clone, Copy)]
struct Progress {
    bytes: usize,
    row: usize,
    /// For a completion: the edits of the path's nearest prefix.
    least: usize,
    /// For a completion: whether the table has left the distance behind, so that `least` is final.
    settled: bool,
}

/// A state on the path.
#[derive(Clone)]
struct Frame {
    untaken: Range<usize>,
    sieve: Sieve,
    progress: Progress,
    rank: usize,
}

/// A key within the distance.
pub(super) struct Hit<'w> {
    pub key: &'w [u8],
    pub rank: usize,
    pub edits: usize,
}

#[derive(Clone)]
pub(super) struct Fuzzy {
    order: &'static Order,
    table: Table,
    completes: bool,
    /// Keys that are nearer than this are passed over.
    fewest_edits: usize,
    path: Vec<u8>,
    frames: Vec<Frame>,
    /// The edits of the empty key, while it is still to be reported.
    empty_key: Option<usize>,
}

impl Fuzzy {
    /// Finds the keys whose edits are in `wanted`.
    #[inline]
    pub fn new(
        order: &'static Order,
        query: Vec<Letter>,
        wanted: RangeInclusive<usize>,
        measure: Measure,
    ) -> Self {
        // Replacing every letter of the longer text is always enough.
        let distance = (*wanted.end()).min(query.len().max(order.shape.longest));
        let table = Table::new(query, distance, measure != Measure::Levenshtein);
        let (of_nothing, completes) = (table.edits(0), measure == Measure::Completion);
        let progress = Progress {
            bytes: 0,
            row: 0,
            least: of_nothing.filter(|_| completes).unwrap_or(FAR),
            settled: false,
        };
        let mut walk = Self {
            order,
            table,
            completes,
            fewest_edits: *wanted.start(),
            path: Vec::with_capacity(USUAL_DEPTH),
            frames: Vec::with_capacity(USUAL_DEPTH),
            empty_key: of_nothing.filter(|edits| order.graph.accepts(0) && wanted.contains(edits)),
        };
        walk.enter(0, progress, 0);
        walk
    }

    #[inline]
    pub fn next(&mut self) -> Option<Hit<'_>> {
        if let Some(edits) = self.empty_key.take() {
            return Some(Hit {
                key: &[],
                rank: 0,
                edits,
            });
        }
        let Order { graph, ranks, .. } = self.order;
        loop {
            let depth = self.frames.len().checked_sub(1)?;
            let frame = &mut self.frames[depth];
            let (labels, sieve) = (graph.labels, frame.sieve);
            let last_edit = match frame.progress {
                Progress {
                    bytes,
                    row,
                    least: FAR,
                    ..
                } if bytes == depth => self.table.last_edit(row),
                _ => None,
            };
            // Most arcs that a walk meets are here, and nearly all lead nowhere. It pays to find
            // that out without a row and a frame for each.
            let found = match last_edit {
                Some(last_edit) => frame.untaken.find(|&arc| {
                    let follows = |rest: &[Letter]| {
                        let end = read(graph, graph.target(arc), rest);
                        end.is_some_and(|state| self.completes || graph.accepts(state))
                    };
                    !last_edit.rules_out(labels[arc], follows)
                }),
                None => frame.untaken.find(|&arc| sieve.passes(labels[arc])),
            };
            let Some(arc) = found else {
                self.frames.pop();
                continue;
            };
            let (progress, rank) = (frame.progress, frame.rank);
            self.path.truncate(depth);
            self.path.push(labels[arc]);
            let Some(progress) = self.take_in(progress, false) else {
                continue;
            };
            let (state, rank) = (graph.target(arc), rank + ranks.get(arc) as usize);
            self.enter(state, progress, rank);
            if graph.accepts(state)
                && let Some(edits) = self.edits_of_key(progress)
            {
                return Some(Hit {
                    key: &self.path,
                    rank,
                    edits,
                });
            }
        }
    }

    /// Puts `state` on the path, unless nothing beyond it is wanted.
    #[inline(always)]
    fn enter(&mut self, state: usize, progress: Progress, rank: usize) {
        let is_inside_letter = progress.bytes < self.path.len();
        let sieve = if progress.least < self.fewest_edits {
            Sieve::NONE
        } else if progress.least != FAR || is_inside_letter {
            Sieve::ALL
        } else {
            self.table.continuations(progress.row)
        };
        if sieve != Sieve::NONE {
            self.frames.push(Frame {
                untaken: self.order.graph.arcs(state),
                sieve,
                progress,
                rank,
            });
        }
    }

    /// The edits of the key at the end of the path, if it is wanted.
    #[inline(always)]
    fn edits_of_key(&mut self, progress: Progress) -> Option<usize> {
        let whole = self.take_in(progress, true)?;
        let edits = match self.completes {
            true => whole.least,
            false => self.table.edits(whole.row)?,
        };
        (self.fewest_edits..FAR).contains(&edits).then_some(edits)
    }

    /// Adds a row for each further letter of the path, unless that leaves the distance behind.
    #[inline(always)]
    fn take_in(&mut self, mut progress: Progress, at_end: bool) -> Option<Progress> {
        while !progress.settled
            && let Some((letter, len)) = first_letter(&self.path[progress.bytes..], at_end)
        {
            progress.bytes += len;
            progress.row += 1;
            if !self.table.fill(progress.row, letter) {
                progress.settled = true;
                return (progress.least != FAR).then_some(progress);
            }
            if self.completes {
                progress.least = progress
                    .least
                    .min(self.table.edits(progress.row).unwrap_or(FAR));
            }
        }
        Some(progress)
    }
}
