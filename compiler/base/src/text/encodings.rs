//! Naming and recognising encodings.

use std::str::Utf8Error;

use super::legacy::Legacy;
use crate::diagnostic::Diagnostic;

/// How much of a file decides its encoding.
pub const HEAD: usize = 4096;

/// A value of the option `encoding`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
    Legacy(Legacy),
}

/// The encoding that the user calls `label`.
pub fn encoding(label: &str) -> Result<Encoding, Diagnostic> {
    match label.to_ascii_lowercase().replace(['-', '_'], "").as_str() {
        "utf8" | "utf8sig" => Ok(Encoding::Utf8),
        "utf16" | "utf16le" => Ok(Encoding::Utf16Le),
        "utf16be" => Ok(Encoding::Utf16Be),
        _ => Legacy::named(label).map(Encoding::Legacy),
    }
}

impl Encoding {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Utf16Le => "UTF-16LE",
            Self::Utf16Be => "UTF-16BE",
            Self::Legacy(encoding) => encoding.name(),
        }
    }

    /// What the byte-order mark says, and its length.
    pub(super) fn marked(bytes: &[u8]) -> Option<(Self, usize)> {
        match bytes {
            [0xEF, 0xBB, 0xBF, ..] => Some((Self::Utf8, 3)),
            [0xFF, 0xFE, ..] => Some((Self::Utf16Le, 2)),
            [0xFE, 0xFF, ..] => Some((Self::Utf16Be, 2)),
            _ => None,
        }
    }

    /// What the contents of a file without a mark show it to be in, if that is not `self`.
    ///
    /// Most encodings would turn such a file into nonsense without any error. `bytes` may end
    /// within a character.
    pub fn contradicted_by(self, bytes: &[u8]) -> Option<Self> {
        if let Some(form) = Self::unmarked_utf16(bytes) {
            return (form != self).then_some(form);
        }
        let suggests_utf8 = match self {
            Self::Utf8 => false,
            Self::Utf16Le | Self::Utf16Be => bytes.contains(&b'\n') && !bytes.contains(&0),
            Self::Legacy(encoding) => {
                // A few characters of a multi-byte encoding can be valid UTF-8 by chance.
                let evidence = if encoding.is_single_byte() { 1 } else { 24 };
                let mut beyond_ascii = bytes.iter().filter(|byte| !byte.is_ascii());
                beyond_ascii.nth(evidence).is_some()
            }
        };
        let is_cut = |error: Utf8Error| error.error_len().is_none() && error.valid_up_to() > 64;
        (suggests_utf8 && str::from_utf8(bytes).err().is_none_or(is_cut)).then_some(Self::Utf8)
    }

    /// Recognises UTF-16 without a mark, which is often valid UTF-8 too, by its line ends or by
    /// a zero in every other byte.
    fn unmarked_utf16(bytes: &[u8]) -> Option<Self> {
        let head = &bytes[..bytes.len().min(HEAD)];
        if !head.contains(&0) || head.len() % 2 == 1 || head.len() < 4 {
            return None;
        }
        let (units, _) = head.as_chunks::<2>();
        let count = |high: usize, low: fn(u8) -> bool| {
            let matches = |unit: &&[u8; 2]| unit[high] == 0 && low(unit[1 - high]);
            units.iter().filter(matches).count()
        };
        let newlines = memchr::memchr_iter(b'\n', head).count();
        let fits = |high| {
            let wide_newlines = count(high, |low| low == b'\n');
            count(high, |low| low != 0) == units.len() || wide_newlines * 2 > newlines.max(2)
        };
        [(1, Self::Utf16Le), (0, Self::Utf16Be)]
            .into_iter()
            .find_map(|(high, form)| fits(high).then_some(form))
    }
}
