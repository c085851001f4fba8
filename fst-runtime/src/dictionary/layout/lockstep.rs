//! Many walks through a double array at once.
//!
//! A single walk waits for each load, and then mispredicts its end. Here the keys are sorted by
//! length, and each few of them take their steps in turn. So the loads overlap, the end of a loop is
//! where it was the last time, and nothing branches on what a load returns.

use core::array;
use core::hint::{black_box, select_unpredictable};

use super::double_array::DoubleArray;
use crate::dictionary::each::{BATCH, Batch, MISSING};

/// The walks that advance together. Four leave the processor waiting for the second-level cache, and
/// sixteen do not fit its registers.
const LANES: usize = 8;
/// The bytes of each key that are read even if its walk has failed. Few words have more.
const DEPTH: usize = 31;

/// As [`Walker::find_each`](super::Walker::find_each), for an array that reads bytes.
#[inline(always)]
pub fn find_each(table: &DoubleArray, batch: &Batch, ranks: &mut [u32; BATCH]) {
    let order = longest_first(batch);
    let groups = order.as_chunks::<LANES>().0;
    for group in groups.iter().take(batch.len.div_ceil(LANES)) {
        let key = |lane: usize| batch.keys[usize::from(group[lane])];
        let common = key(LANES - 1).len().min(DEPTH);
        let starts: [&[u8]; LANES] = array::from_fn(|lane| &key(lane)[..common]);
        let mut walks = [Walk::start(table); LANES];
        for at in 0..common {
            for (walk, start) in walks.iter_mut().zip(&starts) {
                walk.step(table, start[at]);
            }
        }
        if key(0).len() > common {
            for (lane, walk) in walks.iter_mut().enumerate() {
                walk.read(table, &key(lane)[common..]);
            }
        }
        for (&index, walk) in group.iter().zip(walks) {
            ranks[usize::from(index)] = walk.answer(table);
        }
    }
}

/// A walk that can go on after it has failed.
#[derive(Clone, Copy)]
struct Walk {
    /// The last unit, with its code replaced by the difference from the code that was read, and
    /// rotated so that this is on top. Any difference makes the base too large for the table. So one
    /// comparison serves for the code and for the bounds.
    unit: u64,
    rank: u32,
}

impl Walk {
    #[inline(always)]
    fn start(table: &DoubleArray) -> Self {
        Self {
            unit: table.field(table.start, table.code_bits),
            rank: 0,
        }
    }

    #[inline(always)]
    fn step(&mut self, table: &DoubleArray, byte: u8) {
        let (code, _) = table.alphabet.read(&[byte], 0).unwrap_or_default();
        let slot = (self.unit >> (table.base_shift - table.code_bits)).wrapping_add(code.into());
        // Slot 0 is free, and leads at best to base 0, which has no arcs.
        let slot = select_unpredictable(slot <= table.last_slot() as u64, slot as usize, 0);
        let unit = table.field(table.unit(slot), 0) ^ u64::from(code);
        self.unit = match table.unit_bytes {
            ..=4 => (unit as u32).rotate_right(table.code_bits).into(),
            _ => unit.rotate_right(table.code_bits),
        };
        self.rank = table.add_rank(self.rank, slot);
    }

    /// Reads the rest of a key that is longer than others of its group.
    #[inline(always)]
    fn read(&mut self, table: &DoubleArray, rest: &[u8]) {
        for &byte in rest {
            if rest.len() > DEPTH && self.has_failed(table) {
                break;
            }
            self.step(table, byte);
        }
    }

    #[inline(always)]
    fn has_failed(self, table: &DoubleArray) -> bool {
        let word_bits = if table.unit_bytes <= 4 { 32 } else { 64 };
        self.unit >> (word_bits - table.code_bits) != 0
    }

    #[inline(always)]
    fn answer(self, table: &DoubleArray) -> u32 {
        let is_key = !self.has_failed(table) & (self.unit & 1 == 1);
        select_unpredictable(is_key, self.rank, MISSING)
    }
}

/// The indices of the keys, by a counting sort. The last is repeated to fill its group.
#[inline]
fn longest_first(batch: &Batch) -> [u8; BATCH] {
    let keys = batch.keys();
    // Keys of more than `DEPTH` bytes all count as one length.
    let length = |key: &[u8]| key.len().min(DEPTH + 1);
    let mut places = [0u32; DEPTH + 2];
    let mut first_bytes = 0;
    for key in keys {
        places[length(key)] += 1;
        first_bytes |= key.first().copied().unwrap_or(0);
    }
    // The keys have now come into the cache in their own order, which the processor can foresee.
    black_box(first_bytes);
    let mut longer = 0;
    for place in places.iter_mut().rev() {
        (*place, longer) = (longer, longer + *place);
    }
    let mut order = [0; BATCH];
    for (index, key) in keys.iter().enumerate() {
        let place = &mut places[length(key)];
        // The remainder changes nothing, and spares a bounds check.
        order[*place as usize % BATCH] = index as u8;
        *place += 1;
    }
    if let Some(&last) = order[..keys.len()].last() {
        order[keys.len()..].fill(last);
    }
    order
}
