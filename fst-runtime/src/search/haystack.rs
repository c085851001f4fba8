//! What is searched, and what replacements are written to.

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::ops::{Index, Range};

use crate::dictionary::Text;
use crate::scanner::Subject;

/// `str` or `[u8]`: the type of the pieces that a search hands back. It cannot be implemented
/// outside this crate.
///
/// ```
/// fst_macros::transducer! {
///     static PETS: Set = ["cat", "dog"];
/// }
/// let in_text: &str = PETS.find_iter("a cat").next().unwrap().text();
/// let in_bytes: &[u8] = PETS.find_iter(b"\xff dog").next().unwrap().text();
/// assert_eq!((in_text, in_bytes), ("cat", &b"dog"[..]));
/// ```
pub trait Haystack: Text + AsRef<[u8]> + Index<Range<usize>, Output = Self> {
    #[doc(hidden)]
    const IS_STR: bool;

    #[doc(hidden)]
    #[inline]
    fn subject(&self, whole_words: bool) -> Subject<'_> {
        Subject {
            bytes: self.as_ref(),
            is_last: true,
            is_str: Self::IS_STR,
            whole_words,
        }
    }
}

impl Haystack for str {
    const IS_STR: bool = true;
}

impl Haystack for [u8] {
    const IS_STR: bool = false;
}

/// Where `replace_with` copies the text between matches: a `String`, a `Vec<u8>`, or a type of
/// your own.
///
/// ```
/// struct Length(usize);
///
/// impl fst_runtime::search::Append<str> for Length {
///     fn append(&mut self, text: &str) {
///         self.0 += text.len();
///     }
/// }
///
/// fst_macros::transducer! {
///     static PETS: Set = ["cat", "dog"];
/// }
/// let mut rest = Length(0);
/// PETS.replace_with("a cat!", &mut rest, |_, _| {});
/// assert_eq!(rest.0, 3);
/// ```
pub trait Append<T: ?Sized> {
    /// Adds `text` at the end.
    fn append(&mut self, text: &T);
}

#[cfg(feature = "alloc")]
impl Append<str> for String {
    #[inline]
    fn append(&mut self, text: &str) {
        self.push_str(text);
    }
}

#[cfg(feature = "alloc")]
impl<T: Haystack + ?Sized> Append<T> for Vec<u8> {
    #[inline]
    fn append(&mut self, text: &T) {
        self.extend_from_slice(text.as_ref());
    }
}
