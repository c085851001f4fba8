//! The iterators over keys and entries.

use alloc::string::String;
use core::{fmt, iter::FusedIterator, ops::Range};

use super::{KeyRange, fuzzy::Fuzzy, locate, range, sorted::Sorted};
use crate::dictionary::machine::{MapMachine, SetMachine};
use crate::dictionary::tables::Texts;
use crate::dictionary::values::Values;

#[derive(Clone)]
enum Source {
    Sorted(Sorted),
    Fuzzy(Fuzzy),
}

/// Keys in byte order, as `String` or as `Vec<u8>`. See [`Set::iter`](crate::Set::iter).
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct Keys<K = String> {
    source: Source,
    spellings: &'static Option<Texts<'static, [u8]>>,
    own: fn(&[u8]) -> K,
}

/// A key of a dictionary that is marked `Utf8Keys`.
pub(crate) fn string(key: &[u8]) -> String {
    core::str::from_utf8(key)
        .expect("the compiler checked the keys")
        .into()
}

impl<K> Keys<K> {
    fn sorted<M: SetMachine>(ranks: Range<usize>, own: fn(&[u8]) -> K) -> Self {
        let sorted = Sorted::new(const { &M::GRAPH }, const { &M::RANKS }, ranks);
        Self {
            source: Source::Sorted(sorted),
            spellings: const { &M::SPELLINGS },
            own,
        }
    }

    pub(crate) fn in_range<M: SetMachine>(range: &impl KeyRange, own: fn(&[u8]) -> K) -> Self {
        Self::sorted::<M>(range::ranks::<M>(range), own)
    }

    pub(crate) fn starting_with<M: SetMachine>(prefix: &[u8], own: fn(&[u8]) -> K) -> Self {
        Self::sorted::<M>(locate::<M>(prefix).extensions, own)
    }

    /// Ranks are counted only for `WITH_VALUES` or to find spellings.
    pub(crate) fn near<M: SetMachine, const WITH_VALUES: bool>(
        key: &[u8],
        distance: usize,
        own: fn(&[u8]) -> K,
    ) -> Self {
        let ranks = const {
            if WITH_VALUES || M::SPELLINGS.is_some() {
                Some(&M::RANKS)
            } else {
                None
            }
        };
        let fuzzy = Fuzzy::new(const { &M::GRAPH }, ranks, M::SHAPE, key, distance);
        Self {
            source: Source::Fuzzy(fuzzy),
            spellings: const { &M::SPELLINGS },
            own,
        }
    }

    fn next_with_rank(&mut self) -> Option<(K, usize)> {
        let (folded, rank) = match &mut self.source {
            Source::Sorted(sorted) => sorted.next()?,
            Source::Fuzzy(fuzzy) => fuzzy.next()?,
        };
        let spelling = self.spellings.as_ref().map(|spellings| spellings.get(rank));
        let key = spelling
            .filter(|spelling| !spelling.is_empty())
            .unwrap_or(folded);
        Some(((self.own)(key), rank))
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
            Source::Sorted(_) => {}
            Source::Fuzzy(fuzzy) => (0..n).try_for_each(|_| fuzzy.next().map(drop))?,
        }
        self.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        match &self.source {
            Source::Sorted(sorted) => sorted.ranks.size_hint(),
            Source::Fuzzy(_) => (0, None),
        }
    }
}

impl<K> FusedIterator for Keys<K> {}

impl<K> fmt::Debug for Keys<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Keys").finish_non_exhaustive()
    }
}

/// Keys in byte order, each paired with each of its values. See [`Map::iter`](crate::Map::iter).
#[must_use = "iterators are lazy"]
pub struct Entries<M, K = String> {
    keys: Keys<K>,
    /// A key that has more values to come.
    unfinished: Option<(K, Values<M>)>,
}

impl<M, K> Entries<M, K> {
    pub(crate) fn new(keys: Keys<K>) -> Self {
        Self {
            keys,
            unfinished: None,
        }
    }
}

impl<M: MapMachine, K: Clone> Iterator for Entries<M, K> {
    type Item = (K, M::Value);

    fn next(&mut self) -> Option<Self::Item> {
        let (key, mut values) = self.unfinished.take().or_else(|| {
            let (key, rank) = self.keys.next_with_rank()?;
            Some((key, Values::new(Some(M::LISTS.list(rank as u32)))))
        })?;
        let value = values.next()?;
        if !values.is_done() {
            self.unfinished = Some((key.clone(), values));
        }
        Some((key, value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let (least, most) = self.keys.size_hint();
        (least, most.filter(|_| M::LISTS.members.is_none()))
    }
}

impl<M: MapMachine, K: Clone> FusedIterator for Entries<M, K> {}

impl<M, K: Clone> Clone for Entries<M, K> {
    fn clone(&self) -> Self {
        Self {
            keys: self.keys.clone(),
            unfinished: self.unfinished.clone(),
        }
    }
}

impl<M, K> fmt::Debug for Entries<M, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Entries").finish_non_exhaustive()
    }
}

/// A key whose `Debug` form is a string literal, or a byte string if it is not UTF-8.
#[derive(Clone)]
pub(crate) struct Shown(alloc::vec::Vec<u8>);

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
