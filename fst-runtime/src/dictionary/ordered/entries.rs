//! The iterators over keys with their values.

use alloc::string::String;
use core::{fmt, iter::FusedIterator, marker::PhantomData};

use super::Keys;
use crate::dictionary::machine::MapMachine;
use crate::dictionary::values::{ValueIndices, ValueLists};

/// A key with the values that it has left.
type Unfinished<K> = Option<(K, ValueIndices)>;

/// As [`Entries`], for a [`DynMap`](crate::DynMap).
///
/// ```
/// fst_macros::transducer! {
///     static LEMMAS: Map = { "saw" => "see", "saw" => "saw", "went" => "go" };
/// }
/// assert_eq!(LEMMAS.as_dyn().iter().next_back(), Some(("went".into(), "go")));
/// ```
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct DynEntries<V, K = String> {
    value: fn(usize) -> V,
    keys: Keys<K>,
    lists: &'static ValueLists<'static>,
    front: Unfinished<K>,
    back: Unfinished<K>,
}

impl<V, K: Clone> DynEntries<V, K> {
    pub(crate) fn new(
        keys: Keys<K>,
        lists: &'static ValueLists<'static>,
        value: fn(usize) -> V,
    ) -> Self {
        Self {
            value,
            keys,
            lists,
            front: None,
            back: None,
        }
    }

    /// Takes one value from an end's key. The last value gets the key itself rather than a copy.
    fn take(
        end: &mut Unfinished<K>,
        (key, mut values): (K, ValueIndices),
        next: fn(&mut ValueIndices) -> Option<usize>,
    ) -> Option<(K, usize)> {
        let index = next(&mut values)?;
        if values.clone().next().is_some() {
            *end = Some((key.clone(), values));
        }
        Some((key, index))
    }
}

impl<V, K: Clone> Iterator for DynEntries<V, K> {
    type Item = (K, V);

    fn next(&mut self) -> Option<(K, V)> {
        let entry = self
            .front
            .take()
            .or_else(|| match self.keys.next_with_rank() {
                Some((key, rank)) => Some((key, ValueIndices::of_rank(self.lists, rank))),
                // The two ends have met in one key.
                None => self.back.take(),
            })?;
        let (key, index) = Self::take(&mut self.front, entry, ValueIndices::next)?;
        Some((key, (self.value)(index)))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let (least, most) = self.keys.size_hint();
        (least, most.filter(|_| self.lists.members.is_none()))
    }
}

impl<V, K: Clone> DoubleEndedIterator for DynEntries<V, K> {
    fn next_back(&mut self) -> Option<(K, V)> {
        let entry = self
            .back
            .take()
            .or_else(|| match self.keys.next_back_with_rank() {
                Some((key, rank)) => Some((key, ValueIndices::of_rank(self.lists, rank))),
                None => self.front.take(),
            })?;
        let (key, index) = Self::take(&mut self.back, entry, ValueIndices::next_back)?;
        Some((key, (self.value)(index)))
    }
}

impl<V, K: Clone> FusedIterator for DynEntries<V, K> {}

impl<V, K> fmt::Debug for DynEntries<V, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DynEntries").finish_non_exhaustive()
    }
}

/// Keys in byte order, each paired with each of its values. See [`Map::iter`](crate::Map::iter).
///
/// ```
/// fst_macros::transducer! {
///     static LEMMAS: Map = { "saw" => "see", "saw" => "saw", "went" => "go" };
/// }
/// let pairs = LEMMAS.iter().map(|(form, lemma)| format!("{form}:{lemma}"));
/// assert!(pairs.eq(["saw:see", "saw:saw", "went:go"]));
/// ```
#[must_use = "iterators are lazy"]
pub struct Entries<M, K = String> {
    /// With the index of each value in its place.
    indexed: DynEntries<usize, K>,
    machine: PhantomData<fn() -> M>,
}

impl<M: MapMachine, K: Clone> Entries<M, K> {
    pub(crate) fn new(keys: Keys<K>) -> Self {
        Self {
            indexed: DynEntries::new(keys, const { &M::LISTS }, |index| index),
            machine: PhantomData,
        }
    }
}

impl<M: MapMachine, K: Clone> Iterator for Entries<M, K> {
    type Item = (K, M::Value);

    fn next(&mut self) -> Option<Self::Item> {
        let (key, index) = self.indexed.next()?;
        Some((key, M::value(index)))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indexed.size_hint()
    }
}

impl<M: MapMachine, K: Clone> DoubleEndedIterator for Entries<M, K> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let (key, index) = self.indexed.next_back()?;
        Some((key, M::value(index)))
    }
}

impl<M: MapMachine, K: Clone> FusedIterator for Entries<M, K> {}

impl<M, K: Clone> Clone for Entries<M, K> {
    fn clone(&self) -> Self {
        Self {
            indexed: self.indexed.clone(),
            machine: PhantomData,
        }
    }
}

impl<M, K> fmt::Debug for Entries<M, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Entries").finish_non_exhaustive()
    }
}
