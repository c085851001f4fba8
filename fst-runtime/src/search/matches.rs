//! All the matches in a text.

use core::{fmt, iter::FusedIterator};

use super::{Append, Haystack, Match};
use crate::dictionary::Text;
use crate::scanner::Subject;

#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Found<V> {
    pub start: usize,
    pub end: usize,
    pub value: V,
}

/// What can be searched for: a reference to a set, a map or a lexer, or a handle to one. Only this
/// crate implements it.
///
/// ```
/// use fst_runtime::search::{Finder, Matches};
///
/// fn first_offset(mut matches: Matches<'_, impl Finder>) -> Option<usize> {
///     matches.next().map(|found| found.start())
/// }
///
/// fst_macros::transducer! {
///     static PETS: Set = ["cat", "dog"];
/// }
/// assert_eq!(first_offset(PETS.find_iter("a dog")), Some(2));
/// ```
pub trait Finder: Copy {
    /// What a [`Match`] has as its value.
    type Value: Copy;
    /// What a search keeps from one match to the next.
    #[doc(hidden)]
    type Memory: Clone + Default;
    #[doc(hidden)]
    const WHOLE_WORDS: bool = false;

    /// The first match from `from` on.
    #[doc(hidden)]
    fn find(
        self,
        subject: Subject<'_>,
        from: usize,
        memory: &mut Self::Memory,
    ) -> Option<Found<Self::Value>>;
}

/// The matches in a text, from left to right: at the first place where there is any, the longest.
/// They do not overlap, and none is empty.
///
/// ```
/// fst_macros::transducer! {
///     static WORDS: Set = ["he", "hers", "she"];
/// }
/// assert!(WORDS.find_iter("ushers hers").map(|found| found.text()).eq(["she", "hers"]));
/// ```
#[must_use = "iterators are lazy"]
pub struct Matches<'t, F: Finder, T: ?Sized = str> {
    finder: F,
    text: &'t T,
    at: usize,
    memory: F::Memory,
}

impl<'t, F: Finder, T: ?Sized> Matches<'t, F, T> {
    #[inline]
    pub(crate) fn new(finder: F, text: &'t T) -> Self {
        Self {
            finder,
            text,
            at: 0,
            memory: F::Memory::default(),
        }
    }
}

impl<'t, F: Finder, T: Haystack + ?Sized> Iterator for Matches<'t, F, T> {
    type Item = Match<'t, F::Value, T>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        let subject = self.text.subject(F::WHOLE_WORDS);
        let found = self.finder.find(subject, self.at, &mut self.memory);
        self.at = found.map_or(subject.bytes.len(), |found| found.end);
        Some(Match::new(self.text, found?))
    }
}

impl<F: Finder, T: Haystack + ?Sized> FusedIterator for Matches<'_, F, T> {}

impl<F: Finder, T: ?Sized> Clone for Matches<'_, F, T> {
    fn clone(&self) -> Self {
        Self {
            memory: self.memory.clone(),
            ..*self
        }
    }
}

impl<F: Finder, T: ?Sized> fmt::Debug for Matches<'_, F, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Matches");
        fields.field("at", &self.at).finish_non_exhaustive()
    }
}

#[inline]
pub fn replace_with<'t, F: Finder, T: Haystack + ?Sized, O: Append<T> + ?Sized>(
    matches: Matches<'t, F, T>,
    out: &mut O,
    mut replace: impl FnMut(Match<'t, F::Value, T>, &mut O),
) {
    let (text, mut copied) = (matches.text, 0);
    for found in matches {
        out.append(&text[copied..found.start()]);
        replace(found, out);
        copied = found.end();
    }
    out.append(&text[copied..text.as_ref().len()]);
}

/// Gives a type `find_iter` and `replace_with`, with the finder that `$finder` makes of it. That has
/// the type `$ty`, and values of the type `$value`.
macro_rules! search_methods {
    (|$this:ident| -> $ty:ty, $value:ty, $finder:expr) => {
        /// The matches in `text`, which is a string or bytes: from left to right, and at each
        /// place the longest. It allocates nothing. [`Matches`] has an example.
        #[inline]
        pub fn find_iter<'t, T>(&self, text: &'t T) -> Matches<'t, $ty, T::Prefix>
        where
            T: Text<Prefix: Haystack> + ?Sized,
        {
            let $this = self;
            Matches::new($finder, text.whole())
        }

        /// Appends `text` to `out`, but calls `replace` for each match that
        /// [`find_iter`](Self::find_iter) would yield, to write what takes its place.
        /// [`search`](crate::search) has an example.
        #[inline]
        pub fn replace_with<'t, T, O>(
            &self,
            text: &'t T,
            out: &mut O,
            replace: impl FnMut(Match<'t, $value, T::Prefix>, &mut O),
        ) where
            T: Text<Prefix: Haystack> + ?Sized,
            O: Append<T::Prefix> + ?Sized,
        {
            $crate::search::replace_with(self.find_iter(text), out, replace);
        }
    };
    (whole words too |$this:ident| -> $ty:ty, $value:ty, $finder:expr) => {
        search_methods!(|$this| -> $ty, $value, $finder);

        /// The same searches, for whole words only. [`WholeWords`] has an example.
        #[inline]
        pub fn whole_words(&self) -> WholeWords<$ty> {
            let $this = self;
            WholeWords($finder)
        }
    };
}
pub(crate) use search_methods;

/// A search for matches that have no character of `\w` just before or behind them.
///
/// ```
/// fst_macros::transducer! {
///     static PLACES: Set = ["New", "New York", "York"];
/// }
/// let found = PLACES.whole_words().find_iter("New Yorker, Yorké, York");
/// assert!(found.map(|found| found.range()).eq([0..3, 20..24]));
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct WholeWords<F>(pub(crate) F);

impl<F: Finder> Finder for WholeWords<F> {
    type Value = F::Value;
    type Memory = F::Memory;
    const WHOLE_WORDS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(
        self,
        subject: Subject<'_>,
        from: usize,
        memory: &mut F::Memory,
    ) -> Option<Found<F::Value>> {
        self.0.find(subject, from, memory)
    }
}

impl<F: Finder> WholeWords<F> {
    search_methods!(|this| -> Self, F::Value, *this);
}
