//! Sets.

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::{fmt, marker::PhantomData};

use super::each::{Contains, Each};
use super::{DynSet, Prefixes, Text, case::Folded, exact, machine::SetMachine};
#[cfg(feature = "alloc")]
use super::{
    KeyRange, Keys, Nearest,
    machine::Utf8Keys,
    ordered::{Order, Shown, string},
};

/// A set of keys that was compiled into the program.
///
/// `M` is a type that the compiler generates for each static. Keys are strings or bytes alike.
///
/// The methods that yield `String`s do not compile for a set with a key that is not UTF-8; each has
/// a `bytes` form for that. Under `ignore_case`, every query compares folded text and every order
/// is that of the folded keys, but keys come back as they were first written.
///
/// ```
/// fst_macros::transducer! {
///     static WORDS: Set = ["car", "card", "care", "cat"];
/// }
/// assert!(WORDS.contains("cat"));
/// assert!(WORDS.prefixes("cards").eq(["car", "card"]));
/// assert_eq!(WORDS.iter().next_back().unwrap(), "cat");
/// ```
pub struct Set<M>(PhantomData<fn() -> M>);

/// The value of a generated static.
pub const fn set<M>() -> Set<M> {
    Set(PhantomData)
}

impl<M: SetMachine> Set<M> {
    /// Whether `key` is in the set.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static WORDS: Set = ["car", "card", "care", "cat"];
    /// }
    /// assert!(WORDS.contains("cat") && WORDS.contains(b"car"));
    /// assert!(!WORDS.contains("ca"));
    /// ```
    #[inline]
    #[must_use]
    pub fn contains(&self, key: impl AsRef<[u8]>) -> bool {
        #[inline(always)]
        fn exact<M: SetMachine>(key: &[u8]) -> Option<()> {
            M::contains(key).then_some(())
        }
        exact::look_up(M::SHAPE, key.as_ref(), exact::<M>, || M::WALKER, drop).is_some()
    }

    /// Whether each of `keys` is in the set.
    ///
    /// It may read keys ahead and look them up in batches, which pays for many keys in a large set.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static WORDS: Set = ["car", "card", "care", "cat"];
    /// }
    /// assert!(WORDS.contains_each("cat or car".split(' ')).eq([true, false, true]));
    /// ```
    pub fn contains_each<I>(&self, keys: I) -> impl Iterator<Item = bool> + use<M, I>
    where
        I: IntoIterator<Item: AsRef<[u8]>>,
    {
        Each::<_, Contains<M>>::new(keys.into_iter())
    }

    /// A handle to this set, whose type is the same for every set.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static WORDS: Set = ["car", "card", "care", "cat"];
    /// }
    /// let words: fst_runtime::DynSet = WORDS.as_dyn();
    /// assert!(words.contains("cat"));
    /// ```
    #[must_use]
    pub const fn as_dyn(&self) -> DynSet {
        DynSet::of::<M>()
    }

    /// The number of keys.
    #[must_use]
    pub const fn len(&self) -> usize {
        M::SHAPE.len
    }

    /// Whether there are no keys.
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The longest of [`prefixes`](Self::prefixes).
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static WORDS: Set = ["car", "card", "care", "cat"];
    /// }
    /// assert_eq!(WORDS.longest_prefix("cards"), Some("card"));
    /// ```
    #[inline]
    #[must_use]
    pub fn longest_prefix<'t, T: Text + ?Sized>(&self, text: &'t T) -> Option<&'t T::Prefix> {
        self.prefixes(text).last()
    }

    /// The prefixes of `text` that are keys, shortest first.
    ///
    /// They are slices of `text`. A string is cut only between characters, so a key that ends
    /// inside a character is not among its prefixes.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static WORDS: Set = ["car", "card", "care", "cat"];
    /// }
    /// assert!(WORDS.prefixes("careful").eq(["car", "care"]));
    /// ```
    #[inline]
    pub fn prefixes<'t, T: Text + ?Sized>(&self, text: &'t T) -> Prefixes<'t, M, T::Prefix> {
        Prefixes::new(text.whole())
    }

    /// How many keys sort before `key` in byte order, if it is in the set.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static WORDS: Set = ["car", "card", "care", "cat"];
    /// }
    /// assert_eq!(WORDS.index_of("care"), Some(2));
    /// ```
    #[must_use]
    pub fn index_of(&self, key: impl AsRef<[u8]>) -> Option<usize> {
        let folded = Folded::new(key.as_ref(), M::SHAPE.case);
        M::GRAPH.locate(&M::RANKS, M::SHAPE.len, folded).rank()
    }
}

#[cfg(feature = "alloc")]
impl<M: SetMachine> Set<M> {
    pub(super) const ORDER: &'static Order = &Order::of::<M>();
    const ORDER_OF_KEYS: &'static Order = &Order::of_keys::<M>();

    /// The key that `key` matches, as it was written.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     #[fst(ignore_case)]
    ///     static HEADERS: Set = ["Content-Type", "ETag"];
    /// }
    /// assert_eq!(HEADERS.get_key("etag").as_deref(), Some("ETag"));
    /// ```
    #[must_use]
    pub fn get_key(&self, key: impl AsRef<[u8]>) -> Option<String>
    where
        M: Utf8Keys,
    {
        Self::ORDER.get_key(key.as_ref(), string)
    }

    /// The key with this index in byte order: the inverse of [`index_of`](Self::index_of).
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static WORDS: Set = ["car", "card", "care", "cat"];
    /// }
    /// assert_eq!(WORDS.key_at(2).as_deref(), Some("care"));
    /// ```
    #[must_use]
    pub fn key_at(&self, index: usize) -> Option<String>
    where
        M: Utf8Keys,
    {
        self.iter().nth(index)
    }

    /// All the keys, in byte order.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static WORDS: Set = ["car", "card", "care", "cat"];
    /// }
    /// assert!(WORDS.iter().eq(["car", "card", "care", "cat"]));
    /// ```
    pub fn iter(&self) -> Keys
    where
        M: Utf8Keys,
    {
        self.range(..)
    }

    /// The keys in `range`, in byte order. A range that ends before it starts is empty.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static WORDS: Set = ["car", "card", "care", "cat"];
    /// }
    /// assert!(WORDS.range("card".."cat").eq(["card", "care"]));
    /// ```
    pub fn range(&self, range: impl KeyRange) -> Keys
    where
        M: Utf8Keys,
    {
        Self::ORDER.range(range, string)
    }

    /// The keys that start with `prefix`, in byte order.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static WORDS: Set = ["car", "card", "care", "cat"];
    /// }
    /// assert!(WORDS.starting_with("car").eq(["car", "card", "care"]));
    /// ```
    pub fn starting_with(&self, prefix: impl AsRef<[u8]>) -> Keys
    where
        M: Utf8Keys,
    {
        Self::ORDER.starting_with(prefix.as_ref(), string)
    }

    /// The keys that at most `distance` edits turn into `key`, in byte order.
    ///
    /// An edit inserts, deletes or replaces one character. A byte that is not part of a UTF-8
    /// character counts as a character.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static WORDS: Set = ["car", "card", "care", "cat"];
    /// }
    /// assert!(WORDS.fuzzy("bar", 1).eq(["car"]));
    /// ```
    pub fn fuzzy(&self, key: impl AsRef<[u8]>, distance: usize) -> Keys
    where
        M: Utf8Keys,
    {
        Self::ORDER_OF_KEYS.fuzzy(key.as_ref(), distance, string)
    }

    /// The keys within `distance` edits of `key`, with their distances: the nearest first, and then
    /// in byte order.
    ///
    /// The edits are those of [`fuzzy`](Self::fuzzy), and swapping two neighbours, which are then
    /// not edited again. The search widens only as far as the caller reads.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static WORDS: Set = ["car", "card", "care", "cat"];
    /// }
    /// let found: Vec<_> = WORDS.nearest("acr", 2).collect();
    /// assert_eq!(found[..2], [("car".into(), 1), ("card".into(), 2)]);
    /// ```
    pub fn nearest(&self, key: impl AsRef<[u8]>, distance: usize) -> Nearest
    where
        M: Utf8Keys,
    {
        Self::ORDER_OF_KEYS.nearest(key.as_ref(), distance, string)
    }

    /// The keys that start with a text within `distance` edits of `prefix`, as
    /// [`nearest`](Self::nearest) gives them. A key's distance is that of its nearest prefix.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static CITIES: Set = ["Berlin", "Bern", "Bremen", "Paris"];
    /// }
    /// let found: Vec<_> = CITIES.nearest_completions("Bre", 1).collect();
    /// assert_eq!(found, [("Bremen".into(), 0), ("Berlin".into(), 1), ("Bern".into(), 1)]);
    /// ```
    pub fn nearest_completions(&self, prefix: impl AsRef<[u8]>, distance: usize) -> Nearest
    where
        M: Utf8Keys,
    {
        Self::ORDER_OF_KEYS.nearest_completions(prefix.as_ref(), distance, string)
    }

    /// [`nearest`](Self::nearest), as bytes.
    pub fn nearest_bytes(&self, key: impl AsRef<[u8]>, distance: usize) -> Nearest<Vec<u8>> {
        Self::ORDER_OF_KEYS.nearest(key.as_ref(), distance, <[u8]>::to_vec)
    }

    /// [`nearest_completions`](Self::nearest_completions), as bytes.
    pub fn nearest_completions_bytes(
        &self,
        prefix: impl AsRef<[u8]>,
        distance: usize,
    ) -> Nearest<Vec<u8>> {
        Self::ORDER_OF_KEYS.nearest_completions(prefix.as_ref(), distance, <[u8]>::to_vec)
    }

    /// [`key_at`](Self::key_at), as bytes.
    #[must_use]
    pub fn key_bytes_at(&self, index: usize) -> Option<Vec<u8>> {
        self.iter_bytes().nth(index)
    }

    /// [`iter`](Self::iter), as bytes.
    pub fn iter_bytes(&self) -> Keys<Vec<u8>> {
        self.range_bytes(..)
    }

    /// [`range`](Self::range), as bytes.
    pub fn range_bytes(&self, range: impl KeyRange) -> Keys<Vec<u8>> {
        Self::ORDER.range(range, <[u8]>::to_vec)
    }

    /// [`starting_with`](Self::starting_with), as bytes.
    pub fn starting_with_bytes(&self, prefix: impl AsRef<[u8]>) -> Keys<Vec<u8>> {
        Self::ORDER.starting_with(prefix.as_ref(), <[u8]>::to_vec)
    }

    /// [`fuzzy`](Self::fuzzy), as bytes.
    pub fn fuzzy_bytes(&self, key: impl AsRef<[u8]>, distance: usize) -> Keys<Vec<u8>> {
        Self::ORDER_OF_KEYS.fuzzy(key.as_ref(), distance, <[u8]>::to_vec)
    }
}

#[cfg(feature = "alloc")]
impl<M: Utf8Keys> IntoIterator for &Set<M> {
    type Item = String;
    type IntoIter = Keys;

    fn into_iter(self) -> Keys {
        self.iter()
    }
}

/// Lists the keys, or without the `alloc` feature only counts them.
impl<M: SetMachine> fmt::Debug for Set<M> {
    #[cfg(feature = "alloc")]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set()
            .entries(Self::ORDER.range(.., Shown::new))
            .finish()
    }

    #[cfg(not(feature = "alloc"))]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Set")
            .field("len", &self.len())
            .finish_non_exhaustive()
    }
}
