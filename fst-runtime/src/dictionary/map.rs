//! Maps.

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::{fmt, marker::PhantomData, ops::Index};

use super::each::{Each, Get};
use super::machine::MapMachine;
use super::set::{Set, set};
use super::{DynMap, PrefixEntries, Text, Values, exact, values};
#[cfg(feature = "alloc")]
use super::{
    Entries, KeyRange, Keys, Nearest,
    machine::Utf8Keys,
    ordered::{Shown, string},
};

/// A map that was compiled into the program.
///
/// `M` is a type that the compiler generates for each static. `M::Value` is `&'static str` for
/// text, and `&'static T` for a static declared as `Map<T>`.
///
/// A key may have several values. Iterators then yield a `(key, value)` pair for each, in the order
/// in which they were written, and methods with one result give the first. Keys behave as in a
/// [`Set`].
///
/// ```
/// fst_macros::transducer! {
///     static LEMMAS: Map = { "saw" => "see", "saw" => "saw", "went" => "go" };
/// }
/// assert_eq!(LEMMAS.get("went"), Some("go"));
/// assert_eq!(&LEMMAS["saw"], "see");
/// assert!(LEMMAS.get_all("saw").eq(["see", "saw"]));
/// assert!(LEMMAS.keys().rev().eq(["went", "saw"]));
/// ```
pub struct Map<M>(PhantomData<fn() -> M>);

/// The value of a generated static.
pub const fn map<M>() -> Map<M> {
    Map(PhantomData)
}

impl<M: MapMachine> Map<M> {
    const KEYS: Set<M> = set();

    #[inline(always)]
    pub(super) fn list(key: &[u8]) -> Option<u32> {
        exact::look_up(
            M::SHAPE,
            key,
            M::find,
            || M::RANKED_WALKER,
            |rank| M::LISTS.list(rank),
        )
    }

    #[inline(always)]
    fn first_of_rank(rank: u32) -> M::Value {
        values::first::<M>(M::LISTS.list(rank))
    }

    /// The first value of `key`.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static UNITS: Map<u32> = { "m" => 1, "mi" => 1609, "km" => 1000 };
    /// }
    /// assert_eq!(UNITS.get("km"), Some(&1000));
    /// assert_eq!(UNITS.get("ft"), None);
    /// ```
    // Only where it is inlined can the caller read a hash's value without a branch.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn get(&self, key: impl AsRef<[u8]>) -> Option<M::Value> {
        exact::look_up(
            M::SHAPE,
            key.as_ref(),
            M::first_value,
            || M::RANKED_WALKER,
            Self::first_of_rank,
        )
    }

    /// The first value of each of `keys`, looked up in batches as by [`Set::contains_each`].
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static LEMMAS: Map = { "saw" => "see", "saw" => "saw", "went" => "go" };
    /// }
    /// assert!(LEMMAS.get_each(["went", "home"]).eq([Some("go"), None]));
    /// ```
    pub fn get_each<I>(&self, keys: I) -> impl Iterator<Item = Option<M::Value>> + use<M, I>
    where
        I: IntoIterator<Item: AsRef<[u8]>>,
    {
        Each::<_, Get<M>>::new(keys.into_iter())
    }

    /// As [`Set::contains_each`].
    pub fn contains_each<I>(&self, keys: I) -> impl Iterator<Item = bool> + use<M, I>
    where
        I: IntoIterator<Item: AsRef<[u8]>>,
    {
        Self::KEYS.contains_each(keys)
    }

    /// Every value of every key, in the order of [`iter`](Self::iter).
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static LEMMAS: Map = { "saw" => "see", "saw" => "saw", "went" => "go" };
    /// }
    /// assert!(LEMMAS.values().eq(["see", "saw", "go"]));
    /// ```
    pub fn values(&self) -> impl DoubleEndedIterator<Item = M::Value> + Clone + use<M> {
        let of_rank = |rank| Values::<M>::new(Some(M::LISTS.list(rank as u32)));
        (0..self.len()).flat_map(of_rank)
    }

    /// A handle to this map, whose type is the same for every map with this type of value.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static UNITS: Map<u32> = { "m" => 1, "mi" => 1609, "km" => 1000 };
    /// }
    /// let units: fst_runtime::DynMap<&u32> = UNITS.as_dyn();
    /// assert_eq!(units["mi"], 1609);
    /// ```
    #[must_use]
    pub const fn as_dyn(&self) -> DynMap<M::Value> {
        DynMap::of::<M>()
    }

    /// All the values of `key`, in the order in which they were written.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static LEMMAS: Map = { "saw" => "see", "saw" => "saw", "went" => "go" };
    /// }
    /// assert!(LEMMAS.get_all("saw").eq(["see", "saw"]));
    /// ```
    #[inline]
    pub fn get_all(&self, key: impl AsRef<[u8]>) -> Values<M> {
        Values::new(Self::list(key.as_ref()))
    }

    /// Whether `key` has a value.
    #[inline]
    #[must_use]
    pub fn contains_key(&self, key: impl AsRef<[u8]>) -> bool {
        Self::KEYS.contains(key)
    }

    /// The number of keys, however many values each has.
    #[must_use]
    pub const fn len(&self) -> usize {
        M::SHAPE.len
    }

    /// Whether there are no keys.
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The longest prefix of `text` that is a key, with its first value.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static UNITS: Map<u32> = { "m" => 1, "mi" => 1609, "km" => 1000 };
    /// }
    /// assert_eq!(UNITS.longest_prefix("mi/h"), Some(("mi", &1609)));
    /// ```
    #[inline]
    #[must_use]
    pub fn longest_prefix<'t, T: Text + ?Sized>(
        &self,
        text: &'t T,
    ) -> Option<(&'t T::Prefix, M::Value)> {
        let mut prefixes = self.prefixes(text);
        let (prefix, rank) = core::iter::from_fn(|| prefixes.next_key()).last()?;
        Some((prefix, Self::first_of_rank(rank)))
    }

    /// [`Set::prefixes`], with values.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static UNITS: Map<u32> = { "m" => 1, "mi" => 1609, "km" => 1000 };
    /// }
    /// assert!(UNITS.prefixes("mi/h").eq([("m", &1), ("mi", &1609)]));
    /// ```
    #[inline]
    pub fn prefixes<'t, T: Text + ?Sized>(&self, text: &'t T) -> PrefixEntries<'t, M, T::Prefix> {
        PrefixEntries::new(text.whole())
    }

    /// How many keys sort before `key` in byte order, if it is in the map.
    #[must_use]
    pub fn index_of(&self, key: impl AsRef<[u8]>) -> Option<usize> {
        Self::KEYS.index_of(key)
    }
}

#[cfg(feature = "alloc")]
impl<M: MapMachine> Map<M> {
    /// As [`Set::get_key`].
    #[must_use]
    pub fn get_key(&self, key: impl AsRef<[u8]>) -> Option<String>
    where
        M: Utf8Keys,
    {
        Self::KEYS.get_key(key)
    }

    /// The keys in byte order, each once.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static LEMMAS: Map = { "saw" => "see", "saw" => "saw", "went" => "go" };
    /// }
    /// assert!(LEMMAS.keys().eq(["saw", "went"]));
    /// ```
    pub fn keys(&self) -> Keys
    where
        M: Utf8Keys,
    {
        Self::KEYS.iter()
    }

    /// As [`Set::nearest`].
    pub fn nearest(&self, key: impl AsRef<[u8]>, distance: usize) -> Nearest
    where
        M: Utf8Keys,
    {
        Self::KEYS.nearest(key, distance)
    }

    /// As [`Set::nearest_completions`].
    pub fn nearest_completions(&self, prefix: impl AsRef<[u8]>, distance: usize) -> Nearest
    where
        M: Utf8Keys,
    {
        Self::KEYS.nearest_completions(prefix, distance)
    }

    /// As [`Set::nearest_bytes`].
    pub fn nearest_bytes(&self, key: impl AsRef<[u8]>, distance: usize) -> Nearest<Vec<u8>> {
        Self::KEYS.nearest_bytes(key, distance)
    }

    /// As [`Set::nearest_completions_bytes`].
    pub fn nearest_completions_bytes(
        &self,
        prefix: impl AsRef<[u8]>,
        distance: usize,
    ) -> Nearest<Vec<u8>> {
        Self::KEYS.nearest_completions_bytes(prefix, distance)
    }

    /// The key with this index in byte order, with its first value.
    #[must_use]
    pub fn key_at(&self, index: usize) -> Option<(String, M::Value)>
    where
        M: Utf8Keys,
    {
        Some((Self::KEYS.key_at(index)?, Self::first_of_rank(index as u32)))
    }

    /// [`Set::iter`], with values.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static UNITS: Map<u32> = { "m" => 1, "mi" => 1609, "km" => 1000 };
    /// }
    /// assert_eq!(UNITS.iter().next(), Some(("km".into(), &1000)));
    /// ```
    pub fn iter(&self) -> Entries<M>
    where
        M: Utf8Keys,
    {
        self.range(..)
    }

    /// [`Set::range`], with values.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static UNITS: Map<u32> = { "m" => 1, "mi" => 1609, "km" => 1000 };
    /// }
    /// assert!(UNITS.range(.."m").eq([("km".into(), &1000)]));
    /// ```
    pub fn range(&self, range: impl KeyRange) -> Entries<M>
    where
        M: Utf8Keys,
    {
        Entries::new(Self::KEYS.range(range))
    }

    /// [`Set::starting_with`], with values.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static LEMMAS: Map = { "saw" => "see", "saw" => "saw", "went" => "go" };
    /// }
    /// assert!(LEMMAS.starting_with("w").eq([("went".into(), "go")]));
    /// ```
    pub fn starting_with(&self, prefix: impl AsRef<[u8]>) -> Entries<M>
    where
        M: Utf8Keys,
    {
        Entries::new(Self::KEYS.starting_with(prefix))
    }

    /// [`Set::fuzzy`], with values.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static LEMMAS: Map = { "saw" => "see", "saw" => "saw", "went" => "go" };
    /// }
    /// assert!(LEMMAS.fuzzy("want", 1).eq([("went".into(), "go")]));
    /// ```
    pub fn fuzzy(&self, key: impl AsRef<[u8]>, distance: usize) -> Entries<M>
    where
        M: Utf8Keys,
    {
        Entries::new(Set::<M>::ORDER.fuzzy(key.as_ref(), distance, string))
    }

    /// [`key_at`](Self::key_at), with the key as bytes.
    #[must_use]
    pub fn key_bytes_at(&self, index: usize) -> Option<(Vec<u8>, M::Value)> {
        Some((
            Self::KEYS.key_bytes_at(index)?,
            Self::first_of_rank(index as u32),
        ))
    }

    /// [`iter`](Self::iter), with keys as bytes.
    pub fn iter_bytes(&self) -> Entries<M, Vec<u8>> {
        self.range_bytes(..)
    }

    /// [`range`](Self::range), with keys as bytes.
    pub fn range_bytes(&self, range: impl KeyRange) -> Entries<M, Vec<u8>> {
        Entries::new(Self::KEYS.range_bytes(range))
    }

    /// [`starting_with`](Self::starting_with), with keys as bytes.
    pub fn starting_with_bytes(&self, prefix: impl AsRef<[u8]>) -> Entries<M, Vec<u8>> {
        Entries::new(Self::KEYS.starting_with_bytes(prefix))
    }

    /// [`fuzzy`](Self::fuzzy), with keys as bytes.
    pub fn fuzzy_bytes(&self, key: impl AsRef<[u8]>, distance: usize) -> Entries<M, Vec<u8>> {
        Entries::new(Set::<M>::ORDER.fuzzy(key.as_ref(), distance, <[u8]>::to_vec))
    }
}

#[cfg(feature = "alloc")]
impl<M: MapMachine + Utf8Keys> IntoIterator for &Map<M> {
    type Item = (String, M::Value);
    type IntoIter = Entries<M>;

    fn into_iter(self) -> Entries<M> {
        self.iter()
    }
}

/// `map[key]` is the first value of `key`, and panics if there is none.
impl<M, T, K> Index<K> for Map<M>
where
    M: MapMachine<Value = &'static T>,
    T: ?Sized + 'static,
    K: AsRef<[u8]>,
{
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, key: K) -> &T {
        expect_key(self.get(&key), key.as_ref())
    }
}

#[inline]
#[track_caller]
pub(super) fn expect_key<V>(value: Option<V>, key: &[u8]) -> V {
    match value {
        Some(value) => value,
        None => match str::from_utf8(key) {
            Ok(text) => panic!("the map has no key {text:?}"),
            Err(_) => panic!("the map has no key {key:?}"),
        },
    }
}

/// Lists the entries, or without the `alloc` feature only counts the keys.
impl<M: MapMachine<Value: fmt::Debug>> fmt::Debug for Map<M> {
    #[cfg(feature = "alloc")]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let keys = Set::<M>::ORDER.range(.., Shown::new);
        f.debug_map().entries(Entries::<M, _>::new(keys)).finish()
    }

    #[cfg(not(feature = "alloc"))]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Map")
            .field("len", &self.len())
            .finish_non_exhaustive()
    }
}
