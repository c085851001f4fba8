//! The text that is scanned, and where in it a match may start and end.

use crate::search::word;

/// Callers fill in the flags with constants, so the tests for them vanish.
#[derive(Clone, Copy, Debug)]
pub struct Subject<'t> {
    pub bytes: &'t [u8],
    /// Whether the input ends with these bytes, or a stream may bring more.
    pub is_last: bool,
    /// Whether the bytes are a `str`, which is cut only between characters.
    pub is_str: bool,
    pub whole_words: bool,
}

impl<'t> Subject<'t> {
    #[inline]
    pub(super) fn chunk(bytes: &'t [u8], is_last: bool) -> Self {
        Self {
            bytes,
            is_last,
            is_str: false,
            whole_words: false,
        }
    }

    #[inline]
    pub(crate) fn splits_character(&self, at: usize) -> bool {
        self.is_str && matches!(self.bytes.get(at), Some(0x80..0xC0))
    }

    #[inline]
    pub(crate) fn may_start(&self, at: usize) -> bool {
        !(self.splits_character(at) || (self.whole_words && word::ends(&self.bytes[..at])))
    }

    #[inline]
    pub(crate) fn may_end(&self, at: usize) -> bool {
        !(self.splits_character(at) || (self.whole_words && word::starts(&self.bytes[at..])))
    }
}
