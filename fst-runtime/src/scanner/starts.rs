//! The places at which a match can start, found 64 at a time with hardly a branch.
//!
//! Each test here may let through a place at which nothing matches, and never rules out another.

use super::backward::{Backward, Filtered};
use super::grams::Grams;
use super::subject::Subject;
use crate::search::word::NO_ASCII_WORD;
use crate::vector::{ByteSet, Find, Kernel, Vector, WIDEST, dispatch};

pub(super) const BLOCK: usize = 64;
/// A block, with the byte before it and the word at its last place.
const WINDOW: usize = 1 + BLOCK + 8;
/// With fewer required bytes in a block, it is quicker to try the rules before each than to filter.
const CROWDED: u32 = 5;

pub(super) type Window = [u8; WINDOW];

#[derive(Clone, Copy, Debug)]
pub struct Starts<'a> {
    /// The first bytes of matches.
    pub first: ByteSet,
    /// The bytes behind which some left context can hold, unless that is most of them.
    pub previous: Option<ByteSet>,
    pub required: Option<Required>,
    pub grams: Option<Grams<'a>>,
    pub backward: Option<Backward<'a>>,
    /// No key of a dictionary has a lower byte.
    pub lowest: u8,
}

/// Rare bytes, one of which is in every match, as `@` is in an address.
#[derive(Clone, Copy, Debug)]
pub struct Required {
    pub bytes: ByteSet,
    /// The bytes that a match can have before the first of those.
    pub leading: ByteSet,
}

/// A bit for each member of `set` among the first [`BLOCK`] of `bytes`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn members(vector: impl Vector, set: &ByteSet, bytes: &[u8]) -> u64 {
    let [low, high, ..] = bytes.as_chunks::<WIDEST>().0 else {
        return 0;
    };
    let set = set.matcher();
    u64::from(set.mask(vector, low)) | u64::from(set.mask(vector, high)) << WIDEST
}

/// The same for the bytes from `first` to `last`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn within<V: Vector>(vector: V, bytes: &[u8], first: u8, last: u8) -> u64 {
    let mut found = 0;
    for part in 0..BLOCK / V::WIDTH {
        let flags = vector.load(&bytes[part * V::WIDTH..]).within(first, last);
        found |= u64::from(flags.mask()) << (part * V::WIDTH);
    }
    found
}

/// The places in the latest block of one text.
#[derive(Clone, Copy, Debug, Default)]
pub struct Candidates {
    /// A bit for each of the places before `end`.
    places: u64,
    end: usize,
    /// Behind the latest required byte. The bytes up to it may all lead to it.
    vouched: usize,
    filtered: Filtered,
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
            // Copies, so that the places never have their address taken and stay in registers.
            let (mut vouched, mut filtered) = (self.vouched, self.filtered);
            (self.places, self.end) = dispatch(Refill {
                starts,
                text: subject.bytes,
                whole_words: subject.whole_words,
                at,
                vouched: starts().required.is_some().then_some(&mut vouched),
                filtered: starts().backward.is_some().then_some(&mut filtered),
            });
            (self.vouched, self.filtered) = (vouched, filtered);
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
    vouched: Option<&'t mut usize>,
    filtered: Option<&'t mut Filtered>,
}

impl<'a, F: Fn() -> &'a Starts<'a>> Kernel for Refill<'_, F> {
    /// The block's places and its end.
    type Output = (u64, usize);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<V: Vector>(mut self, vector: V) -> (u64, usize) {
        let (starts, text) = ((self.starts)(), self.text);
        let (mut at, mut places) = (self.at, 0);
        while places == 0 && at < text.len() {
            // Filtered blocks lie at multiples of their size. The caller drops the places before `at`.
            let aligned = at - at % BLOCK;
            if starts.backward.is_some()
                && let Some(filtered) = &self.filtered
                && let Some(known) = filtered.get(aligned)
            {
                if known != 0 {
                    places = known & starts.in_block(vector, text, aligned, self.whole_words);
                }
                at = aligned + BLOCK;
                continue;
            }
            let (mut len, mut is_crowded) = (BLOCK, true);
            if let (Some(required), Some(vouched)) = (&starts.required, &mut self.vouched) {
                if at >= **vouched {
                    (at, **vouched) = required.stretch(vector, text, at);
                }
                // The block ends with the stretch, since the next one is yet to be found.
                len = len.min(**vouched - at);
                is_crowded = self.filtered.as_ref().is_some_and(|it| it.is_near(at))
                    || members(vector, &required.bytes, &text[at..]).count_ones() >= CROWDED;
            }
            if let (Some(backward), Some(filtered)) = (&starts.backward, &mut self.filtered)
                && is_crowded
                && let Some(found) = backward.read(vector, text, at - at % BLOCK)
            {
                **filtered = found;
                continue;
            }
            places = starts.in_block(vector, text, at, self.whole_words) << (BLOCK - len);
            at += len;
        }
        (places, at)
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
                unfiltered | grams.filter(vector, window, places & !unfiltered)
            }
            _ => places,
        }
    }
}
