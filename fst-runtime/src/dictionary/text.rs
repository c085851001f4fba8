//! Strings and bytes alike.

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, borrow::ToOwned, boxed::Box, string::String, vec::Vec};

/// What prefix queries search: a string, whose prefixes are `&str`, or bytes, whose prefixes are
/// `&[u8]`. It cannot be implemented outside this crate.
///
/// ```
/// fst_macros::transducer! {
///     static WORDS: Set = ["car", "card", "care", "cat"];
/// }
/// assert_eq!(WORDS.longest_prefix("cats"), Some("cat"));
/// assert_eq!(WORDS.longest_prefix(b"cat\xFF"), Some(&b"cat"[..]));
/// ```
pub trait Text: sealed::Sealed {
    /// `str` or `[u8]`.
    type Prefix: Text<Prefix = Self::Prefix> + AsRef<[u8]> + ?Sized;

    #[doc(hidden)]
    fn whole(&self) -> &Self::Prefix;

    /// The first `len` bytes, unless that would cut a character of a string.
    #[doc(hidden)]
    #[inline]
    fn prefix(&self, len: usize) -> Option<&Self::Prefix> {
        self.whole().prefix(len)
    }
}

mod sealed {
    pub trait Sealed {}
}

macro_rules! slices {
    ($($ty:ty),*) => {$(
        impl sealed::Sealed for $ty {}
        impl Text for $ty {
            type Prefix = Self;

            #[inline]
            fn whole(&self) -> &Self {
                self
            }

            #[inline]
            fn prefix(&self, len: usize) -> Option<&Self> {
                self.get(..len)
            }
        }
    )*};
}
slices!(str, [u8]);

macro_rules! holders {
    ($(impl[$($generics:tt)*] $ty:ty => $inner:ty;)*) => {$(
        impl<$($generics)*> sealed::Sealed for $ty {}
        impl<$($generics)*> Text for $ty {
            type Prefix = <$inner as Text>::Prefix;

            #[inline]
            fn whole(&self) -> &Self::Prefix {
                <$inner>::whole(self)
            }
        }
    )*};
}
holders! {
    impl[const N: usize] [u8; N] => [u8];
    impl[T: Text + ?Sized] &T => T;
}
#[cfg(feature = "alloc")]
holders! {
    impl[] String => str;
    impl[] Vec<u8> => [u8];
    impl[T: Text + ?Sized] Box<T> => T;
    impl[T: Text + ToOwned + ?Sized] Cow<'_, T> => T;
}
