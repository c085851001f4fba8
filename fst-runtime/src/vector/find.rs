//! Finding the first member of a set.

use super::{BASELINE, ByteSet, Kernel, Matcher, Vector, WIDEST, dispatch};

impl ByteSet {
    /// The offset of the first member in `haystack`.
    #[inline]
    #[must_use]
    pub fn find(&self, haystack: &[u8]) -> Option<usize> {
        let set = self.matcher();
        if haystack.len() < WIDEST {
            return haystack.iter().position(|&byte| set.contains(byte));
        }
        // Most searches end soon, and the first block takes no call.
        if set.suits(BASELINE)
            && let Some(block) = haystack.first_chunk()
            && let mask @ 1.. = set.mask(BASELINE, block)
        {
            return Some(mask.trailing_zeros() as usize);
        }
        dispatch(Find { set, haystack })
    }
}

/// Gives the offset of the first member of `set` in `haystack`.
#[derive(Clone, Copy, Debug)]
pub struct Find<'a> {
    pub set: Matcher<'a>,
    pub haystack: &'a [u8],
}

impl Kernel for Find<'_> {
    type Output = Option<usize>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<V: Vector>(self, vector: V) -> Option<usize> {
        let Self { set, haystack } = self;
        let Some(last) = haystack.len().checked_sub(WIDEST) else {
            return haystack.iter().position(|&byte| set.contains(byte));
        };
        let mut at = 0;
        while let Some(four) = haystack.get(at..at + 4 * V::WIDTH)
            && !set.is_in_four(vector, four)
        {
            at += 4 * V::WIDTH;
        }
        while at < haystack.len() {
            // The last block overlaps bytes that are known not to be members.
            at = at.min(last);
            if let mask @ 1.. = set.mask(vector, haystack[at..].first_chunk()?) {
                return Some(at + mask.trailing_zeros() as usize);
            }
            at += WIDEST;
        }
        None
    }
}

impl Matcher<'_> {
    /// Whether there is a member in the first four vectors of `bytes`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_in_four<V: Vector>(self, vector: V, bytes: &[u8]) -> bool {
        let [a, b, c, d] = self.flags([
            vector.load(bytes),
            vector.load(&bytes[V::WIDTH..]),
            vector.load(&bytes[2 * V::WIDTH..]),
            vector.load(&bytes[3 * V::WIDTH..]),
        ]);
        a.or(b).or(c.or(d)).any()
    }
}
