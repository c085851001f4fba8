//! The layouts that look-ups run on.
//!
//! Generated code describes a layout as a constant, and everything here is inlined into it, so each
//! dictionary gets code for its own widths and options. The compiler runs the same types on tables
//! in memory.

pub mod code;
pub mod code_map;
pub mod double_array;
pub mod hash;
mod lockstep;
pub mod states;

use super::case::{Case, fold_first};
use super::each::{BATCH, Batch, MISSING};

/// A place in an automaton.
#[derive(Clone, Copy, Debug)]
pub struct Cursor {
    /// The layout's own number for the state.
    pub state: u64,
    /// How many keys sort before the text read so far, if the layout counts them.
    pub rank: u32,
}

/// An automaton in a table. Under `ignore_case` it folds ASCII itself, and steps read at most one
/// character.
pub trait Walker {
    /// The place before any text.
    fn start(&self) -> Cursor;

    /// Whether a key ends here.
    fn accepts(&self, cursor: Cursor) -> bool;

    /// Reads at least one byte of `text` from `at`, and says where it stopped.
    fn step(&self, cursor: Cursor, text: &[u8], at: usize) -> Option<(Cursor, usize)>;

    /// Reads all of `text`.
    #[inline(always)]
    fn read(&self, mut cursor: Cursor, text: &[u8]) -> Option<Cursor> {
        let mut at = 0;
        while at < text.len() {
            (cursor, at) = self.step(cursor, text, at)?;
        }
        Some(cursor)
    }

    /// The rank of the key that `rest` completes.
    #[inline(always)]
    fn finish(&self, cursor: Cursor, rest: &[u8]) -> Option<u32> {
        let end = self.read(cursor, rest)?;
        self.accepts(end).then_some(end.rank)
    }

    /// The rank of `key`.
    #[inline(always)]
    fn find(&self, key: &[u8]) -> Option<u32> {
        self.finish(self.start(), key)
    }

    /// Gives each key its rank, or `MISSING`.
    #[inline(always)]
    fn find_each(&self, batch: &Batch, ranks: &mut [u32; BATCH]) {
        find_one_by_one(self, batch, ranks);
    }

    /// The rank of `key`, folded.
    fn find_folding(&self, key: &[u8]) -> Option<u32> {
        let (mut cursor, mut at) = (self.start(), 0);
        while at < key.len() {
            (cursor, at) = self.step_folding(cursor, key, at)?;
        }
        self.accepts(cursor).then_some(cursor.rank)
    }

    /// One step in a dictionary that ignores `case`.
    #[inline(always)]
    fn step_in(
        &self,
        case: Case,
        cursor: Cursor,
        text: &[u8],
        at: usize,
    ) -> Option<(Cursor, usize)> {
        match case {
            Case::Unicode => self.step_folding(cursor, text, at),
            Case::Exact | Case::Ascii => self.step(cursor, text, at),
        }
    }

    /// Reads one character, folded.
    #[inline(always)]
    fn step_folding(&self, cursor: Cursor, text: &[u8], at: usize) -> Option<(Cursor, usize)> {
        if text.get(at)?.is_ascii() {
            return self.step(cursor, text, at);
        }
        let mut buffer = [0; 4];
        let (folded, taken) = fold_first(&text[at..], Case::Unicode, &mut buffer)?;
        Some((self.read(cursor, folded)?, at + taken))
    }
}

#[inline(always)]
fn find_one_by_one(walker: &(impl Walker + ?Sized), batch: &Batch, ranks: &mut [u32]) {
    for (rank, key) in ranks.iter_mut().zip(batch.keys()) {
        *rank = walker.find(key).unwrap_or(MISSING);
    }
}
