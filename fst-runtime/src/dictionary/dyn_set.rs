//! A handle to any set.

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::fmt;

#[cfg(doc)]
use super::Set;
use super::Text;
use super::each::{self, Answers, LookUps};
use super::machine::SetMachine;
use super::ordered::Order;
use super::prefixes::Walk;
use super::set::set;
#[cfg(feature = "alloc")]
use super::{
    KeyRange, Keys, Nearest,
    ordered::{Shown, string},
};

/// Any [`Set`], behind one type that can be named, copied and kept in a struct. It comes from
/// [`Set::as_dyn`].
///
/// A query costs one indirect call more. The program keeps the tables of every query, whichever it
/// makes. Where a key is not UTF-8, the queries that yield `String`s replace its stray bytes with
/// U+FFFD, and their `bytes` forms do not.
///
/// ```
/// fst_macros::transducer! {
///     static ENGLISH: Set = ["a", "the"];
///     static FRENCH: Set = ["la", "le", "un"];
/// }
/// static STOP_WORDS: [fst_runtime::DynSet; 2] = [ENGLISH.as_dyn(), FRENCH.as_dyn()];
/// assert_eq!(STOP_WORDS.map(|words| words.contains("le")), [false, true]);
/// ```
#[derive(Clone, Copy)]
pub struct DynSet(pub(super) &'static SetQueries);

/// One set's own code, and its tables for the code that all share.
pub(super) struct SetQueries {
    pub order: Order,
    contains: fn(&[u8]) -> bool,
    contains_each: LookUps,
    pub prefixes: PrefixQueries,
}

/// The steps of a [`Walk`]. An indirect call finds a whole key, not one byte.
pub(super) struct PrefixQueries {
    pub start: fn(&[u8]) -> Walk<'_, [u8]>,
    pub find: crate::search::FindKey,
    pub next: for<'t> fn(&mut Walk<'t, [u8]>) -> Option<&'t [u8]>,
}

impl SetQueries {
    pub const fn of<M: SetMachine>(prefixes: PrefixQueries) -> Self {
        Self {
            order: Order::of::<M>(),
            contains: |key| set::<M>().contains(key),
            contains_each: each::contains::<M>,
            prefixes,
        }
    }
}

impl DynSet {
    pub(super) const fn of<M: SetMachine>() -> Self {
        Self(
            const {
                &SetQueries::of::<M>(PrefixQueries {
                    start: |text| Walk::new(&M::WALKER, text),
                    find: |text, at, memory| {
                        crate::search::find_key::<M>(&M::WALKER, text, at, memory)
                    },
                    next: |walk| walk.next::<M>(&M::WALKER),
                })
            },
        )
    }

    #[inline]
    pub(crate) fn find_key(self) -> crate::search::FindKey {
        self.0.prefixes.find
    }

    /// The prefixes of `text` that are keys. The ranks are right only in a map's handle.
    pub(super) fn ranked_prefixes<T: Text + ?Sized>(
        self,
        text: &T,
    ) -> impl Iterator<Item = (&T::Prefix, u32)> + Clone {
        let mut walk = (self.0.prefixes.start)(text.whole().as_ref());
        let ends = core::iter::from_fn(move || {
            let prefix = (self.0.prefixes.next)(&mut walk)?;
            Some((prefix.len(), walk.cursor.rank))
        });
        ends.filter_map(|(len, rank)| Some((text.prefix(len)?, rank)))
    }

    /// As [`Set::contains`].
    #[must_use]
    pub fn contains(&self, key: impl AsRef<[u8]>) -> bool {
        (self.0.contains)(key.as_ref())
    }

    /// As [`Set::contains_each`].
    pub fn contains_each<I>(&self, keys: I) -> impl Iterator<Item = bool> + use<I>
    where
        I: IntoIterator<Item: AsRef<[u8]>>,
    {
        Answers::new(keys.into_iter(), self.0.contains_each).map(|answer| answer != each::MISSING)
    }

    /// The number of keys.
    #[must_use]
    #[inline]
    pub const fn len(&self) -> usize {
        self.0.order.shape.len
    }

    /// Whether there are no keys.
    #[must_use]
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// As [`Set::longest_prefix`].
    #[must_use]
    #[inline]
    pub fn longest_prefix<'t, T: Text + ?Sized>(&self, text: &'t T) -> Option<&'t T::Prefix> {
        self.prefixes(text).last()
    }

    /// As [`Set::prefixes`].
    pub fn prefixes<'t, T: Text + ?Sized>(
        &self,
        text: &'t T,
    ) -> impl Iterator<Item = &'t T::Prefix> + Clone + use<'t, T> {
        self.ranked_prefixes(text).map(|(prefix, _)| prefix)
    }

    /// As [`Set::index_of`].
    #[must_use]
    pub fn index_of(&self, key: impl AsRef<[u8]>) -> Option<usize> {
        self.0.order.locate(key.as_ref()).rank()
    }
}

#[cfg(feature = "alloc")]
impl DynSet {
    /// As [`Set::get_key`].
    #[must_use]
    pub fn get_key(&self, key: impl AsRef<[u8]>) -> Option<String> {
        self.0.order.get_key(key.as_ref(), string)
    }

    /// As [`Set::key_at`].
    #[must_use]
    #[inline]
    pub fn key_at(&self, index: usize) -> Option<String> {
        self.iter().nth(index)
    }

    /// As [`Set::iter`].
    #[inline]
    pub fn iter(&self) -> Keys {
        self.0.order.range(.., string)
    }

    /// As [`Set::range`].
    pub fn range(&self, range: impl KeyRange) -> Keys {
        self.0.order.range(range, string)
    }

    /// As [`Set::starting_with`].
    pub fn starting_with(&self, prefix: impl AsRef<[u8]>) -> Keys {
        self.0.order.starting_with(prefix.as_ref(), string)
    }

    /// As [`Set::fuzzy`].
    pub fn fuzzy(&self, key: impl AsRef<[u8]>, distance: usize) -> Keys {
        self.0.order.fuzzy(key.as_ref(), distance, string)
    }

    /// As [`Set::nearest`].
    pub fn nearest(&self, key: impl AsRef<[u8]>, distance: usize) -> Nearest {
        self.0.order.nearest(key.as_ref(), distance, string)
    }

    /// As [`Set::nearest_completions`].
    pub fn nearest_completions(&self, prefix: impl AsRef<[u8]>, distance: usize) -> Nearest {
        self.0
            .order
            .nearest_completions(prefix.as_ref(), distance, string)
    }

    /// As [`Set::key_bytes_at`].
    #[must_use]
    #[inline]
    pub fn key_bytes_at(&self, index: usize) -> Option<Vec<u8>> {
        self.iter_bytes().nth(index)
    }

    /// As [`Set::iter_bytes`].
    #[inline]
    pub fn iter_bytes(&self) -> Keys<Vec<u8>> {
        self.0.order.range(.., <[u8]>::to_vec)
    }

    /// As [`Set::range_bytes`].
    pub fn range_bytes(&self, range: impl KeyRange) -> Keys<Vec<u8>> {
        self.0.order.range(range, <[u8]>::to_vec)
    }

    /// As [`Set::starting_with_bytes`].
    pub fn starting_with_bytes(&self, prefix: impl AsRef<[u8]>) -> Keys<Vec<u8>> {
        self.0.order.starting_with(prefix.as_ref(), <[u8]>::to_vec)
    }

    /// As [`Set::fuzzy_bytes`].
    pub fn fuzzy_bytes(&self, key: impl AsRef<[u8]>, distance: usize) -> Keys<Vec<u8>> {
        self.0.order.fuzzy(key.as_ref(), distance, <[u8]>::to_vec)
    }

    /// As [`Set::nearest_bytes`].
    pub fn nearest_bytes(&self, key: impl AsRef<[u8]>, distance: usize) -> Nearest<Vec<u8>> {
        self.0.order.nearest(key.as_ref(), distance, <[u8]>::to_vec)
    }

    /// As [`Set::nearest_completions_bytes`].
    pub fn nearest_completions_bytes(
        &self,
        prefix: impl AsRef<[u8]>,
        distance: usize,
    ) -> Nearest<Vec<u8>> {
        self.0
            .order
            .nearest_completions(prefix.as_ref(), distance, <[u8]>::to_vec)
    }
}

#[cfg(feature = "alloc")]
impl IntoIterator for DynSet {
    type Item = String;
    type IntoIter = Keys;

    #[inline]
    fn into_iter(self) -> Keys {
        self.iter()
    }
}

#[cfg(feature = "alloc")]
impl IntoIterator for &DynSet {
    type Item = String;
    type IntoIter = Keys;

    #[inline]
    fn into_iter(self) -> Keys {
        self.iter()
    }
}

/// Lists the keys, or without the `alloc` feature only counts them.
impl fmt::Debug for DynSet {
    #[cfg(feature = "alloc")]
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set()
            .entries(self.0.order.range(.., Shown::new))
            .finish()
    }

    #[cfg(not(feature = "alloc"))]
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DynSet")
            .field("len", &self.len())
            .finish_non_exhaustive()
    }
}
