//! Flags: the names by which stems and affixes call for classes of affixes.

/// How a run of flags is written, as `FLAG` says.
#[derive(Clone, Copy, Default)]
pub struct Notation {
    pub width: Width,
    /// Whether a character beyond ASCII counts as one. If not, each of its bytes does.
    pub counts_characters: bool,
}

#[derive(Clone, Copy, Default)]
pub enum Width {
    #[default]
    One,
    Two,
    /// Decimal numbers between commas.
    Number,
}

impl Notation {
    /// The flags of a run. Like Hunspell, it passes over an incomplete one, since published
    /// dictionaries have such slips.
    pub fn split(self, mut text: &[u8]) -> Vec<&[u8]> {
        let mut flags = Vec::new();
        while !text.is_empty() {
            let mut len = self.unit(text);
            match self.width {
                Width::One => flags.push(&text[..len]),
                Width::Two if len == text.len() => {}
                Width::Two => {
                    len += self.unit(&text[len..]);
                    flags.push(&text[..len]);
                }
                Width::Number => {
                    len = memchr::memchr(b',', text).map_or(text.len(), |comma| comma + 1);
                    let mut flag = digits(text.trim_ascii_start());
                    while let [b'0', rest @ ..] = flag {
                        flag = rest;
                    }
                    flags.push(flag);
                }
            }
            text = &text[len..];
        }
        flags
    }

    /// The flag that a setting or a class names.
    pub fn first(self, text: &[u8]) -> Option<&[u8]> {
        self.split(text).first().copied()
    }

    /// How many bytes of `text` count as one character.
    fn unit(self, text: &[u8]) -> usize {
        if self.counts_characters {
            (text[0].leading_ones() as usize).clamp(1, text.len())
        } else {
            1
        }
    }
}

/// The digits that `text` starts with.
fn digits(text: &[u8]) -> &[u8] {
    let mut len = 0;
    while len < text.len() && text[len].is_ascii_digit() {
        len += 1;
    }
    &text[..len]
}

/// The number that `text` starts with.
pub fn number(text: &[u8]) -> Option<usize> {
    str::from_utf8(digits(text)).ok()?.parse().ok()
}
