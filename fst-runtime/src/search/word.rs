//! Whether a character is one of `\w`.

use super::word_table::BOUNDS;
use crate::vector::ByteSet;

/// The bytes that can stand just before a whole word.
pub const NO_ASCII_WORD: ByteSet = ByteSet::new(&[
    (0, b'0' - 1),
    (b'9' + 1, b'A' - 1),
    (b'Z' + 1, b'_' - 1),
    (b'_' + 1, b'a' - 1),
    (b'z' + 1, u8::MAX),
]);

/// Whether `text` starts with such a character.
#[inline]
pub fn starts(text: &[u8]) -> bool {
    match text {
        [] => false,
        [byte @ ..0x80, ..] => !NO_ASCII_WORD.contains(*byte),
        [lead, ..] => (text.get(..lead.leading_ones() as usize)).is_some_and(is_word),
    }
}

/// Whether `text` ends with such a character.
#[inline]
pub fn ends(text: &[u8]) -> bool {
    match text {
        [] => false,
        [.., byte @ ..0x80] => !NO_ASCII_WORD.contains(*byte),
        _ => {
            let tail = &text[text.len().saturating_sub(4)..];
            let lead = tail.iter().rposition(|&byte| byte >= 0xC0);
            lead.is_some_and(|lead| is_word(&tail[lead..]))
        }
    }
}

/// Whether `bytes` are exactly one such character beyond ASCII.
fn is_word(bytes: &[u8]) -> bool {
    let mut characters = str::from_utf8(bytes).unwrap_or_default().chars();
    match (characters.next(), characters.next()) {
        (Some(c), None) => BOUNDS.partition_point(|&bound| bound <= c.into()) % 2 == 1,
        _ => false,
    }
}
