//! The places at which a match can start, found 64 at a time with hardly a branch.
//!
//! Each test here may let through a place at which nothing matches, and never rules out another.

use super::subject::Subject;
use crate::search::word::NO_ASCII_WORD;
use crate::vector::{ByteSet, Find, Kernel, Vector, WIDEST, dispatch};

const BLOCK: usize = 64;
/// A block, with the byte before it and the word at its last place.
const WINDOW: usize = 1 + BLOCK + 8;
/// With more places left in a block, it is quicker to hash all 64 than to pick those out.
const CROWDED: u32 = 28;

#[derive(Clone, Copy, Debug)]
pub struct Starts<'a> {
    /// The first bytes of matches.
    pub first: ByteSet,
    /// The bytes behind which some left context can hold, unless that is most of them.
    pub previous: Option<ByteSet>,
    pub required: Option<Required>,
    pub grams: Option<Grams<'a>>,
}

/// Rare bytes, one of which is in every match, as `@` is in an address.
#[derive(Clone, Copy, Debug)]
pub struct Required {
    pub bytes: ByteSet,
    /// The bytes that a match can have before the first of those.
    pub leading: ByteSet,
}

/// Two filters on hashes of the first few bytes of a match.
#[derive(Clone, Copy, Debug)]
pub struct Grams<'a> {
    /// The first bytes of the matches that are too short for the filters.
    pub exempt: ByteSet,
    /// How many bytes the first filter hashes.
    pub width: u8,
    /// By that hash: 0 for no match, or else how many bytes the second filter hashes, up to 8.
    /// The lengths of both tables are powers of two.
    pub lengths: &'a [u8],
    /// A bit for each value of the second hash.
    pub bits: &'a [u8],
    /// Whether to hash letters alike in both cases. Only ASCII is then hashed at all.
    pub ignore_case: bool,
}

impl Grams<'_> {
    /// Set in every byte under `ignore_case`. It is the bit that makes a letter small.
    pub const CASE_BITS: u64 = 0x2020_2020_2020_2020;
    const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

    /// The hash of the first `len` bytes of `word`, as an index into a table of `size` places.
    #[inline]
    #[must_use]
    pub fn hash(word: u64, len: u8, size: usize) -> usize {
        // The shift drops the other bytes, and the product's top bits depend on all that stay.
        let kept = word.wrapping_shl(64u32.wrapping_sub(8 * u32::from(len)));
        let product =
            (kept >> (64 - 8 * u32::from(len.max(1)))).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (product >> (64 - size.trailing_zeros())) as usize
    }

    /// Those of `places` that pass both filters.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    fn filter(&self, window: &[u8; WINDOW], mut places: u64) -> u64 {
        let word = |at: usize| {
            let bytes = window[1 + at % BLOCK..].first_chunk().unwrap_or(&[0; 8]);
            u64::from_le_bytes(*bytes) | if self.ignore_case { Self::CASE_BITS } else { 0 }
        };
        let length = |word| self.lengths[Self::hash(word, self.width, self.lengths.len())];
        if places.count_ones() > CROWDED && !self.ignore_case {
            let mut passed = 0;
            for at in (0..BLOCK).rev() {
                passed = 2 * passed + u64::from(length(word(at)) != 0);
            }
            places &= passed;
        }
        let mut passed = 0;
        while places != 0 {
            let at = places.trailing_zeros();
            places &= places - 1;
            let word = word(at as usize);
            let (len, is_foreign) = (length(word), word & Self::HIGH_BITS != 0);
            let bit = Self::hash(word, len, 8 * self.bits.len());
            let is_known = (self.bits[bit / 8] >> (bit % 8) & 1 != 0) & (len != 0);
            passed |= u64::from(is_known | (self.ignore_case & is_foreign)) << at;
        }
        passed
    }
}

/// A bit for each member of `set` among the first [`BLOCK`] of `bytes`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn members(vector: impl Vector, set: &ByteSet, bytes: &[u8]) -> u64 {
    let [low, high, ..] = bytes.as_chunks::<WIDEST>().0 else {
        return 0;
    };
    let set = set.matcher();
    u64::from(set.mask(vector, low)) | u64::from(set.mask(vector, high)) << WIDEST
}

/// The places in the latest block of one text.
#[derive(Clone, Copy, Debug, Default)]
pub struct Candidates {
    /// A bit for each of the places before `end`.
    places: u64,
    end: usize,
    /// Behind the latest required byte. The bytes up to it may all lead to it.
    vouched: usize,
}

impl Candidates {
    /// The first place from `at` on. `starts` is a closure so that its tables are constants in the
    /// function that searches.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next<'a>(
        &mut self,
        starts: impl Fn() -> &'a Starts<'a> + Copy,
        subject: Subject<'_>,
        mut at: usize,
    ) -> Option<usize> {
        loop {
            if at < self.end {
                let places = self.places >> (at.wrapping_sub(self.end) % BLOCK);
                if places != 0 {
                    return Some(at + places.trailing_zeros() as usize);
                }
                at = self.end;
            }
            if at >= subject.bytes.len() {
                return None;
            }
            *self = dispatch(Refill {
                starts,
                text: subject.bytes,
                whole_words: subject.whole_words,
                at,
                vouched: self.vouched,
            });
            at = at.max(self.end.saturating_sub(BLOCK));
        }
    }
}

/// Finds the first block from `at` on that has a place, or else the last.
struct Refill<'t, F> {
    starts: F,
    text: &'t [u8],
    whole_words: bool,
    at: usize,
    vouched: usize,
}

impl<'a, F: Fn() -> &'a Starts<'a>> Kernel for Refill<'_, F> {
    type Output = Candidates;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<V: Vector>(self, vector: V) -> Candidates {
        let (starts, text) = ((self.starts)(), self.text);
        let (mut at, mut vouched, mut places) = (self.at, self.vouched, 0);
        while places == 0 && at < text.len() {
            let mut len = BLOCK;
            if let Some(required) = &starts.required {
                if at >= vouched {
                    (at, vouched) = required.stretch(vector, text, at);
                }
                // The block ends with the stretch, since the next one is yet to be found.
                len = len.min(vouched - at);
            }
            places = starts.in_block(vector, text, at, self.whole_words) << (BLOCK - len);
            at += len;
        }
        Candidates {
            places,
            end: at,
            vouched,
        }
    }
}

impl Required {
    /// The next required byte from `from` on, with the bytes that may lead to it. The end of the
    /// text counts as one, since a stream may bring more.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn stretch(&self, vector: impl Vector, text: &[u8], from: usize) -> (usize, usize) {
        let (set, haystack) = (self.bytes.matcher(), &text[from..]);
        let found = from + Find { set, haystack }.run(vector).unwrap_or(haystack.len());
        let mut start = found;
        while start > from && self.leading.contains(text[start - 1]) {
            start -= 1;
        }
        (start, found + 1)
    }
}

impl Starts<'_> {
    /// A bit for each of the [`BLOCK`] places from `at` on at which a match can start.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn in_block(&self, vector: impl Vector, text: &[u8], at: usize, whole_words: bool) -> u64 {
        let mut padded;
        // The places in the text, and those of them whose bytes may not all have come.
        let (mut allowed, mut cut) = (u64::MAX, 0);
        let window = match text.get(at.wrapping_sub(1)..).and_then(<[u8]>::first_chunk) {
            Some(window) => window,
            None => {
                let len = (text.len() - at).min(WINDOW - 1);
                padded = [0; WINDOW];
                padded[0] = text.get(at.wrapping_sub(1)).copied().unwrap_or(0);
                padded[1..=len].copy_from_slice(&text[at..at + len]);
                let from = |place: usize| u64::MAX.checked_shl(place as u32).unwrap_or(0);
                (allowed, cut) = (!from(len), from(len.saturating_sub(7)));
                &padded
            }
        };
        let mut places = allowed & members(vector, &self.first, &window[1..]);
        if let Some(previous) = &self.previous {
            places &= members(vector, previous, window) | u64::from(at == 0);
        }
        if whole_words {
            places &= members(vector, &NO_ASCII_WORD, window);
        }
        match &self.grams {
            Some(grams) if places != 0 => {
                let unfiltered = places & (cut | members(vector, &grams.exempt, &window[1..]));
                unfiltered | grams.filter(window, places & !unfiltered)
            }
            _ => places,
        }
    }
}
