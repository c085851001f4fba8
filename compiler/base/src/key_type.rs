//! Integers and characters as the keys of a map.

use crate::diagnostic::{Diagnostic, quoted};

/// The `K` of `Map<K, V>`, unless that is text.
///
/// A key is stored as its *ordinal*, which is its distance from the type's least value, with the
/// most significant byte first. Byte order is then numeric order. The runtime's `Scalar` agrees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct KeyType {
    /// As Rust writes it.
    pub name: &'static str,
    /// 8 for `usize` and `isize`, whatever the target.
    pub bytes: usize,
}

const NAMES: [&str; 13] = [
    "char", "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize",
];

impl KeyType {
    /// The type with this name, or `None` for text.
    pub fn named(written: &str) -> Result<Option<Self>, Diagnostic> {
        for name in NAMES {
            if name == written {
                let bytes = match name {
                    "char" => 4,
                    "usize" | "isize" => 8,
                    _ => name[1..].parse::<usize>().expect("a width") / 8,
                };
                return Ok(Some(Self { name, bytes }));
            }
        }
        match written.replace(' ', "").as_str() {
            "str" | "&str" | "&'staticstr" | "[u8]" | "&[u8]" | "&'static[u8]" => Ok(None),
            _ => Err(Diagnostic::new(format!("a key cannot be a `{written}`"))
                .help("use `&str`, `char` or an integer type, by that name")),
        }
    }

    pub fn is_char(self) -> bool {
        self.name == "char"
    }

    /// The ordinal of zero.
    pub fn zero(self) -> u128 {
        (self.name.starts_with('i') as u128) << (8 * self.bytes - 1)
    }

    /// Reads one character, or an integer in decimal or, after `0x`, in hexadecimal.
    pub fn parse(self, text: &[u8]) -> Result<u128, Diagnostic> {
        let refuse = |problem: &str| {
            Diagnostic::new(format!("{} {problem}", quoted(text)))
                .note(format!("the keys are declared as `{}`", self.name))
        };
        let written = str::from_utf8(text).unwrap_or("");
        if self.is_char() {
            return match written.parse::<char>() {
                Ok(character) => Ok(character as u128),
                Err(_) => Err(refuse("is not one character")),
            };
        }
        let written = written.trim_ascii();
        let digits = written.strip_prefix(['-', '+']).unwrap_or(written);
        let (digits, radix) = match digits.as_bytes() {
            [b'0', b'x' | b'X', ..] => (&digits[2..], 16),
            _ => (digits, 10),
        };
        if digits.is_empty() || digits.contains(|digit: char| !digit.is_digit(radix)) {
            return Err(refuse("is not a whole number"));
        }
        let ordinal = match u128::from_str_radix(digits, radix) {
            Ok(magnitude) if written.starts_with('-') => self.zero().checked_sub(magnitude),
            Ok(magnitude) => self.zero().checked_add(magnitude),
            Err(_) => None,
        };
        match ordinal {
            Some(ordinal) if ordinal <= u128::MAX >> (128 - 8 * self.bytes) => Ok(ordinal),
            _ => Err(refuse("is out of range")),
        }
    }

    /// The inverse of [`Self::parse`].
    pub fn text(self, ordinal: u128) -> String {
        match char::from_u32(ordinal as u32) {
            Some(character) if self.is_char() => character.into(),
            _ if ordinal < self.zero() => format!("-{}", self.zero() - ordinal),
            _ => (ordinal - self.zero()).to_string(),
        }
    }

    /// The stored form of the key that `text` names.
    pub fn encode(self, text: &[u8]) -> Result<Vec<u8>, Diagnostic> {
        Ok(self.parse(text)?.to_be_bytes()[16 - self.bytes..].to_vec())
    }

    /// The ordinal of a stored key.
    pub fn decode(self, key: &[u8]) -> u128 {
        let mut bytes = [0; 16];
        bytes[16 - self.bytes..].copy_from_slice(key);
        u128::from_be_bytes(bytes)
    }
}
