//! Characters in bytes that need not be UTF-8.

/// What some bytes start with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// A character.
    Character(char),
    /// A byte that starts no character.
    Stray(u8),
    /// Nothing, or a part of a character that further bytes could complete.
    Incomplete,
}

/// Decodes the first character.
#[inline]
pub fn start(bytes: &[u8]) -> Start {
    let len = match bytes {
        [] => return Start::Incomplete,
        [byte @ ..0x80, ..] => return Start::Character(char::from(*byte)),
        [lead, ..] => lead.leading_ones() as usize,
    };
    match core::str::from_utf8(&bytes[..len.min(bytes.len())]) {
        Ok(text) => text
            .chars()
            .next()
            .map_or(Start::Incomplete, Start::Character),
        Err(error) if error.error_len().is_none() => Start::Incomplete,
        Err(_) => Start::Stray(bytes[0]),
    }
}
