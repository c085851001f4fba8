//! A handle to any map.

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::{fmt, ops::Index};

#[cfg(doc)]
use super::Set;
use super::Text;
use super::dyn_set::{DynSet, PrefixQueries, SetQueries};
use super::each::{self, Answers, LookUps};
use super::machine::MapMachine;
use super::map::{Map, expect_key};
use super::prefixes::Walk;
use super::values::{ValueIndices, ValueLists};
#[cfg(feature = "alloc")]
use super::{DynEntries, KeyRange, Keys, Nearest, ordered::Shown};

/// Any [`Map`] whose `get` gives a `V`, such as `&'static str` or `&'static u8`. It comes from
/// [`Map::as_dyn`], and costs what a [`DynSet`] does.
///
/// A handle is a constant, so it can be the value of another map.
///
/// ```
/// fst_macros::transducer! {
///     static ENGLISH: Map<u8> = { "one" => 1, "two" => 2 };
///     static FRENCH: Map<u8> = { "un" => 1, "deux" => 2 };
///     static NUMBERS: Map<fst_runtime::DynMap<&u8>> = {
///         "en" => ENGLISH.as_dyn(),
///         "fr" => FRENCH.as_dyn(),
///     };
/// }
/// assert_eq!(NUMBERS["fr"]["deux"], 2);
/// ```
pub struct DynMap<V> {
    queries: &'static MapQueries,
    value: fn(usize) -> V,
}

struct MapQueries {
    keys: SetQueries,
    lists: ValueLists<'static>,
    list: fn(&[u8]) -> Option<u32>,
    first_indices: LookUps,
}

impl<V> DynMap<V> {
    pub(super) const fn of<M: MapMachine<Value = V>>() -> Self {
        let queries = const {
            &MapQueries {
                keys: SetQueries::of::<M>(PrefixQueries {
                    start: |text| Walk::new(&M::RANKED_WALKER, text),
                    find: |text, at, memory| {
                        crate::search::find_key::<M>(&M::RANKED_WALKER, text, at, memory)
                    },
                    next: |walk| walk.next::<M>(&M::RANKED_WALKER),
                }),
                lists: M::LISTS,
                list: Map::<M>::list,
                first_indices: each::first_indices::<M>,
            }
        };
        Self {
            queries,
            value: M::value,
        }
    }

    pub(crate) const fn set(self) -> DynSet {
        DynSet(&self.queries.keys)
    }

    fn first(self, list: u32) -> V {
        (self.value)(self.queries.lists.split(list).0)
    }

    pub(crate) fn first_of_rank(self, rank: u32) -> V {
        self.first(self.queries.lists.list(rank))
    }

    /// As [`Map::get`].
    #[must_use]
    pub fn get(&self, key: impl AsRef<[u8]>) -> Option<V> {
        (self.queries.list)(key.as_ref()).map(|list| self.first(list))
    }

    /// As [`Map::get_all`].
    pub fn get_all<K: AsRef<[u8]>>(
        &self,
        key: K,
    ) -> impl DoubleEndedIterator<Item = V> + ExactSizeIterator + Clone + use<V, K> {
        let list = (self.queries.list)(key.as_ref());
        ValueIndices::new(&self.queries.lists, list).map(self.value)
    }

    /// As [`Map::get_each`].
    pub fn get_each<I>(&self, keys: I) -> impl Iterator<Item = Option<V>> + use<V, I>
    where
        I: IntoIterator<Item: AsRef<[u8]>>,
    {
        let value = self.value;
        let indices = Answers::new(keys.into_iter(), self.queries.first_indices);
        indices.map(move |index| (index != each::MISSING).then(|| value(index as usize)))
    }

    /// As [`Map::contains_key`].
    #[must_use]
    pub fn contains_key(&self, key: impl AsRef<[u8]>) -> bool {
        self.set().contains(key)
    }

    /// As [`Map::contains_each`].
    pub fn contains_each<I>(&self, keys: I) -> impl Iterator<Item = bool> + use<V, I>
    where
        I: IntoIterator<Item: AsRef<[u8]>>,
    {
        self.set().contains_each(keys)
    }

    /// As [`Map::values`].
    pub fn values(&self) -> impl DoubleEndedIterator<Item = V> + Clone + use<V> {
        let lists = &self.queries.lists;
        let indices = (0..self.len()).flat_map(|rank| ValueIndices::of_rank(lists, rank));
        indices.map(self.value)
    }

    /// The number of keys, however many values each has.
    #[must_use]
    pub const fn len(&self) -> usize {
        self.set().len()
    }

    /// Whether there are no keys.
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// As [`Map::longest_prefix`].
    #[must_use]
    pub fn longest_prefix<'t, T: Text + ?Sized>(&self, text: &'t T) -> Option<(&'t T::Prefix, V)> {
        let (prefix, rank) = self.set().ranked_prefixes(text).last()?;
        Some((prefix, self.first_of_rank(rank)))
    }

    /// As [`Map::prefixes`].
    pub fn prefixes<'t, T: Text + ?Sized>(
        &self,
        text: &'t T,
    ) -> impl Iterator<Item = (&'t T::Prefix, V)> + Clone + use<'t, V, T> {
        let (lists, value) = (&self.queries.lists, self.value);
        self.set()
            .ranked_prefixes(text)
            .flat_map(move |(prefix, rank)| {
                ValueIndices::of_rank(lists, rank as usize).map(move |index| (prefix, value(index)))
            })
    }

    /// As [`Map::index_of`].
    #[must_use]
    pub fn index_of(&self, key: impl AsRef<[u8]>) -> Option<usize> {
        self.set().index_of(key)
    }
}

#[cfg(feature = "alloc")]
impl<V> DynMap<V> {
    pub(super) fn with_values<K: Clone>(self, keys: Keys<K>) -> DynEntries<V, K> {
        DynEntries::new(keys, &self.queries.lists, self.value)
    }

    /// As [`Map::get_key`].
    #[must_use]
    pub fn get_key(&self, key: impl AsRef<[u8]>) -> Option<String> {
        self.set().get_key(key)
    }

    /// As [`Map::keys`].
    pub fn keys(&self) -> Keys {
        self.set().iter()
    }

    /// As [`Set::nearest`].
    pub fn nearest(&self, key: impl AsRef<[u8]>, distance: usize) -> Nearest {
        self.set().nearest(key, distance)
    }

    /// As [`Set::nearest_completions`].
    pub fn nearest_completions(&self, prefix: impl AsRef<[u8]>, distance: usize) -> Nearest {
        self.set().nearest_completions(prefix, distance)
    }

    /// As [`Set::nearest_bytes`].
    pub fn nearest_bytes(&self, key: impl AsRef<[u8]>, distance: usize) -> Nearest<Vec<u8>> {
        self.set().nearest_bytes(key, distance)
    }

    /// As [`Set::nearest_completions_bytes`].
    pub fn nearest_completions_bytes(
        &self,
        prefix: impl AsRef<[u8]>,
        distance: usize,
    ) -> Nearest<Vec<u8>> {
        self.set().nearest_completions_bytes(prefix, distance)
    }

    /// As [`Map::key_at`].
    #[must_use]
    pub fn key_at(&self, index: usize) -> Option<(String, V)> {
        Some((self.set().key_at(index)?, self.first_of_rank(index as u32)))
    }

    /// As [`Map::iter`].
    pub fn iter(&self) -> DynEntries<V> {
        self.with_values(self.set().iter())
    }

    /// As [`Map::range`].
    pub fn range(&self, range: impl KeyRange) -> DynEntries<V> {
        self.with_values(self.set().range(range))
    }

    /// As [`Map::starting_with`].
    pub fn starting_with(&self, prefix: impl AsRef<[u8]>) -> DynEntries<V> {
        self.with_values(self.set().starting_with(prefix))
    }

    /// As [`Map::fuzzy`].
    pub fn fuzzy(&self, key: impl AsRef<[u8]>, distance: usize) -> DynEntries<V> {
        self.with_values(self.set().fuzzy(key, distance))
    }

    /// As [`Map::key_bytes_at`].
    #[must_use]
    pub fn key_bytes_at(&self, index: usize) -> Option<(Vec<u8>, V)> {
        Some((
            self.set().key_bytes_at(index)?,
            self.first_of_rank(index as u32),
        ))
    }

    /// As [`Map::iter_bytes`].
    pub fn iter_bytes(&self) -> DynEntries<V, Vec<u8>> {
        self.with_values(self.set().iter_bytes())
    }

    /// As [`Map::range_bytes`].
    pub fn range_bytes(&self, range: impl KeyRange) -> DynEntries<V, Vec<u8>> {
        self.with_values(self.set().range_bytes(range))
    }

    /// As [`Map::starting_with_bytes`].
    pub fn starting_with_bytes(&self, prefix: impl AsRef<[u8]>) -> DynEntries<V, Vec<u8>> {
        self.with_values(self.set().starting_with_bytes(prefix))
    }

    /// As [`Map::fuzzy_bytes`].
    pub fn fuzzy_bytes(&self, key: impl AsRef<[u8]>, distance: usize) -> DynEntries<V, Vec<u8>> {
        self.with_values(self.set().fuzzy_bytes(key, distance))
    }
}

impl<V> Clone for DynMap<V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<V> Copy for DynMap<V> {}

/// `map[key]` is the first value of `key`, and panics if there is none.
impl<T: ?Sized, K: AsRef<[u8]>> Index<K> for DynMap<&T> {
    type Output = T;

    #[track_caller]
    fn index(&self, key: K) -> &T {
        expect_key(self.get(&key), key.as_ref())
    }
}

#[cfg(feature = "alloc")]
impl<V> IntoIterator for DynMap<V> {
    type Item = (String, V);
    type IntoIter = DynEntries<V>;

    fn into_iter(self) -> DynEntries<V> {
        self.iter()
    }
}

#[cfg(feature = "alloc")]
impl<V> IntoIterator for &DynMap<V> {
    type Item = (String, V);
    type IntoIter = DynEntries<V>;

    fn into_iter(self) -> DynEntries<V> {
        self.iter()
    }
}

/// Lists the entries, or without the `alloc` feature only counts the keys.
impl<V: fmt::Debug> fmt::Debug for DynMap<V> {
    #[cfg(feature = "alloc")]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let keys = self.queries.keys.order.range(.., Shown::new);
        f.debug_map().entries(self.with_values(keys)).finish()
    }

    #[cfg(not(feature = "alloc"))]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DynMap")
            .field("len", &self.len())
            .finish_non_exhaustive()
    }
}
