//! A handle to any map whose keys are integers or characters.

#[cfg(feature = "alloc")]
use core::ops::RangeBounds;
use core::{borrow::Borrow, fmt, marker::PhantomData, ops::Index};

#[cfg(doc)]
use super::ScalarMap;
#[cfg(feature = "alloc")]
use super::{
    DynEntries, Keys,
    scalar::{Sealed, encode_range},
};
use super::{DynMap, Scalar, scalar_map::expect_scalar};

/// Any [`ScalarMap`] whose `get` takes a `K` and gives a `V`. It comes from [`ScalarMap::as_dyn`],
/// and costs what a [`DynMap`] does.
///
/// ```
/// fst_macros::transducer! {
///     static ROMAN: Map<char, u16> = { 'I' => 1, 'V' => 5, 'X' => 10 };
/// }
/// let digits: fst_runtime::DynScalarMap<char, &u16> = ROMAN.as_dyn();
/// assert_eq!(digits.get('V'), Some(&5));
/// ```
pub struct DynScalarMap<K, V> {
    map: DynMap<V>,
    key: PhantomData<K>,
}

impl<K: Scalar, V> DynScalarMap<K, V> {
    pub(super) const fn new(map: DynMap<V>) -> Self {
        Self {
            map,
            key: PhantomData,
        }
    }

    /// As [`ScalarMap::get`].
    #[inline]
    #[must_use]
    pub fn get(&self, key: impl Borrow<K>) -> Option<V> {
        self.map.get(key.borrow().encode())
    }

    /// As [`ScalarMap::get_all`].
    pub fn get_all<Q: Borrow<K>>(
        &self,
        key: Q,
    ) -> impl DoubleEndedIterator<Item = V> + ExactSizeIterator + Clone + use<K, V, Q> {
        self.map.get_all(key.borrow().encode())
    }

    /// As [`ScalarMap::get_each`].
    pub fn get_each<I>(&self, keys: I) -> impl Iterator<Item = Option<V>> + use<K, V, I>
    where
        I: IntoIterator<Item: Borrow<K>>,
    {
        self.map
            .get_each(keys.into_iter().map(|key| key.borrow().encode()))
    }

    /// As [`ScalarMap::contains_key`].
    #[inline]
    #[must_use]
    pub fn contains_key(&self, key: impl Borrow<K>) -> bool {
        self.map.contains_key(key.borrow().encode())
    }

    /// As [`ScalarMap::contains_each`].
    pub fn contains_each<I>(&self, keys: I) -> impl Iterator<Item = bool> + use<K, V, I>
    where
        I: IntoIterator<Item: Borrow<K>>,
    {
        self.map
            .contains_each(keys.into_iter().map(|key| key.borrow().encode()))
    }

    /// As [`ScalarMap::get_key`].
    #[must_use]
    pub fn get_key(&self, key: impl Borrow<K>) -> Option<K> {
        let key = *key.borrow();
        self.contains_key(key).then_some(key)
    }

    /// As [`ScalarMap::values`].
    pub fn values(&self) -> impl DoubleEndedIterator<Item = V> + Clone + use<K, V> {
        self.map.values()
    }

    /// The number of keys, however many values each has.
    #[must_use]
    pub const fn len(&self) -> usize {
        self.map.len()
    }

    /// Whether there are no keys.
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// As [`ScalarMap::index_of`].
    #[must_use]
    pub fn index_of(&self, key: impl Borrow<K>) -> Option<usize> {
        self.map.index_of(key.borrow().encode())
    }
}

#[cfg(feature = "alloc")]
impl<K: Scalar, V> DynScalarMap<K, V> {
    /// As [`ScalarMap::key_at`].
    #[must_use]
    pub fn key_at(&self, index: usize) -> Option<(K, V)> {
        let (key, value) = self.map.key_bytes_at(index)?;
        Some((Sealed::decode(&key), value))
    }

    /// As [`ScalarMap::keys`].
    pub fn keys(&self) -> Keys<K> {
        self.map.set().0.order.range(.., Sealed::decode)
    }

    /// As [`ScalarMap::iter`].
    pub fn iter(&self) -> DynEntries<V, K> {
        self.range(..)
    }

    /// As [`ScalarMap::range`].
    pub fn range(&self, range: impl RangeBounds<K>) -> DynEntries<V, K> {
        self.map.with_values(
            self.map
                .set()
                .0
                .order
                .range(encode_range(&range), Sealed::decode),
        )
    }
}

impl<K, V> Clone for DynScalarMap<K, V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, V> Copy for DynScalarMap<K, V> {}

/// `map[key]` is the first value of `key`, and panics if there is none.
impl<K: Scalar, T: ?Sized, Q: Borrow<K>> Index<Q> for DynScalarMap<K, &T> {
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, key: Q) -> &T {
        let key = *key.borrow();
        expect_scalar(self.get(key), key)
    }
}

#[cfg(feature = "alloc")]
impl<K: Scalar, V> IntoIterator for &DynScalarMap<K, V> {
    type Item = (K, V);
    type IntoIter = DynEntries<V, K>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// Lists the entries, or without the `alloc` feature only counts the keys.
impl<K: Scalar, V: fmt::Debug> fmt::Debug for DynScalarMap<K, V> {
    #[cfg(feature = "alloc")]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }

    #[cfg(not(feature = "alloc"))]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DynScalarMap")
            .field("len", &self.len())
            .finish_non_exhaustive()
    }
}
