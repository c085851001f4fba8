//! From text to the codes that label a table's arcs.

use crate::dictionary::tables::u16_at;

/// What one arc reads. Except with `Bytes`, code 0 stands for whatever no key contains.
#[derive(Clone, Copy, Debug)]
pub enum CodeMap<'t> {
    /// A byte, which is its own code.
    Bytes,
    /// A byte, with its code at that index.
    Classes(&'t [u8; 256]),
    /// A character. Its last byte picks one of the 64 codes of a page, and the others pick the
    /// page. Malformed and overlong sequences pick a page of zeros or none.
    Characters {
        /// The 16-bit number of each page, by [`CodeMap::page_of`].
        pages: &'t [u8],
        /// Pages of 16-bit codes: one of zeros, two for ASCII, then the rest.
        codes: &'t [u8],
    },
}

impl CodeMap<'_> {
    /// The codes in a page.
    pub const PAGE: usize = 64;

    /// The index in `pages` for a character of `len` bytes whose other bytes hold `high_bits`.
    #[inline(always)]
    pub const fn page_of(len: usize, high_bits: usize) -> usize {
        match len {
            2 => high_bits,
            3 => (1 << 5) + high_bits,
            _ => (1 << 5) + (1 << 10) + high_bits,
        }
    }

    /// The code of the symbol at `at`, and where the next one starts.
    #[inline(always)]
    pub(super) fn read(&self, text: &[u8], at: usize) -> Option<(u32, usize)> {
        let &byte = text.get(at)?;
        match *self {
            Self::Bytes => Some((byte.into(), at + 1)),
            Self::Classes(classes) => Some((classes[usize::from(byte)].into(), at + 1)),
            Self::Characters { pages, codes } => {
                let (index, len) = if byte.is_ascii() {
                    (Self::PAGE + usize::from(byte), 1)
                } else {
                    Self::locate(pages, &text[at..])?
                };
                Some((u16_at(codes, 2 * index).into(), at + len))
            }
        }
    }

    /// The index of the code of a character outside ASCII, and its length.
    #[inline(always)]
    fn locate(pages: &[u8], text: &[u8]) -> Option<(usize, usize)> {
        // Below 64 exactly for a continuation byte.
        let bits = |byte: u8| usize::from(byte ^ 0x80);
        let (len, high_bits, last, all) = match *text {
            [a @ 0xE0..=0xEF, b, c, ..] => (
                3,
                usize::from(a & 0x0F) << 6 | bits(b),
                bits(c),
                bits(b) | bits(c),
            ),
            [a @ 0xC0..=0xDF, b, ..] => (2, usize::from(a & 0x1F), bits(b), bits(b)),
            [a @ 0xF0..=0xF7, b, c, d, ..] => {
                let high_bits = usize::from(a & 0x07) << 12 | bits(b) << 6 | bits(c);
                (4, high_bits, bits(d), bits(b) | bits(c) | bits(d))
            }
            _ => return None,
        };
        let page = usize::from(u16_at(pages, 2 * Self::page_of(len, high_bits)));
        (all < Self::PAGE).then_some((page * Self::PAGE + last, len))
    }
}
