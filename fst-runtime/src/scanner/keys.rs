//! Dictionaries in a scanner.

use core::hint::select_unpredictable;

use super::starts::Starts;
use crate::dictionary::__support::{Case, DoubleArray, PackedInts, Walker};

/// A rule that is a table or a word list.
#[derive(Clone, Copy, Debug)]
pub struct Keys<'a> {
    pub walker: DoubleArray<'a>,
    pub case: Case,
    pub tag: u32,
    /// The first state of the right context, or `HOLDS`.
    pub context: u32,
    /// By rank, where each key's value is among the texts of the outputs.
    pub values: PackedInts<'a>,
}

/// The longest key at some place.
#[derive(Clone, Copy, Debug)]
pub struct Key {
    /// The place itself if there is no key.
    pub end: usize,
    pub rank: u32,
    /// How far the text is the start of some key.
    pub stop: usize,
}

/// The longest key from `start` on, other than the empty one, whose end `may_end` allows.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn longest_key(
    walker: &impl Walker,
    case: Case,
    starts: &Starts<'_>,
    text: &[u8],
    start: usize,
    mut may_end: impl FnMut(usize) -> bool,
) -> Key {
    let (mut cursor, mut at, mut end, mut rank) = (walker.start(), start, start, 0);
    // A space then ends the walk without waiting for the table.
    while text.get(at).is_some_and(|&byte| byte >= starts.lowest)
        && let Some(next) = walker.step_in(case, cursor, text, at)
    {
        (cursor, at) = next;
        // Whether a prefix of a word is a word too is as hard to predict as a coin toss.
        let is_key = walker.accepts(cursor) && may_end(at);
        end = select_unpredictable(is_key, at, end);
        rank = select_unpredictable(is_key, cursor.rank, rank);
    }
    // Where keys are too many to filter, most are whole words and end where the walk does. A branch
    // on that lets the next walk start before the look-ups of this one are done.
    if starts.grams.is_none() {
        if at > start && walker.accepts(cursor) && may_end(at) {
            (end, rank) = (at, cursor.rank);
        } else {
            crate::hint::cold_path();
        }
    }
    Key {
        end,
        rank,
        stop: at,
    }
}
