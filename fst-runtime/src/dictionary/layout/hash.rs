//! A perfect hash of whole keys.
//!
//! Keys of one word, keys of two and longer keys have a table each. Within a table nothing branches
//! on the length, which is as hard to predict as a coin toss. Most text is in the first, whose
//! slots are small and whose keys are quick to read.

use core::hint::{black_box, select_unpredictable};

use crate::dictionary::tables::{bytes_at, u16_at, u32_at, u64_at};

/// The bytes of a word.
pub const WORD: usize = 8;
/// The bytes of two words. A longer key is read in chunks of this size.
pub const CHUNK: usize = 2 * WORD;

const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

/// The first four and the last four bytes of a key that is not empty. With its length they determine
/// a key of one word.
#[inline(always)]
pub fn one_word(key: &[u8]) -> [u64; 2] {
    let len = key.len();
    // These three are all the bytes of a key that is too short for the other loads.
    let tiny = u32::from(key[0]) | u32::from(key[len / 2]) << 8 | u32::from(key[len - 1]) << 16;
    let wide = select_unpredictable(len >= 4, key, &[0; 4]);
    let first = select_unpredictable(len >= 4, u32_at(wide, 0), tiny);
    [
        u64::from(first) | u64::from(u32_at(wide, wide.len() - 4)) << 32,
        0,
    ]
}

/// The first and the last word of a key that has more than one.
#[inline(always)]
pub fn two_words(key: &[u8]) -> [u64; 2] {
    [u64_at(key, 0), u64_at(key, key.len() - WORD)]
}

/// Whether `key` is read as one word, and that word is ASCII. `longest` is the length of the longest
/// key. If that is one word, any key is read so: one with more between eight ASCII bytes is too long
/// however it is folded.
#[inline(always)]
pub(crate) fn is_one_ascii_word(key: &[u8], longest: usize) -> bool {
    !key.is_empty() && (longest <= WORD || key.len() <= WORD) && one_word(key)[0] & HIGH_BITS == 0
}

/// Whether `key` is read as two words, and those are ASCII.
#[inline(always)]
pub(crate) fn is_two_ascii_words(key: &[u8]) -> bool {
    (WORD + 1..=CHUNK).contains(&key.len()) && {
        let [first, last] = two_words(key);
        (first | last) & HIGH_BITS == 0
    }
}

/// Lowers the ASCII letters among eight bytes.
#[inline(always)]
fn lower(word: u64) -> u64 {
    // Adding to seven bits carries into the eighth, and never into the next byte. Shifted down by
    // two, that bit is the one in which the cases differ.
    let at_least = |byte: u8| (word & !HIGH_BITS) + u64::from_le_bytes([0x80 - byte; 8]);
    word | (at_least(b'A') & !at_least(b'Z' + 1) & !word & HIGH_BITS) >> 2
}

/// The hash of two words.
#[inline(always)]
pub fn mix([a, b]: [u64; 2], seed: u64) -> u64 {
    // The rotation only has to make the two masks unlike.
    let product = u128::from(a ^ seed) * u128::from(b ^ seed.rotate_left(29));
    (product >> 64) as u64 ^ product as u64
}

/// Hashing and displacement: a hash picks a bucket, and the bucket's *pilot* sends its keys to
/// slots of their own.
#[derive(Clone, Copy, Debug)]
pub struct Buckets<'t> {
    /// Seeds the hash.
    pub seed: u64,
    /// An odd 16-bit number for each bucket. A few short keys need none, given a lucky seed.
    pub pilots: &'t [u8],
    /// The number of slots that a pilot can pick.
    pub range: u32,
}

impl Buckets<'_> {
    /// Which of `count` buckets a hash belongs to.
    #[inline(always)]
    pub fn bucket(hash: u64, count: usize) -> usize {
        (((hash >> 32) * count as u64) >> 32) as usize
    }

    /// Where a pilot sends a hash.
    #[inline(always)]
    pub fn displace(hash: u64, pilot: u16, range: u32) -> usize {
        (((hash as u32).wrapping_mul(pilot as u32) as u64 * range as u64) >> 32) as usize
    }

    /// The slot for a hash.
    #[inline(always)]
    pub fn slot(&self, hash: u64) -> usize {
        let bucket = Self::bucket(hash, self.pilots.len() / 2);
        Self::displace(hash, u16_at(self.pilots, 2 * bucket), self.range)
    }

    /// The slot for the words of a short key.
    #[inline(always)]
    pub fn slot_of_words(&self, [a, b]: [u64; 2]) -> usize {
        if self.pilots.is_empty() {
            let sum = a
                .wrapping_mul(self.seed)
                .wrapping_add(b.wrapping_mul(self.seed.swap_bytes() | 1));
            Self::bucket(sum, self.range as usize)
        } else {
            self.slot(mix([a, b], self.seed))
        }
    }
}

/// The keys that have the same number of words, one or two.
#[derive(Clone, Copy, Debug)]
pub struct WordSlots<'t> {
    /// A key's slot is the one picked here plus the bytes that the key has beyond the fewest. So a
    /// slot that holds its words also confirms its length.
    pub buckets: Buckets<'t>,
    /// The words of the key in each slot.
    pub words: &'t [u8],
}

/// Numbers the keys: the slots of each table in turn, then the empty key.
#[derive(Clone, Copy, Debug)]
pub struct KeyHash<'t> {
    /// Keys of 1 to 8 bytes, if there are any.
    pub one_word: Option<WordSlots<'t>>,
    /// Keys of 9 to 16 bytes, if there are any.
    pub two_words: Option<WordSlots<'t>>,
    /// Places longer keys, if there are any.
    pub long: Option<Buckets<'t>>,
    /// For each of their slots, the 32-bit offset and length of its key in `text`.
    pub spans: &'t [u8],
    /// The long keys.
    pub text: &'t [u8],
    /// How many chunks of a long key are read without a loop. They overlap in a shorter one.
    pub chunks: usize,
    /// Whether the empty key is one of the keys.
    pub has_empty: bool,
    /// Whether to fold ASCII.
    pub ignore_case: bool,
}

impl KeyHash<'_> {
    /// The number of `key`.
    #[inline(always)]
    pub fn find(&self, key: &[u8]) -> Option<u32> {
        let (slot, difference) = self.probe(key);
        (difference == 0).then_some(slot as u32)
    }

    /// The one of `values` that has the number of `key`.
    #[inline(always)]
    pub fn get<'v, T: Copy>(&self, key: &[u8], values: &'v [T]) -> Option<&'v T> {
        let (slot, difference) = self.probe(key);
        let value = values.get(slot)?;
        // Loaded whether or not the key is there, the value arrives alongside the key. And a caller
        // that only reads it can then do so without a branch on the answer, which is hard to predict.
        black_box(*value);
        select_unpredictable(black_box(difference) == 0, Some(value), None)
    }

    /// The only number that `key` can have, and zero if it has it. That is no `bool`, for which LLVM
    /// would branch on the key in each arm.
    #[inline(always)]
    fn probe(&self, key: &[u8]) -> (usize, u64) {
        const NO_TABLE: (usize, u64) = (0, 1);
        let slots =
            |table: &Option<WordSlots>, width| table.map_or(0, |table| table.words.len() / width);
        let two_words_start = slots(&self.one_word, WORD);
        let long_start = two_words_start + slots(&self.two_words, CHUNK);
        let has_one_table = self.two_words.is_none() && self.long.is_none();
        if key.is_empty() {
            (
                long_start + self.spans.len() / 8,
                u64::from(!self.has_empty),
            )
        } else if has_one_table || key.len() <= WORD {
            let Some(table) = &self.one_word else {
                return NO_TABLE;
            };
            // All longer keys count as one length, which leads to no slot with their words.
            let len = select_unpredictable(key.len() > WORD, WORD + 1, key.len());
            let [a, _] = fold(one_word(key), self.ignore_case);
            let slot = table.buckets.slot_of_words([a, 0]) + len - 1;
            (slot, a ^ u64_at(table.words, WORD * slot))
        } else if key.len() <= CHUNK {
            let Some(table) = &self.two_words else {
                return NO_TABLE;
            };
            let [a, b] = fold(two_words(key), self.ignore_case);
            let slot = table.buckets.slot_of_words([a, b]) + key.len() - (WORD + 1);
            let [c, d] = chunk(table.words, CHUNK * slot);
            (two_words_start + slot, (a ^ c) | (b ^ d))
        } else {
            let Some(buckets) = &self.long else {
                return NO_TABLE;
            };
            let slot = buckets.slot(hash_long(key, buckets.seed, self.chunks, self.ignore_case));
            (long_start + slot, self.long_difference(slot, key))
        }
    }

    #[inline(always)]
    fn long_difference(&self, slot: usize, key: &[u8]) -> u64 {
        let span = u64_at(self.spans, 8 * slot);
        if (span >> 32) as usize != key.len() {
            return 1;
        }
        let (offset, mut difference) = (span as u32 as usize, 0);
        each_chunk(key.len(), self.chunks, |at| {
            let ([a, b], [c, d]) = (
                fold(chunk(key, at), self.ignore_case),
                chunk(self.text, offset + at),
            );
            difference |= (a ^ c) | (b ^ d);
        });
        difference
    }
}

#[inline(always)]
fn chunk(bytes: &[u8], at: usize) -> [u64; 2] {
    let chunk = bytes_at::<CHUNK>(bytes, at);
    [u64_at(&chunk, 0), u64_at(&chunk, 8)]
}

#[inline(always)]
fn fold([a, b]: [u64; 2], ignore_case: bool) -> [u64; 2] {
    if ignore_case {
        [lower(a), lower(b)]
    } else {
        [a, b]
    }
}

/// Gives the offset of each chunk of a long key: `chunks` of them, or more if those leave a gap.
#[inline(always)]
fn each_chunk(len: usize, chunks: usize, mut visit: impl FnMut(usize)) {
    let last = len - CHUNK;
    for index in 0..chunks - 1 {
        visit((index * CHUNK).min(last));
    }
    let mut at = (chunks - 1) * CHUNK;
    while at < last {
        visit(at);
        at += CHUNK;
    }
    visit(last);
}

/// The hash of a long key.
#[inline(always)]
pub fn hash_long(key: &[u8], mut seed: u64, chunks: usize, ignore_case: bool) -> u64 {
    let mut hash = (key.len() as u64).wrapping_mul(seed);
    each_chunk(key.len(), chunks, |at| {
        hash = hash.wrapping_add(mix(fold(chunk(key, at), ignore_case), seed));
        // Each chunk has a seed of its own, so that their order counts. The step is 2^64 / φ.
        seed = seed.wrapping_add(0x9E37_79B9_7F4A_7C15);
    });
    hash
}
