//! Many walks through a double array at once.
//!
//! A single walk waits for each load, and then mispredicts its end. Here every key takes one step
//! before any takes the next, so the loads overlap. With the keys sorted by length, those that are
//! still under way are the first so many, and nothing branches on what a load returns.

use core::hint::select_unpredictable;

use super::double_array::DoubleArray;
use super::{Cursor, Walker};
use crate::dictionary::each::BATCH;

/// The bytes of each key that are read in lockstep. Few words have more, and those go on alone.
const DEPTH: usize = 32;
/// About what a second-level cache holds.
const CACHED_BYTES: usize = 1 << 20;
/// The word of a free unit. A walk that has failed stays there, since base 0 has no arcs.
const NOWHERE: u64 = 0;

/// As [`Walker::find_each`], for an array that reads bytes.
#[inline(always)]
pub fn find_each(array: &DoubleArray, keys: &[&[u8]], mut answer: impl FnMut(usize, bool, u32)) {
    let keys = &keys[..keys.len().min(BATCH)];
    // A counting sort, longest first. It leaves for each length the keys that have at least that.
    let mut at_least = [0u8; DEPTH + 1];
    for key in keys {
        at_least[key.len().min(DEPTH)] += 1;
    }
    let mut longer = 0;
    for count in at_least.iter_mut().rev() {
        (*count, longer) = (longer, longer + *count);
    }
    let mut indices = [0u8; BATCH];
    let mut walks = Walks {
        keys: [&[]; BATCH],
        states: [array.start; BATCH],
        ranks: [0; BATCH],
    };
    for (index, &key) in keys.iter().enumerate() {
        let place = &mut at_least[key.len().min(DEPTH)];
        // The remainder changes nothing, and spares a bounds check.
        let lane = usize::from(*place) % BATCH;
        (walks.keys[lane], indices[lane]) = (key, index as u8);
        *place += 1;
    }

    let lanes = |length: usize| usize::from(at_least[length]).min(BATCH);
    // Where loads miss the cache, one step a round keeps more of them in flight.
    let stride = if array.units.len() > CACHED_BYTES {
        1
    } else {
        2
    };
    let mut depth = 0;
    while depth < DEPTH && lanes(depth + 1) > 0 {
        let doubles = if stride == 2 { lanes(depth + 2) } else { 0 };
        for lane in 0..doubles {
            walks.advance::<2>(array, lane, depth);
        }
        for lane in doubles..lanes(depth + 1) {
            walks.advance::<1>(array, lane, depth);
        }
        depth += stride;
    }
    for lane in 0..lanes(DEPTH) {
        let end = array.read(walks.cursor(lane), &walks.keys[lane][DEPTH..]);
        (walks.states[lane], walks.ranks[lane]) =
            end.map_or((NOWHERE, 0), |end| (end.state, end.rank));
    }
    for (lane, &index) in indices[..keys.len()].iter().enumerate() {
        let cursor = walks.cursor(lane);
        answer(index.into(), array.accepts(cursor), cursor.rank);
    }
}

/// A walk in each *lane*. The array is no field, since LLVM would lose sight of its constants.
struct Walks<'a> {
    keys: [&'a [u8]; BATCH],
    states: [u64; BATCH],
    ranks: [u32; BATCH],
}

impl Walks<'_> {
    #[inline(always)]
    fn cursor(&self, lane: usize) -> Cursor {
        Cursor {
            state: self.states[lane],
            rank: self.ranks[lane],
        }
    }

    /// Reads `N` bytes from `depth`. Two at a time halve the loads and stores of the lane.
    #[inline(always)]
    fn advance<const N: usize>(&mut self, array: &DoubleArray, lane: usize, depth: usize) {
        let (mut cursor, mut mismatch) = (self.cursor(lane), 0);
        let bytes = &self.keys[lane][depth..depth + N];
        for at in 0..N {
            let (code, _) = array.alphabet.read(bytes, at).unwrap_or_default();
            let (state, slot) = array.take_unit(cursor.state, code);
            cursor = Cursor {
                state,
                rank: array.add_rank(cursor.rank, slot),
            };
            mismatch |= array.mismatch(state, code);
        }
        self.states[lane] = select_unpredictable(mismatch == 0, cursor.state, NOWHERE);
        if array.ranks.is_some() {
            self.ranks[lane] = cursor.rank;
        }
    }
}
