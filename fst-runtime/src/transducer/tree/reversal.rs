//! A text from its end to its start.

use super::Node;
use crate::transducer::cursor::Outcome;
use crate::transducer::sink::Sink;

/// `reverse(x)` is a pipeline with one of these on either side of `x`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reversal {
    /// For an `x` that reads single bytes. The compiler has spelt its characters backwards.
    Bytes,
    /// Before any other `x`. Bytes that are no UTF-8 could form a character in their new order, so
    /// each becomes a pair that cannot: one from `ESCAPE` on, and one from `0xC0` on.
    Characters,
    /// After such an `x`. It joins those pairs again.
    CharactersBack,
}

#[cfg(feature = "alloc")]
impl Reversal {
    #[inline]
    #[must_use]
    pub fn of(self, text: &[u8]) -> alloc::vec::Vec<u8> {
        let mut reversed = alloc::vec::Vec::new();
        crate::transducer::engine::append(self, None, text, &mut reversed).ok();
        reversed
    }
}

/// No UTF-8 has this byte or the next.
const ESCAPE: u8 = 0xFE;

impl Node for Reversal {
    type Passes = ();

    #[inline]
    fn run<S: Sink>(self, mut text: &[u8], sink: &mut S) -> Outcome {
        while let [rest @ .., last] = text {
            let is_character = |&len: &usize| str::from_utf8(&text[text.len() - len..]).is_ok();
            text = if last.is_ascii() || self == Self::Bytes {
                sink.write_block(&[*last], 1, None);
                rest
            } else if let Some(len) = (2..=text.len().min(4)).find(is_character) {
                let (rest, character) = text.split_at(text.len() - len);
                sink.write(character);
                rest
            } else if let (Self::CharactersBack, [rest @ .., escape]) = (self, rest) {
                sink.write(&[0x80 | (escape & 1) << 6 | last & 0x3F]);
                rest
            } else {
                sink.write(&[ESCAPE | last >> 6 & 1, 0xC0 | last]);
                rest
            };
        }
        Ok(())
    }

    #[cfg(feature = "alloc")]
    fn feed<S: Sink>(
        self,
        progress: &mut super::Progress,
        chunk: super::Chunk<'_>,
        sink: &mut S,
    ) -> Outcome {
        super::hold_back(self, progress, chunk, sink)
    }
}

/// Reverses a word at a time, since baseline x86-64 has no vector shuffle of bytes.
#[cfg(feature = "alloc")]
#[inline]
pub fn reverse(mut bytes: &mut [u8]) {
    let swapped = |word: [u8; 8]| u64::from_le_bytes(word).to_be_bytes();
    while bytes.len() >= 16
        && let Some((front, rest)) = core::mem::take(&mut bytes).split_first_chunk_mut()
        && let Some((middle, back)) = rest.split_last_chunk_mut()
    {
        (*front, *back) = (swapped(*back), swapped(*front));
        bytes = middle;
    }
    bytes.reverse();
}
