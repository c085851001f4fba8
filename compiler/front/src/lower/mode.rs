//! What `ignore_case` and `reverse` pass down to the leaves inside them.

use std::borrow::Cow;

use fst_base::collections::Strings;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Mode {
    /// Reaches every match, as `(?i)` does in a pattern, so that `replace` and `-` mean what they say.
    pub ignore_case: bool,
    /// The bytes of each character are built last to first. `reverse` turns the whole machine around
    /// afterwards, which reverses the characters and leaves each one valid UTF-8.
    pub flipped: bool,
}

impl Mode {
    pub fn ignoring_case(self) -> Self {
        Self {
            ignore_case: true,
            ..self
        }
    }

    /// For what is written rather than matched.
    pub fn exact(self) -> Self {
        Self {
            ignore_case: false,
            ..self
        }
    }

    pub fn flip(self) -> Self {
        Self {
            flipped: !self.flipped,
            ..self
        }
    }

    /// The text with its characters last to first, if flipped.
    pub fn text(self, text: &[u8]) -> Cow<'_, [u8]> {
        match std::str::from_utf8(text) {
            _ if !self.flipped => text.into(),
            Ok(text) => text.chars().rev().collect::<String>().into_bytes().into(),
            Err(_) => text.iter().rev().copied().collect(),
        }
    }

    pub fn texts(self, texts: Strings) -> Strings {
        if self.flipped {
            texts.iter().map(|text| self.text(text)).collect()
        } else {
            texts
        }
    }
}
