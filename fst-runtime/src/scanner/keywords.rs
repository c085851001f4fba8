//! The keywords of a lexer, looked up behind each name with no branch.

use core::hint::select_unpredictable;

/// A perfect hash of texts that the rule `host` matches, but that earlier rules win.
#[derive(Clone, Copy, Debug)]
pub struct Keywords<'a> {
    pub host: u32,
    pub seed: u64,
    /// The number of an entry for each hash. Its length is a power of two.
    pub slots: &'a [u8],
    /// Each is a key and its rule's tag, in little-endian order.
    pub entries: &'a [u8],
}

/// For each length up to 16, the bits of so many bytes, but never those of the last.
static MASKS: [u128; 17] = {
    let (mut masks, mut len) = ([u128::MAX >> 8; 17], 0);
    while len < 16 {
        masks[len] = (1 << (8 * len)) - 1;
        len += 1;
    }
    masks
};

impl Keywords<'_> {
    /// A slot is a byte, and the table grows with the square of their number.
    pub const MOST: usize = 250;
    /// The last byte of a key is its length.
    pub const LONGEST: usize = 15;
    pub const ENTRY: usize = 20;

    /// The key for the text of `len` bytes that `block` starts with.
    #[inline]
    #[must_use]
    pub fn key(block: &[u8; 16], len: usize) -> u128 {
        let len = len.min(16);
        u128::from_le_bytes(*block) & MASKS[len] | (len as u128) << 120
    }

    #[inline]
    #[must_use]
    pub fn slot(key: u128, seed: u64, size: usize) -> usize {
        let high = ((key >> 64) as u64).wrapping_mul(seed.rotate_left(32) | 1);
        let hash = (key as u64).wrapping_mul(seed).wrapping_add(high);
        (hash >> (64 - size.trailing_zeros())) as usize
    }

    /// The tag of the rule that wins on the text from `start` to `end`, which `host` matches.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn find(&self, text: &[u8], start: usize, end: usize) -> u32 {
        let key = match text
            .get(start..start.wrapping_add(16))
            .and_then(<[u8]>::first_chunk)
        {
            Some(block) => Self::key(block, end - start),
            None => Self::key(&padded(&text[start..end]), end - start),
        };
        let entry = usize::from(self.slots[Self::slot(key, self.seed, self.slots.len())]);
        let Some([known @ .., a, b, c, d]) =
            self.entries.as_chunks::<{ Keywords::ENTRY }>().0.get(entry)
        else {
            return self.host;
        };
        let tag = u32::from_le_bytes([*a, *b, *c, *d]);
        select_unpredictable(u128::from_le_bytes(*known) == key, tag, self.host)
    }
}

#[cold]
#[inline]
fn padded(text: &[u8]) -> [u8; 16] {
    let mut block = [0; 16];
    block[..text.len()].copy_from_slice(text);
    block
}
