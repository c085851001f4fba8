//! A perfect hash of whole keys.
//!
//! The length of a word is as hard to predict as a coin toss, so nothing here branches on it, except
//! to tell short keys from long ones.

use core::hint::select_unpredictable;

use crate::dictionary::tables::{bytes_at, u16_at, u32_at, u64_at};

/// Keys of 1 to this many bytes are short. It is also the size of a chunk of a long key.
pub const SHORT: usize = 16;

const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

/// Two words that, with its length, determine a short key.
#[inline(always)]
pub fn words(key: &[u8]) -> [u64; 2] {
    let len = key.len();
    let tiny = u64::from(key[0]) | u64::from(key[len / 2]) << 8 | u64::from(key[len - 1]) << 16;
    // Four overlapping quarters cover 4 to 16 bytes.
    let wide = select_unpredictable(len >= 4, key, &[0; 4]);
    let quarter = |at| u64::from(u32_at(wide, at));
    let (inner, last) = (wide.len() / 8 * 4, wide.len() - 4);
    [
        select_unpredictable(len >= 4, quarter(0), tiny) | quarter(last) << 32,
        quarter(inner) | quarter(last - inner) << 32,
    ]
}

/// `<[u8]>::is_ascii` without its loop.
#[inline(always)]
pub(crate) fn is_ascii(key: &[u8]) -> bool {
    if let 1..=SHORT = key.len() {
        let [a, b] = words(key);
        (a | b) & HIGH_BITS == 0
    } else {
        key.is_ascii()
    }
}

/// Lowers the ASCII letters among eight bytes.
#[inline(always)]
fn lower(word: u64) -> u64 {
    let at_least = |byte: u8| (word & !HIGH_BITS) + u64::from_le_bytes([0x80 - byte; 8]);
    word | (at_least(b'A') & !at_least(b'Z' + 1) & !word & HIGH_BITS) >> 2
}

/// The hash of two words.
#[inline(always)]
pub fn mix([a, b]: [u64; 2], seed: u64) -> u64 {
    let product = u128::from(a ^ seed) * u128::from(b ^ seed.rotate_left(29));
    (product >> 64) as u64 ^ product as u64
}

/// Hashing and displacement: a hash picks a bucket, and the bucket's *pilot* sends its keys to
/// slots of their own.
#[derive(Clone, Copy, Debug)]
pub struct Buckets<'t> {
    /// Seeds the hash.
    pub seed: u64,
    /// An odd 16-bit number for each bucket.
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
}

/// Numbers the keys: first the slots of short keys, then those of long keys, then the empty key.
#[derive(Clone, Copy, Debug)]
pub struct KeyHash<'t> {
    /// Places short keys, if there are any. A key's slot is the one picked here plus its length
    /// less one, so a slot that holds its words also vouches for its length.
    pub short: Option<Buckets<'t>>,
    /// The two words of the key in each slot.
    pub words: &'t [u8],
    /// Places long keys, if there are any.
    pub long: Option<Buckets<'t>>,
    /// For each slot, the 32-bit offset and length of its key in `text`.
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
        let (slot, found) = if let 1..=SHORT = key.len() {
            let buckets = self.short.as_ref()?;
            let [a, b] = fold(words(key), self.ignore_case);
            let slot = buckets.slot(mix([a, b], buckets.seed)) + key.len() - 1;
            let [c, d] = chunk(self.words, SHORT * slot);
            (slot, (a ^ c) | (b ^ d) == 0)
        } else if key.is_empty() {
            (
                self.words.len() / SHORT + self.spans.len() / 8,
                self.has_empty,
            )
        } else {
            let buckets = self.long.as_ref()?;
            let slot = buckets.slot(hash_long(key, buckets.seed, self.chunks, self.ignore_case));
            (self.words.len() / SHORT + slot, self.holds_long(slot, key))
        };
        found.then_some(slot as u32)
    }

    #[inline(always)]
    fn holds_long(&self, slot: usize, key: &[u8]) -> bool {
        let span = u64_at(self.spans, 8 * slot);
        if (span >> 32) as usize != key.len() {
            return false;
        }
        let (offset, mut difference) = (span as u32 as usize, 0);
        each_chunk(key.len(), self.chunks, |at| {
            let ([a, b], [c, d]) = (
                fold(chunk(key, at), self.ignore_case),
                chunk(self.text, offset + at),
            );
            difference |= (a ^ c) | (b ^ d);
        });
        difference == 0
    }
}

#[inline(always)]
fn chunk(bytes: &[u8], at: usize) -> [u64; 2] {
    let chunk = bytes_at::<SHORT>(bytes, at);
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
    let last = len - SHORT;
    for index in 0..chunks - 1 {
        visit((index * SHORT).min(last));
    }
    let mut at = (chunks - 1) * SHORT;
    while at < last {
        visit(at);
        at += SHORT;
    }
    visit(last);
}

/// The hash of a long key.
#[inline(always)]
pub fn hash_long(key: &[u8], mut seed: u64, chunks: usize, ignore_case: bool) -> u64 {
    let mut hash = (key.len() as u64).wrapping_mul(seed);
    each_chunk(key.len(), chunks, |at| {
        hash = hash.wrapping_add(mix(fold(chunk(key, at), ignore_case), seed));
        seed = seed.wrapping_add(0x9E37_79B9_7F4A_7C15);
    });
    hash
}
