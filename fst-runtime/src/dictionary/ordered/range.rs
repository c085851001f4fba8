//! Ranges of keys.

use core::ops::{self, Bound, RangeBounds};

use super::Order;

/// A range of strings or bytes: `a..b`, `a..=b`, `a..`, `..b`, `..=b`, `..`, or a pair of
/// [`Bound`]s. It cannot be implemented outside this crate.
///
/// ```
/// use std::ops::Bound::{Excluded, Included};
///
/// fst_macros::transducer! {
///     static WORDS: Set = ["car", "card", "care", "cat"];
/// }
/// assert!(WORDS.range("care"..).eq(["care", "cat"]));
/// assert!(WORDS.range((Excluded("car"), Included("card"))).eq(["card"]));
/// ```
pub trait KeyRange: Sealed {}

impl<R: Sealed> KeyRange for R {}

pub trait Sealed {
    fn bounds(&self) -> [Bound<&[u8]>; 2];
}

macro_rules! ranges {
    ($($range:ty),*) => {$(
        impl<K: AsRef<[u8]>> Sealed for $range {
            fn bounds(&self) -> [Bound<&[u8]>; 2] {
                let bounds: [Bound<&K>; 2] = [self.start_bound(), self.end_bound()];
                bounds.map(|bound| bound.map(K::as_ref))
            }
        }
    )*};
}
ranges!(
    ops::Range<K>,
    ops::RangeInclusive<K>,
    ops::RangeFrom<K>,
    ops::RangeTo<K>,
    ops::RangeToInclusive<K>,
    (Bound<K>, Bound<K>)
);

impl Sealed for ops::RangeFull {
    fn bounds(&self) -> [Bound<&[u8]>; 2] {
        [Bound::Unbounded; 2]
    }
}

/// The ranks of the keys in `range`.
pub(super) fn ranks(order: &Order, range: &impl KeyRange) -> ops::Range<usize> {
    let before = |key| order.locate(key).extensions.start;
    let after = |key| {
        let position = order.locate(key);
        position.extensions.start + usize::from(position.is_key)
    };
    let [start, end] = range.bounds();
    let start = match start {
        Bound::Included(key) => before(key),
        Bound::Excluded(key) => after(key),
        Bound::Unbounded => 0,
    };
    let end = match end {
        Bound::Included(key) => after(key),
        Bound::Excluded(key) => before(key),
        Bound::Unbounded => order.shape.len,
    };
    start..end.max(start)
}
