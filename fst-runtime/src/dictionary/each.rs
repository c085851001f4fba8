//! Exact look-ups in batches, so that the processor has several in flight.

use core::{hint::select_unpredictable, iter::Fuse, marker::PhantomData, ops::Range};

use super::case::Case;
use super::layout::Walker;
use super::machine::{ExactBy, MapMachine, SetMachine, Shape};
use super::map::{Map, map};
use super::set::set;

/// The keys in a batch. The more there are, the more share a length. An index into a batch fits a byte.
pub const BATCH: usize = 256;
/// The answer for what is no key.
pub const MISSING: u32 = u32::MAX;

/// Keys to look up together.
#[derive(Debug)]
pub struct Batch<'k> {
    /// Any byte is an index here, which spares bounds checks.
    pub keys: [&'k [u8]; BATCH],
    /// How many of them count.
    pub len: usize,
}

impl<'k> Batch<'k> {
    #[inline(always)]
    pub(super) fn keys(&self) -> &[&'k [u8]] {
        &self.keys[..self.len.min(BATCH)]
    }
}

/// Gives each key a number, or [`MISSING`].
pub(super) type LookUps = fn(&Batch, &mut [u32; BATCH]);

/// The number of a key means nothing.
pub(super) fn contains<M: SetMachine>(batch: &Batch, answers: &mut [u32; BATCH]) {
    if const { is_walked(M::SHAPE) } {
        M::WALKER.find_each(batch, answers);
    }
    complete(M::SHAPE, batch.keys(), answers, |key| {
        set::<M>().contains(key).then_some(0)
    });
}

/// The number of a key is the index of its first value.
pub(super) fn first_indices<M: MapMachine>(batch: &Batch, answers: &mut [u32; BATCH]) {
    if const { is_walked(M::SHAPE) } {
        M::RANKED_WALKER.find_each(batch, answers);
        follow(&mut answers[..batch.keys().len()], |rank| {
            M::LISTS.list(rank)
        });
    }
    complete(M::SHAPE, batch.keys(), answers, Map::<M>::list);
    follow(&mut answers[..batch.keys().len()], |list| {
        M::LISTS.split(list).0 as u32
    });
}

/// A missing key reads the first entry of each table, so that there is no branch to mispredict.
#[inline(always)]
fn or_first(answer: u32) -> u32 {
    select_unpredictable(answer != MISSING, answer, 0)
}

/// Takes each answer through one table. A loop for each table keeps the most loads in flight.
#[inline(always)]
fn follow(answers: &mut [u32], table: impl Fn(u32) -> u32) {
    for answer in answers {
        *answer = select_unpredictable(*answer != MISSING, table(or_first(*answer)), MISSING);
    }
}

const fn is_walked(shape: Shape) -> bool {
    matches!(shape.exact_by, ExactBy::Table)
}

/// Looks up one by one the keys that no walk has answered: all of them if there is no table to
/// walk, and otherwise those that need more than ASCII folded.
#[inline(always)]
fn complete(shape: Shape, keys: &[&[u8]], answers: &mut [u32], one: impl Fn(&[u8]) -> Option<u32>) {
    for (answer, key) in answers.iter_mut().zip(keys) {
        if !is_walked(shape) || shape.case == Case::Unicode && *answer == MISSING && !key.is_ascii()
        {
            *answer = one(key).unwrap_or(MISSING);
        }
    }
}

/// The number for each of some keys.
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
        let mut held = [const { None }; BATCH];
        let mut batch = Batch {
            keys: [&[]; BATCH],
            len: 0,
        };
        let mut len = 0;
        for ((holder, borrowed), key) in held.iter_mut().zip(&mut batch.keys).zip(&mut self.keys) {
            *borrowed = <I::Item>::as_ref(holder.insert(key));
            len += 1;
        }
        batch.len = len;
        (self.look_ups)(&batch, &mut self.answers);
        self.unread = 0..len;
    }
}

impl<I: Iterator<Item: AsRef<[u8]>>> Iterator for Answers<I> {
    type Item = u32;

    #[inline(always)]
    fn next(&mut self) -> Option<u32> {
        if self.unread.is_empty() {
            self.refill();
        }
        Some(self.answers[self.unread.next()? % BATCH])
    }

    /// A batch at a time, which keeps the position out of memory.
    #[inline]
    fn fold<B, F: FnMut(B, u32) -> B>(mut self, mut folded: B, mut fold: F) -> B {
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

/// A static's [`Set::contains_each`](super::Set::contains_each).
pub(super) struct Contains<M>(PhantomData<fn() -> M>);

/// A static's [`Map::get_each`].
pub(super) struct Get<M>(PhantomData<fn() -> M>);

/// One question to a static, in both of the ways that it can be asked.
pub(super) trait Query {
    type Answer;
    /// Absent if the layout gains nothing from a batch.
    const IN_BATCHES: Option<LookUps>;

    fn of_number(number: u32) -> Self::Answer;
    fn of_key(key: &[u8]) -> Self::Answer;
}

impl<M: SetMachine> Query for Contains<M> {
    type Answer = bool;
    const IN_BATCHES: Option<LookUps> = if is_walked(M::SHAPE) {
        Some(contains::<M>)
    } else {
        None
    };

    #[inline(always)]
    fn of_number(number: u32) -> bool {
        number != MISSING
    }

    #[inline(always)]
    fn of_key(key: &[u8]) -> bool {
        set::<M>().contains(key)
    }
}

impl<M: MapMachine> Query for Get<M> {
    type Answer = Option<M::Value>;
    const IN_BATCHES: Option<LookUps> = if is_walked(M::SHAPE) {
        Some(first_indices::<M>)
    } else {
        None
    };

    #[inline(always)]
    fn of_number(index: u32) -> Self::Answer {
        if M::SHAPE.len == 0 {
            return None;
        }
        let value = M::value(or_first(index) as usize);
        M::preload(value);
        select_unpredictable(index != MISSING, Some(value), None)
    }

    #[inline(always)]
    fn of_key(key: &[u8]) -> Self::Answer {
        map::<M>().get(key)
    }
}

/// A static's answer for each of some keys.
pub(super) struct Each<I, Q>(Answers<I>, PhantomData<Q>);

impl<I: Iterator<Item: AsRef<[u8]>>, Q: Query> Each<I, Q> {
    #[inline]
    pub fn new(keys: I) -> Self {
        let look_ups = Q::IN_BATCHES.unwrap_or(|_, _| {});
        Self(Answers::new(keys, look_ups), PhantomData)
    }
}

impl<I: Iterator<Item: AsRef<[u8]>>, Q: Query> Iterator for Each<I, Q> {
    type Item = Q::Answer;

    #[inline(always)]
    fn next(&mut self) -> Option<Q::Answer> {
        if const { Q::IN_BATCHES.is_some() } {
            self.0.next().map(Q::of_number)
        } else {
            Some(Q::of_key(self.0.keys.next()?.as_ref()))
        }
    }

    #[inline]
    fn fold<B, F: FnMut(B, Q::Answer) -> B>(self, start: B, fold: F) -> B {
        if const { Q::IN_BATCHES.is_some() } {
            self.0.map(Q::of_number).fold(start, fold)
        } else {
            self.0
                .keys
                .map(|key| Q::of_key(key.as_ref()))
                .fold(start, fold)
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}
