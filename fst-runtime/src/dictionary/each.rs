//! Exact look-ups in batches, so that the processor has several in flight.

use core::{array, hint::select_unpredictable, iter::Fuse, ops::Range};

use super::case::Case;
use super::layout::{Walker, hash};
use super::machine::{MapMachine, SetMachine, Shape};
use super::{map::Map, set::set};

/// The keys in a batch. Each round of steps ends in one mispredicted branch, which they share. An
/// index into a batch fits a byte.
pub const BATCH: usize = 128;
/// The answer for a key that is not there. The compiler's limit on entries keeps ranks far below.
pub const MISSING: u32 = u32::MAX;

/// Answers the first so many keys: `MISSING`, or else any number in a set and a list in a map.
pub(super) type LookUps = fn(&[&[u8]; BATCH], usize, &mut [u32; BATCH]);

pub(super) fn in_set<M: SetMachine>(
    keys: &[&[u8]; BATCH],
    count: usize,
    answers: &mut [u32; BATCH],
) {
    let one = |key: &[u8]| set::<M>().contains(key).then_some(0);
    if const { M::SHAPE.exact_by_table } {
        M::WALKER.find_each(keys, count, answers);
    }
    complete(M::SHAPE, &keys[..count], answers, one);
}

pub(super) fn in_map<M: MapMachine>(
    keys: &[&[u8]; BATCH],
    count: usize,
    answers: &mut [u32; BATCH],
) {
    if const { M::SHAPE.exact_by_table } {
        M::RANKED_WALKER.find_each(keys, count, answers);
        for answer in &mut answers[..count] {
            // A missing key reads the first list, so that there is no branch to mispredict.
            let is_missing = *answer == MISSING;
            let list = M::LISTS.list(select_unpredictable(is_missing, 0, *answer));
            *answer = select_unpredictable(is_missing, MISSING, list);
        }
    }
    complete(M::SHAPE, &keys[..count], answers, Map::<M>::list);
}

/// Looks up one by one the keys that no walk has answered: all of them under a hash, whose look-ups
/// overlap as they are, and otherwise those that need more than ASCII folded.
#[inline(always)]
fn complete(shape: Shape, keys: &[&[u8]], answers: &mut [u32], one: impl Fn(&[u8]) -> Option<u32>) {
    for (answer, key) in answers.iter_mut().zip(keys) {
        if !shape.exact_by_table || shape.case == Case::Unicode && !hash::is_ascii(key) {
            *answer = one(key).unwrap_or(MISSING);
        }
    }
}

/// The answer for each of some keys.
pub(super) struct Answers<I> {
    keys: Fuse<I>,
    look_ups: LookUps,
    answers: [u32; BATCH],
    unread: Range<usize>,
}

impl<I: Iterator<Item: AsRef<[u8]>>> Answers<I> {
    pub fn new(keys: I, look_ups: LookUps) -> Self {
        Self {
            keys: keys.fuse(),
            look_ups,
            answers: [MISSING; BATCH],
            unread: 0..0,
        }
    }

    #[inline(never)]
    fn refill(&mut self) {
        // The keys may own their text, so they are held while the batch borrows it.
        let held: [Option<I::Item>; BATCH] = array::from_fn(|_| self.keys.next());
        let (mut keys, mut count) = ([&[][..]; BATCH], 0);
        for (place, key) in keys.iter_mut().zip(held.iter().map_while(Option::as_ref)) {
            *place = key.as_ref();
            count += 1;
        }
        (self.look_ups)(&keys, count, &mut self.answers);
        self.unread = 0..count;
    }
}

impl<I: Iterator<Item: AsRef<[u8]>>> Iterator for Answers<I> {
    type Item = Option<u32>;

    #[inline(always)]
    fn next(&mut self) -> Option<Option<u32>> {
        if self.unread.is_empty() {
            self.refill();
        }
        let answer = self.answers[self.unread.next()? % BATCH];
        Some((answer != MISSING).then_some(answer))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let ((least, most), unread) = (self.keys.size_hint(), self.unread.len());
        (
            least.saturating_add(unread),
            most.and_then(|most| most.checked_add(unread)),
        )
    }
}
