//! The keywords of a lexer, looked up after each name with no branch.

use core::hint::select_unpredictable;

use crate::dictionary::__support::{Case, fold_first};

/// A perfect hash of texts that the *hosts* match, which are a lexer's rules for names, but that
/// earlier rules win.
#[derive(Clone, Copy, Debug)]
pub struct Keywords<'a> {
    /// The first and the last tag of the hosts.
    pub hosts: [u32; 2],
    pub seed: u64,
    /// The number of an entry for each hash. Its length is a power of two.
    pub slots: &'a [u8],
    /// Each is a [key](Self::key), its [case bits](Self::CASE_BITS) and its rule's tag, in
    /// little-endian order. The tag is 0 for a keyword that is longer than a key.
    pub entries: &'a [u8],
    /// The loosest way in which any keyword matches.
    pub case: Case,
    /// All the keywords, if a key cannot decide some: a long one, or one in which a letter has a case
    /// beyond ASCII, as `s` has `ſ`. Each is its length, its [`Case`], its tag as a `u32` and its text.
    pub texts: &'a [u8],
}

/// The last byte of a key is the length of its text.
const KEPT_BYTES: usize = 15;
const TOP_BITS: u128 = u128::MAX / 0xFF * 0x80;

/// For each length up to 16, the bits of so many bytes.
static MASKS: [u128; 17] = {
    let (mut masks, mut len) = ([u128::MAX; 17], 0);
    while len < 16 {
        masks[len] = (1 << (8 * len)) - 1;
        len += 1;
    }
    masks
};

impl Keywords<'_> {
    /// A slot is a byte, and the table grows with the square of their number.
    pub const MOST: usize = 250;
    /// A key has so many bytes of its text.
    pub const KEPT_BYTES: usize = KEPT_BYTES;
    /// A length has to fit the last byte of a key, below the bit for case.
    pub const LONGEST: usize = 31;
    pub const ENTRY: usize = 36;
    /// In each byte of a key, the bit that makes a letter small. An entry has those of the letters
    /// whose case does not matter.
    pub const CASE_BITS: u128 = u128::MAX / 0xFF * 0x20;

    /// The key for the text of `len` bytes that `block` starts with.
    #[inline]
    #[must_use]
    pub fn key(block: &[u8; 16], len: usize) -> u128 {
        u128::from_le_bytes(*block) & MASKS[len.min(KEPT_BYTES)] | (len.min(0xFF) as u128) << 120
    }

    /// All spellings of a keyword share their slot.
    #[inline]
    #[must_use]
    pub fn slot(mut key: u128, case: Case, seed: u64, size: usize) -> usize {
        if case != Case::Exact {
            key |= Self::CASE_BITS;
        }
        let high = ((key >> 64) as u64).wrapping_mul(seed.rotate_left(32) | 1);
        let hash = (key as u64).wrapping_mul(seed).wrapping_add(high);
        (hash >> (64 - size.trailing_zeros())) as usize
    }

    #[inline]
    pub(super) fn is_host(&self, tag: u32) -> bool {
        tag.wrapping_sub(self.hosts[0]) <= self.hosts[1] - self.hosts[0]
    }

    /// The tag of the rule that wins on the text from `start` to `end`, which `host` matches. It is
    /// `None` if only [`among_texts`](Self::among_texts) can tell.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn find(&self, host: u32, text: &[u8], start: usize, end: usize) -> Option<u32> {
        let block = match text.get(start..start.wrapping_add(16)) {
            Some(block) => *block.first_chunk()?,
            None => padded(&text[start..]),
        };
        // The byte after the name counts too, since a host may stop at a letter beyond ASCII.
        let near = u128::from_le_bytes(block) & MASKS[(end - start + 1).min(16)];
        let may_look_alike = self.case == Case::Unicode && !self.texts.is_empty();
        if may_look_alike && near & TOP_BITS != 0 && has_look_alike(&text[start..]) {
            return None;
        }
        let key = Self::key(&block, end - start);
        let entry = self.slots[Self::slot(key, self.case, self.seed, self.slots.len())];
        let entries = self.entries.as_chunks::<{ Keywords::ENTRY }>().0;
        let (known, rest) = entries.get(usize::from(entry))?.split_first_chunk()?;
        let (case_bits, tag) = rest.split_first_chunk()?;
        let case_bits = match self.case {
            Case::Exact => 0,
            _ => u128::from_le_bytes(*case_bits),
        };
        let is_keyword = u128::from_le_bytes(*known) == key | case_bits;
        let tag = select_unpredictable(is_keyword, u32::from_le_bytes(*tag.first_chunk()?), host);
        (self.texts.is_empty() || tag != 0).then_some(tag)
    }

    /// Shows `offer` the tag and the length of each keyword that `text` starts with. Returns
    /// whether `text` ends inside one.
    #[cold]
    pub(super) fn among_texts(&self, text: &[u8], offer: &mut dyn FnMut(u32, usize)) -> bool {
        let (mut listed, mut ends_inside) = (self.texts, false);
        while let [len, case, a, b, c, d, rest @ ..] = listed {
            let (mut keyword, mut at);
            ((keyword, listed), at) = (rest.split_at(usize::from(*len)), 0);
            let case = [Case::Exact, Case::Ascii, Case::Unicode][usize::from(*case)];
            while let Some((folded, taken)) = fold_first(&text[at..], case, &mut [0; 4])
                && let Some(later) = keyword.strip_prefix(folded)
            {
                (keyword, at) = (later, at + taken);
            }
            match keyword {
                [] => offer(u32::from_le_bytes([*a, *b, *c, *d]), at),
                _ => ends_inside |= at == text.len(),
            }
        }
        ends_inside
    }
}

/// Whether the first character beyond ASCII is the long s or the Kelvin sign. No others fold to ASCII.
#[cold]
#[inline]
fn has_look_alike(text: &[u8]) -> bool {
    let rest = &text[text.iter().take_while(|byte| byte.is_ascii()).count()..];
    rest.starts_with("ſ".as_bytes()) || rest.starts_with("\u{212A}".as_bytes())
}

#[cold]
#[inline]
fn padded(text: &[u8]) -> [u8; 16] {
    let mut block = [0; 16];
    block[..text.len()].copy_from_slice(text);
    block
}
