//! The iterator over keys.

use alloc::{collections::VecDeque, string::String, vec::Vec};
use core::{fmt, iter::FusedIterator, ops::Range};

use super::fuzzy::{Fuzzy, Measure, letters};
use super::{KeyRange, Order, range, sorted::Sorted};

#[derive(Clone)]
enum Source {
    Sorted(Sorted),
    Fuzzy(Fuzzy),
    /// The rest of a fuzzy search, with ranks. It has to run to its end to know its last key.
    Found(VecDeque<(Vec<u8>, usize)>),
}

/// Keys in byte order, as `String` or as `Vec<u8>`. See [`Set::iter`](crate::Set::iter).
///
/// ```
/// fst_macros::transducer! {
///     static WORDS: Set = ["car", "card", "care", "cat"];
/// }
/// let mut keys = WORDS.iter();
/// assert_eq!(keys.next().as_deref(), Some("car"));
/// assert_eq!(keys.next_back().as_deref(), Some("cat"));
/// ```
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct Keys<K = String> {
    order: &'static Order,
    source: Source,
    own: fn(&[u8]) -> K,
}

/// Only a handle such as `DynSet` can bring a key here that is not UTF-8.
#[inline]
pub(crate) fn string(key: &[u8]) -> String {
    match str::from_utf8(key) {
        Ok(text) => text.into(),
        Err(_) => String::from_utf8_lossy(key).into(),
    }
}

/// Each query takes the function that makes a key of the caller's type from its bytes.
impl Order {
    fn with_ranks<K>(&'static self, ranks: Range<usize>, own: fn(&[u8]) -> K) -> Keys<K> {
        let source = Source::Sorted(Sorted::new(self, ranks));
        Keys {
            order: self,
            source,
            own,
        }
    }

    pub fn range<K>(&'static self, range: impl KeyRange, own: fn(&[u8]) -> K) -> Keys<K> {
        self.with_ranks(range::ranks(self, &range), own)
    }

    pub fn starting_with<K>(&'static self, prefix: &[u8], own: fn(&[u8]) -> K) -> Keys<K> {
        self.with_ranks(self.locate(prefix).extensions, own)
    }

    pub fn fuzzy<K>(&'static self, key: &[u8], distance: usize, own: fn(&[u8]) -> K) -> Keys<K> {
        let walk = Fuzzy::new(self, letters(self, key), 0..=distance, Measure::Levenshtein);
        Keys {
            order: self,
            source: Source::Fuzzy(walk),
            own,
        }
    }

    /// The key that `key` matches, as it was written.
    pub fn get_key<K>(&'static self, key: &[u8], own: fn(&[u8]) -> K) -> Option<K> {
        let rank = self.locate(key).rank()?;
        self.with_ranks(rank..rank + 1, own).next()
    }
}

impl<K> Keys<K> {
    fn owned(order: &Order, own: fn(&[u8]) -> K, (folded, rank): (&[u8], usize)) -> (K, usize) {
        (own(order.as_written(folded, rank)), rank)
    }

    pub(super) fn next_with_rank(&mut self) -> Option<(K, usize)> {
        let owned = |key: (&[u8], usize)| Self::owned(self.order, self.own, key);
        match &mut self.source {
            Source::Sorted(sorted) => sorted.next().map(owned),
            Source::Fuzzy(fuzzy) => fuzzy.next().map(|hit| owned((hit.key, hit.rank))),
            Source::Found(found) => found.pop_front().map(|(key, rank)| owned((&key, rank))),
        }
    }

    pub(super) fn next_back_with_rank(&mut self) -> Option<(K, usize)> {
        let owned = |key: (&[u8], usize)| Self::owned(self.order, self.own, key);
        match &mut self.source {
            Source::Sorted(sorted) => sorted.next_back().map(owned),
            Source::Found(found) => found.pop_back().map(|(key, rank)| owned((&key, rank))),
            Source::Fuzzy(fuzzy) => {
                let next = || fuzzy.next().map(|hit| (hit.key.to_vec(), hit.rank));
                self.source = Source::Found(core::iter::from_fn(next).collect());
                self.next_back_with_rank()
            }
        }
    }
}

impl<K> Iterator for Keys<K> {
    type Item = K;

    fn next(&mut self) -> Option<K> {
        self.next_with_rank().map(|(key, _)| key)
    }

    fn nth(&mut self, n: usize) -> Option<K> {
        match &mut self.source {
            Source::Sorted(sorted) if n > 0 => sorted.skip(n),
            _ => (0..n).try_for_each(|_| self.next().map(drop))?,
        }
        self.next()
    }

    fn last(mut self) -> Option<K> {
        self.next_back()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        match &self.source {
            Source::Sorted(sorted) => sorted.ranks.size_hint(),
            Source::Fuzzy(_) => (0, None),
            Source::Found(found) => (found.len(), Some(found.len())),
        }
    }
}

impl<K> DoubleEndedIterator for Keys<K> {
    fn next_back(&mut self) -> Option<K> {
        self.next_back_with_rank().map(|(key, _)| key)
    }
}

impl<K> FusedIterator for Keys<K> {}

impl<K> fmt::Debug for Keys<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Keys").finish_non_exhaustive()
    }
}

/// A key whose `Debug` form is a string literal, or a byte string if it is not UTF-8.
#[derive(Clone)]
pub(crate) struct Shown(Vec<u8>);

impl Shown {
    pub fn new(key: &[u8]) -> Self {
        Self(key.to_vec())
    }
}

impl fmt::Debug for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match core::str::from_utf8(&self.0) {
            Ok(text) => text.fmt(f),
            Err(_) => write!(f, "b\"{}\"", self.0.escape_ascii()),
        }
    }
}
