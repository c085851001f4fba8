//! The keys that a text starts with.

use core::{fmt, iter::FusedIterator, marker::PhantomData};

use super::layout::{Cursor, Walker};
use super::machine::{MapMachine, SetMachine};
use super::text::Text;
use super::values::Values;

/// A walk along a text that pauses at each key.
pub(super) struct Walk<'t, T: ?Sized> {
    text: &'t T,
    pub cursor: Cursor,
    at: usize,
    /// Whether the empty key is still to be reported.
    empty_key: bool,
}

impl<'t, T: Text<Prefix = T> + AsRef<[u8]> + ?Sized> Walk<'t, T> {
    #[inline(always)]
    pub fn new(walker: &impl Walker, text: &'t T) -> Self {
        let cursor = walker.start();
        Self {
            text,
            cursor,
            at: 0,
            empty_key: walker.accepts(cursor),
        }
    }

    #[inline(always)]
    pub fn next<M: SetMachine>(&mut self, walker: &M::Walker) -> Option<&'t T> {
        // Asking the walker again lets the test vanish from dictionaries without the empty key.
        if walker.accepts(walker.start()) && core::mem::take(&mut self.empty_key) {
            return self.text.prefix(0);
        }
        let bytes = self.text.as_ref();
        loop {
            (self.cursor, self.at) = walker.step_in(M::SHAPE.case, self.cursor, bytes, self.at)?;
            if walker.accepts(self.cursor) {
                match self.text.prefix(self.at) {
                    Some(prefix) => return Some(prefix),
                    // A key that is UTF-8 ends between characters. Going the same way all the same
                    // lets the test vanish where the caller ignores the prefix.
                    None if M::IS_UTF8 => return Some(self.text),
                    None => {}
                }
            }
        }
    }
}

impl<T: ?Sized> Clone for Walk<'_, T> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

/// The prefixes of a text that are keys, shortest first. See [`Set::prefixes`].
///
/// ```
/// fst_macros::transducer! {
///     static WORDS: Set = ["car", "card", "care", "cat"];
/// }
/// assert!(WORDS.prefixes("cards").map(str::len).eq([3, 4]));
/// ```
///
/// [`Set::prefixes`]: super::Set::prefixes
#[must_use = "iterators are lazy"]
pub struct Prefixes<'t, M, T: ?Sized = str> {
    walk: Walk<'t, T>,
    machine: PhantomData<fn() -> M>,
}

impl<'t, M: SetMachine, T: Text<Prefix = T> + AsRef<[u8]> + ?Sized> Prefixes<'t, M, T> {
    #[inline(always)]
    pub(super) fn new(text: &'t T) -> Self {
        Self {
            walk: Walk::new(&M::WALKER, text),
            machine: PhantomData,
        }
    }
}

impl<'t, M: SetMachine, T: Text<Prefix = T> + AsRef<[u8]> + ?Sized> Iterator
    for Prefixes<'t, M, T>
{
    type Item = &'t T;

    #[inline(always)]
    fn next(&mut self) -> Option<&'t T> {
        self.walk.next::<M>(&M::WALKER)
    }
}

impl<M, T: ?Sized> FusedIterator for Prefixes<'_, M, T> where Self: Iterator {}

impl<M, T: ?Sized> Clone for Prefixes<'_, M, T> {
    fn clone(&self) -> Self {
        Self {
            walk: self.walk.clone(),
            machine: PhantomData,
        }
    }
}

impl<M, T: ?Sized> fmt::Debug for Prefixes<'_, M, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Prefixes").finish_non_exhaustive()
    }
}

/// The prefixes of a text that are keys, shortest first, each paired with each of its values.
/// See [`Map::prefixes`].
///
/// ```
/// fst_macros::transducer! {
///     static LEMMAS: Map = { "saw" => "see", "saw" => "saw", "went" => "go" };
/// }
/// assert!(LEMMAS.prefixes("sawdust").eq([("saw", "see"), ("saw", "saw")]));
/// ```
///
/// [`Map::prefixes`]: super::Map::prefixes
#[must_use = "iterators are lazy"]
pub struct PrefixEntries<'t, M, T: ?Sized = str> {
    walk: Walk<'t, T>,
    prefix: &'t T,
    values: Values<M>,
}

impl<'t, M: MapMachine, T: Text<Prefix = T> + AsRef<[u8]> + ?Sized> PrefixEntries<'t, M, T> {
    #[inline(always)]
    pub(super) fn new(text: &'t T) -> Self {
        Self {
            walk: Walk::new(&M::RANKED_WALKER, text),
            prefix: text,
            values: Values::new(None),
        }
    }

    /// The next prefix with its rank.
    #[inline(always)]
    pub(super) fn next_key(&mut self) -> Option<(&'t T, u32)> {
        let prefix = self.walk.next::<M>(&M::RANKED_WALKER)?;
        Some((prefix, self.walk.cursor.rank))
    }
}

impl<'t, M: MapMachine, T: Text<Prefix = T> + AsRef<[u8]> + ?Sized> Iterator
    for PrefixEntries<'t, M, T>
{
    type Item = (&'t T, M::Value);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if self.values.is_done() {
            let (prefix, rank) = self.next_key()?;
            (self.prefix, self.values) = (prefix, Values::new(Some(M::LISTS.list(rank))));
        }
        Some((self.prefix, self.values.next()?))
    }
}

impl<M, T: ?Sized> FusedIterator for PrefixEntries<'_, M, T> where Self: Iterator {}

impl<M, T: ?Sized> Clone for PrefixEntries<'_, M, T> {
    fn clone(&self) -> Self {
        Self {
            walk: self.walk.clone(),
            prefix: self.prefix,
            values: self.values.clone(),
        }
    }
}

impl<M, T: ?Sized> fmt::Debug for PrefixEntries<'_, M, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PrefixEntries").finish_non_exhaustive()
    }
}
