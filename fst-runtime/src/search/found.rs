//! One match.

use core::{fmt, ops::Range};

use super::{Found, Haystack};

/// A token of a lexer, or a key that was found in a text.
///
/// `V` is the type of its value, which for a set is `()`. Offsets count bytes.
///
/// ```
/// fst_macros::transducer! {
///     static NUMBERS: Map<u8> = { "one" => 1, "two" => 2 };
/// }
/// let found = NUMBERS.find_iter("take two").next().unwrap();
/// assert_eq!((found.value(), found.text(), found.range()), (&2, "two", 5..8));
/// ```
pub struct Match<'t, V, T: ?Sized = str> {
    /// The whole text, so that a match whose own text is never asked for is never cut out.
    haystack: &'t T,
    found: Found<V>,
}

impl<'t, V: Copy, T: Haystack + ?Sized> Match<'t, V, T> {
    #[inline]
    pub(crate) fn new(haystack: &'t T, found: Found<V>) -> Self {
        Self { haystack, found }
    }

    /// The value of the rule that matched, or the first value of the key.
    #[inline]
    pub fn value(&self) -> V {
        self.found.value
    }

    /// What was matched, as it stands in the text.
    #[inline]
    pub fn text(&self) -> &'t T {
        &self.haystack[self.range()]
    }

    /// The offset of the first byte.
    #[inline]
    pub fn start(&self) -> usize {
        self.found.start
    }

    /// The offset behind the last byte.
    #[inline]
    pub fn end(&self) -> usize {
        self.found.end
    }

    /// From [`start`](Self::start) to [`end`](Self::end).
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start()..self.end()
    }
}

impl<V: Copy, T: ?Sized> Clone for Match<'_, V, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<V: Copy, T: ?Sized> Copy for Match<'_, V, T> {}

impl<V: Copy + PartialEq, T: Haystack + ?Sized> PartialEq for Match<'_, V, T> {
    fn eq(&self, other: &Self) -> bool {
        self.range() == other.range()
            && self.value() == other.value()
            && self.text().as_ref() == other.text().as_ref()
    }
}

impl<V: Copy + Eq, T: Haystack + ?Sized> Eq for Match<'_, V, T> {}

impl<V: Copy + fmt::Debug, T: Haystack + fmt::Debug + ?Sized> fmt::Debug for Match<'_, V, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Match")
            .field("value", &self.value())
            .field("text", &self.text())
            .field("range", &self.range())
            .finish()
    }
}
