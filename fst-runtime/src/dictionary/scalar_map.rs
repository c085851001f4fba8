//! Maps whose keys are integers or characters.

#[cfg(feature = "alloc")]
use core::ops::RangeBounds;
use core::{borrow::Borrow, fmt, ops::Index};

use super::map::{Map, map};
use super::{DynScalarMap, ScalarMachine, Values, scalar::Sealed};
#[cfg(feature = "alloc")]
use super::{Entries, Keys, Set, scalar::encode_range};

/// A static declared as `Map<K, V>`, where `K` is `char` or an integer type.
///
/// It takes keys by value or by reference, and orders them as numbers. Values behave as in a [`Map`].
///
/// ```
/// fst_macros::transducer! {
///     static STATUS: Map<u16, str> = { 404 => "Not Found", 200 => "OK", 500..=599 => "Error" };
/// }
/// assert_eq!(STATUS.get(404), Some("Not Found"));
/// assert_eq!(&STATUS[503], "Error");
/// assert!(STATUS.range(..500).eq([(200, "OK"), (404, "Not Found")]));
/// ```
pub struct ScalarMap<M>(Map<M>);

/// The value of a generated static.
pub const fn scalar_map<M>() -> ScalarMap<M> {
    ScalarMap(map())
}

impl<M: ScalarMachine> ScalarMap<M> {
    /// The first value of `key`.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static ROMAN: Map<char, u16> = { 'I' => 1, 'V' => 5, 'X' => 10 };
    /// }
    /// assert_eq!(ROMAN.get('V'), Some(&5));
    /// ```
    #[inline]
    #[must_use]
    pub fn get(&self, key: impl Borrow<M::Key>) -> Option<M::Value> {
        self.0.get(key.borrow().encode())
    }

    /// All the values of `key`, in the order in which they were written.
    pub fn get_all<Q: Borrow<M::Key>>(&self, key: Q) -> Values<M> {
        self.0.get_all(key.borrow().encode())
    }

    /// As [`Map::get_each`].
    pub fn get_each<I>(&self, keys: I) -> impl Iterator<Item = Option<M::Value>> + use<M, I>
    where
        I: IntoIterator<Item: Borrow<M::Key>>,
    {
        self.0
            .get_each(keys.into_iter().map(|key| key.borrow().encode()))
    }

    /// Whether `key` has a value.
    #[inline]
    #[must_use]
    pub fn contains_key(&self, key: impl Borrow<M::Key>) -> bool {
        self.0.contains_key(key.borrow().encode())
    }

    /// As [`Map::contains_each`].
    pub fn contains_each<I>(&self, keys: I) -> impl Iterator<Item = bool> + use<M, I>
    where
        I: IntoIterator<Item: Borrow<M::Key>>,
    {
        self.0
            .contains_each(keys.into_iter().map(|key| key.borrow().encode()))
    }

    /// `key`, if it has a value.
    #[must_use]
    pub fn get_key(&self, key: impl Borrow<M::Key>) -> Option<M::Key> {
        let key = *key.borrow();
        self.contains_key(key).then_some(key)
    }

    /// Every value of every key, in the keys' order.
    pub fn values(&self) -> impl DoubleEndedIterator<Item = M::Value> + Clone + use<M> {
        self.0.values()
    }

    /// The number of keys, however many values each has.
    #[must_use]
    pub const fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no keys.
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// How many keys are less than `key`, if it is in the map.
    #[must_use]
    pub fn index_of(&self, key: impl Borrow<M::Key>) -> Option<usize> {
        self.0.index_of(key.borrow().encode())
    }

    /// A handle to this map, whose type is the same for every map with these types of key and value.
    #[must_use]
    pub const fn as_dyn(&self) -> DynScalarMap<M::Key, M::Value> {
        DynScalarMap::new(self.0.as_dyn())
    }
}

#[cfg(feature = "alloc")]
impl<M: ScalarMachine> ScalarMap<M> {
    /// The key with this index in numeric order, with its first value.
    #[must_use]
    pub fn key_at(&self, index: usize) -> Option<(M::Key, M::Value)> {
        let (key, value) = self.0.key_bytes_at(index)?;
        Some((Sealed::decode(&key), value))
    }

    /// The keys in numeric order, each once.
    pub fn keys(&self) -> Keys<M::Key> {
        Set::<M>::ORDER.range(.., Sealed::decode)
    }

    /// The keys in numeric order, each paired with each of its values.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static ROMAN: Map<char, u16> = { 'I' => 1, 'V' => 5, 'X' => 10 };
    /// }
    /// assert!(ROMAN.iter().eq([('I', &1), ('V', &5), ('X', &10)]));
    /// ```
    pub fn iter(&self) -> Entries<M, M::Key> {
        self.range(..)
    }

    /// The part of [`iter`](Self::iter) whose keys are in `range`.
    pub fn range(&self, range: impl RangeBounds<M::Key>) -> Entries<M, M::Key> {
        Entries::new(Set::<M>::ORDER.range(encode_range(&range), Sealed::decode))
    }
}

#[inline]
#[track_caller]
pub(super) fn expect_scalar<V>(value: Option<V>, key: impl fmt::Debug) -> V {
    match value {
        Some(value) => value,
        None => panic!("the map has no key {key:?}"),
    }
}

/// `map[key]` is the first value of `key`, and panics if there is none.
impl<M, T, Q> Index<Q> for ScalarMap<M>
where
    M: ScalarMachine<Value = &'static T>,
    T: ?Sized + 'static,
    Q: Borrow<M::Key>,
{
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, key: Q) -> &T {
        let key = *key.borrow();
        expect_scalar(self.get(key), key)
    }
}

#[cfg(feature = "alloc")]
impl<M: ScalarMachine> IntoIterator for &ScalarMap<M> {
    type Item = (M::Key, M::Value);
    type IntoIter = Entries<M, M::Key>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// Lists the entries, or without the `alloc` feature only counts the keys.
impl<M: ScalarMachine<Value: fmt::Debug>> fmt::Debug for ScalarMap<M> {
    #[cfg(feature = "alloc")]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }

    #[cfg(not(feature = "alloc"))]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ScalarMap")
            .field("len", &self.len())
            .finish_non_exhaustive()
    }
}
