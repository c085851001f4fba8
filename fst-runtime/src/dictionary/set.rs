//! Sets.

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::{fmt, marker::PhantomData};

use super::machine::SetMachine;
#[cfg(feature = "alloc")]
use super::{KeyRange, Keys, machine::Utf8Keys, ordered::string};
use super::{Prefixes, Text, exact, ordered};

/// A set of keys that was compiled into the program.
///
/// `M` is a type that the compiler generates for each static. Keys are strings or bytes alike.
///
/// The methods that yield `String`s do not compile for a set with a key that is not UTF-8; each has
/// a `bytes` form for that. Under `ignore_case`, every query compares folded text and every order
/// is that of the folded keys, but keys come back as they were written.
pub struct Set<M>(PhantomData<fn() -> M>);

/// The value of a generated static.
pub const fn set<M>() -> Set<M> {
    Set(PhantomData)
}

impl<M: SetMachine> Set<M> {
    /// Whether `key` is in the set.
    #[inline]
    #[must_use]
    pub fn contains(&self, key: impl AsRef<[u8]>) -> bool {
        let exact = |key: &[u8]| M::contains(key).then_some(());
        exact::look_up(M::SHAPE, key.as_ref(), exact, || M::WALKER, drop).is_some()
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
    #[inline]
    #[must_use]
    pub fn longest_prefix<'t, T: Text + ?Sized>(&self, text: &'t T) -> Option<&'t T::Prefix> {
        self.prefixes(text).last()
    }

    /// The prefixes of `text` that are keys, shortest first.
    ///
    /// They are slices of `text`. A string is cut only between characters, so a key that ends
    /// inside a character is not among its prefixes.
    #[inline]
    pub fn prefixes<'t, T: Text + ?Sized>(&self, text: &'t T) -> Prefixes<'t, M, T::Prefix> {
        Prefixes::new(text.whole())
    }

    /// How many keys sort before `key` in byte order, if it is in the set.
    #[must_use]
    pub fn index_of(&self, key: impl AsRef<[u8]>) -> Option<usize> {
        ordered::locate::<M>(key.as_ref()).rank()
    }
}

#[cfg(feature = "alloc")]
impl<M: SetMachine> Set<M> {
    /// The key with this index in byte order: the inverse of [`index_of`](Self::index_of).
    #[must_use]
    pub fn key_at(&self, index: usize) -> Option<String>
    where
        M: Utf8Keys,
    {
        self.iter().nth(index)
    }

    /// All the keys, in byte order.
    pub fn iter(&self) -> Keys
    where
        M: Utf8Keys,
    {
        self.range(..)
    }

    /// The keys in `range`, in byte order. A range that ends before it starts is empty.
    pub fn range(&self, range: impl KeyRange) -> Keys
    where
        M: Utf8Keys,
    {
        Keys::in_range::<M>(&range, string)
    }

    /// The keys that start with `prefix`, in byte order.
    pub fn starting_with(&self, prefix: impl AsRef<[u8]>) -> Keys
    where
        M: Utf8Keys,
    {
        Keys::starting_with::<M>(prefix.as_ref(), string)
    }

    /// The keys that at most `distance` edits turn into `key`, in byte order.
    ///
    /// An edit inserts, deletes or replaces one character. A byte that is not part of a UTF-8
    /// character counts as a character.
    pub fn fuzzy(&self, key: impl AsRef<[u8]>, distance: usize) -> Keys
    where
        M: Utf8Keys,
    {
        Keys::near::<M, false>(key.as_ref(), distance, string)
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
        Keys::in_range::<M>(&range, <[u8]>::to_vec)
    }

    /// [`starting_with`](Self::starting_with), as bytes.
    pub fn starting_with_bytes(&self, prefix: impl AsRef<[u8]>) -> Keys<Vec<u8>> {
        Keys::starting_with::<M>(prefix.as_ref(), <[u8]>::to_vec)
    }

    /// [`fuzzy`](Self::fuzzy), as bytes.
    pub fn fuzzy_bytes(&self, key: impl AsRef<[u8]>, distance: usize) -> Keys<Vec<u8>> {
        Keys::near::<M, false>(key.as_ref(), distance, <[u8]>::to_vec)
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
            .entries(Keys::in_range::<M>(&(..), ordered::Shown::new))
            .finish()
    }

    #[cfg(not(feature = "alloc"))]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Set")
            .field("len", &self.len())
            .finish_non_exhaustive()
    }
}
