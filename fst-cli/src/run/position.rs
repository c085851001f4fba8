//! Lines and columns.

/// Both count from 1, and columns count characters.
#[derive(Clone, Copy)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Position {
    pub const START: Self = Self { line: 1, column: 1 };

    pub fn after(self, text: &[u8]) -> Self {
        let characters = |text: &[u8]| text.iter().filter(|&&byte| !continues(byte)).count();
        match memchr::memrchr(b'\n', text) {
            Some(last) => Self {
                line: self.line + memchr::memchr_iter(b'\n', text).count(),
                column: 1 + characters(&text[last + 1..]),
            },
            None => Self {
                column: self.column + characters(text),
                ..self
            },
        }
    }
}

/// The character that holds the byte at `offset`, or that byte alone if it is part of none.
pub fn character_around(text: &[u8], offset: usize) -> std::ops::Range<usize> {
    let starting_at = |start: usize| {
        let valid = text[start..text.len().min(start + 4)]
            .utf8_chunks()
            .next()?
            .valid();
        let range = start..start + valid.chars().next()?.len_utf8();
        range.contains(&offset).then_some(range)
    };
    let found = (offset.saturating_sub(3)..=offset).find_map(starting_at);
    found.unwrap_or(offset..text.len().min(offset + 1))
}

/// The length of `text` without a character that its end cuts, which a rejection could not name.
pub fn whole_characters(text: &[u8]) -> usize {
    let is_cut = |&start: &usize| {
        let error = str::from_utf8(&text[start..]).err();
        error.is_some_and(|error| error.valid_up_to() == 0 && error.error_len().is_none())
    };
    (text.len().saturating_sub(3)..text.len())
        .find(is_cut)
        .unwrap_or(text.len())
}

fn continues(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}
