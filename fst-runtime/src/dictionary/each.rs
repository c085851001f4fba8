//! Exact look-ups in batches, so that the processor has several in flight.

use core::{hint::select_unpredictable, iter::Fuse, ops::Range};

use super::case::Case;
use super::layout::Walker;
use super::machine::{MapMachine, SetMachine, Shape};
use super::map::{Map, map};
use super::{set::set, values};

/// The keys in a batch. Each round of steps ends in one mispredicted branch, which they share. An
/// index into a batch fits a byte.
pub const BATCH: usize = 128;

/// Answers up to a batch of keys.
pub(super) type LookUps<T> = fn(&[&[u8]], &mut [Option<T>; BATCH]);

pub(super) fn contains<M: SetMachine>(keys: &[&[u8]], answers: &mut [Option<()>; BATCH]) {
    if const { M::SHAPE.exact_by_table } {
        M::WALKER.find_each(keys, |index, found, _| {
            answers[index % BATCH] = found.then_some(())
        });
    }
    complete(M::SHAPE, keys, answers, |key| {
        set::<M>().contains(key).then_some(())
    });
}

pub(super) fn lists<M: MapMachine>(keys: &[&[u8]], answers: &mut [Option<u32>; BATCH]) {
    walk_map::<M, _>(keys, answers, |list| list);
    complete(M::SHAPE, keys, answers, Map::<M>::list);
}

pub(super) fn values<M: MapMachine>(keys: &[&[u8]], answers: &mut [Option<M::Value>; BATCH]) {
    walk_map::<M, _>(keys, answers, values::first::<M>);
    complete(M::SHAPE, keys, answers, |key| map::<M>().get(key));
}

#[inline(always)]
fn walk_map<M: MapMachine, T>(
    keys: &[&[u8]],
    answers: &mut [Option<T>; BATCH],
    of_list: impl Fn(u32) -> T,
) {
    if const { M::SHAPE.exact_by_table } {
        M::RANKED_WALKER.find_each(keys, |index, found, rank| {
            // A missing key reads the first key's list, so that there is no branch to mispredict.
            let answer = of_list(M::LISTS.list(select_unpredictable(found, rank, 0)));
            answers[index % BATCH] = select_unpredictable(found, Some(answer), None);
        });
    }
}

/// Looks up one by one the keys that no walk has answered: all of them under a hash, whose look-ups
/// overlap as they are, and otherwise those that need more than ASCII folded.
#[inline(always)]
fn complete<T>(
    shape: Shape,
    keys: &[&[u8]],
    answers: &mut [Option<T>],
    one: impl Fn(&[u8]) -> Option<T>,
) {
    for (answer, key) in answers.iter_mut().zip(keys) {
        if !shape.exact_by_table
            || shape.case == Case::Unicode && answer.is_none() && !key.is_ascii()
        {
            *answer = one(key);
        }
    }
}

/// The answer for each of some keys.
pub(super) struct Answers<I, T> {
    keys: Fuse<I>,
    look_ups: LookUps<T>,
    answers: [Option<T>; BATCH],
    unread: Range<usize>,
}

impl<I: Iterator<Item: AsRef<[u8]>>, T: Copy> Answers<I, T> {
    pub fn new(keys: I, look_ups: LookUps<T>) -> Self {
        Self {
            keys: keys.fuse(),
            look_ups,
            answers: [None; BATCH],
            unread: 0..0,
        }
    }

    #[inline(never)]
    fn refill(&mut self) {
        // The keys may own their text, so they are held while the batch borrows it.
        let mut held = [const { None }; BATCH];
        let (mut keys, mut count) = ([&[][..]; BATCH], 0);
        for ((holder, borrowed), key) in held.iter_mut().zip(&mut keys).zip(&mut self.keys) {
            *borrowed = <I::Item>::as_ref(holder.insert(key));
            count += 1;
        }
        (self.look_ups)(&keys[..count], &mut self.answers);
        self.unread = 0..count;
    }
}

impl<I: Iterator<Item: AsRef<[u8]>>, T: Copy> Iterator for Answers<I, T> {
    type Item = Option<T>;

    #[inline(always)]
    fn next(&mut self) -> Option<Option<T>> {
        if self.unread.is_empty() {
            self.refill();
        }
        Some(self.answers[self.unread.next()? % BATCH])
    }

    /// A batch at a time, which keeps the position out of memory.
    #[inline]
    fn fold<B, F: FnMut(B, Option<T>) -> B>(mut self, mut folded: B, mut fold: F) -> B {
        loop {
            for &answer in &self.answers[self.unread.clone()] {
                folded = fold(folded, answer);
            }
            self.refill();
            if self.unread.is_empty() {
                return folded;
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let ((least, most), unread) = (self.keys.size_hint(), self.unread.len());
        (
            least.saturating_add(unread),
            most.and_then(|most| most.checked_add(unread)),
        )
    }
}
