//! From text to the codes that label a table's arcs.

use crate::dictionary::tables::u16_at;
use crate::dictionary::utf8::{self, Start};

/// What one arc reads. Except with `Bytes`, code 0 stands for whatever no key contains.
#[derive(Clone, Copy, Debug)]
pub enum CodeMap<'t> {
    /// A byte, which is its own code.
    Bytes,
    /// A byte, with its code at that index.
    Classes(&'t [u8; 256]),
    /// A character. Malformed and overlong sequences have no code.
    Characters {
        /// The 16-bit code of each character below U+10000, as far as the last that a key has.
        /// It is mostly zeros, but one load finds a code, and the walk waits for that load.
        codes: &'t [u8],
        /// For the characters from there on, in order: each a 16-bit page number, and the codes of
        /// the [`CodeMap::PAGE`] characters from that number times as many.
        pages: &'t [u8],
    },
}

impl CodeMap<'_> {
    /// The codes in a page.
    pub const PAGE: usize = 64;
    /// The first character that takes four bytes.
    pub const FIRST_PAGED: usize = 0x1_0000;

    /// The code of the symbol at `at`, and where the next one starts.
    #[inline(always)]
    pub(super) fn read(&self, text: &[u8], at: usize) -> Option<(u32, usize)> {
        let &lead = text.get(at)?;
        let (codes, pages) = match *self {
            Self::Bytes => return Some((lead.into(), at + 1)),
            Self::Classes(classes) => return Some((classes[usize::from(lead)].into(), at + 1)),
            Self::Characters { codes, pages } => (codes, pages),
        };
        let code = |character: usize| u16_at(codes, 2 * character).into();
        if lead >= 0xE0
            && let Some(&[_, b, c]) = text[at..].first_chunk()
        {
            // The marks of a sequence of three come off in one subtraction. Any other lead byte, or
            // an overlong sequence, gives a number outside the range.
            let sum = (usize::from(lead) << 12) + (usize::from(b) << 6) + usize::from(c);
            let character = sum.wrapping_sub((0xE0 << 12) + (0x80 << 6) + 0x80);
            if u16::from_le_bytes([b, c]) & 0xC0C0 == 0x8080
                && (0x800..Self::FIRST_PAGED).contains(&character)
            {
                return Some((code(character), at + 3));
            }
            crate::hint::cold_path();
        }
        match text[at..] {
            [..0x80, ..] => Some((code(lead.into()), at + 1)),
            [0xC2..=0xDF, b @ 0x80..=0xBF, ..] => Some((
                code(usize::from(lead & 0x1F) << 6 | usize::from(b & 0x3F)),
                at + 2,
            )),
            _ if pages.is_empty() => None,
            _ => Some((paged_code(pages, &text[at..])?, at + 4)),
        }
    }
}

/// The code of a character of four bytes.
#[cold]
fn paged_code(pages: &[u8], text: &[u8]) -> Option<u32> {
    let Start::Character(character) = utf8::start(text) else {
        return None;
    };
    let (number, place) = (
        character as usize / CodeMap::PAGE,
        character as usize % CodeMap::PAGE,
    );
    let pages = pages.as_chunks::<{ 2 + 2 * CodeMap::PAGE }>().0;
    let found = pages.binary_search_by_key(&number, |page| u16_at(page, 0).into());
    Some(u16_at(&pages[found.ok()?], 2 + 2 * place).into())
}
