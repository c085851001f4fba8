//! From any encoding to UTF-8, a chunk at a time.

use super::{Encoding, legacy};

pub enum Converter {
    Utf8,
    Utf16 {
        big_endian: bool,
        /// The start of a character that the previous chunk cut.
        pending: Vec<u8>,
    },
    Legacy(legacy::Decoder),
}

impl Converter {
    pub fn new(form: Encoding) -> Self {
        match form {
            Encoding::Utf8 => Self::Utf8,
            Encoding::Utf16Le | Encoding::Utf16Be => Self::Utf16 {
                big_endian: form == Encoding::Utf16Be,
                pending: Vec::new(),
            },
            Encoding::Legacy(encoding) => Self::Legacy(encoding.decoder()),
        }
    }

    /// Appends to `text`, and returns where in it the first U+FFFD stands in for bad bytes.
    pub fn convert(&mut self, chunk: &[u8], last: bool, text: &mut Vec<u8>) -> Option<usize> {
        match self {
            Self::Utf8 => {
                text.extend_from_slice(chunk);
                None
            }
            Self::Utf16 {
                big_endian,
                pending,
            } => {
                pending.extend_from_slice(chunk);
                let (read, first_error) = convert_utf16(pending, *big_endian, text);
                pending.drain(..read);
                let cut_short = (last && !pending.is_empty()).then(|| push_replacement(text));
                first_error.or(cut_short)
            }
            Self::Legacy(decoder) => decoder.convert(chunk, last, text),
        }
    }
}

pub fn push_replacement(text: &mut Vec<u8>) -> usize {
    let offset = text.len();
    text.extend_from_slice("\u{FFFD}".as_bytes());
    offset
}

/// Converts the whole characters of `bytes`, and returns their length and the first error.
fn convert_utf16(bytes: &[u8], big_endian: bool, text: &mut Vec<u8>) -> (usize, Option<usize>) {
    let (high, low) = if big_endian { (0, 1) } else { (1, 0) };
    let (mut at, len, mut first_error) = (0, bytes.len(), None);
    while at + 2 <= len {
        let mut code = (bytes[at + high] as u32) << 8 | bytes[at + low] as u32;
        if code & 0xFC00 == 0xD800 {
            if at + 4 > len {
                break;
            }
            let next = (bytes[at + 2 + high] as u32) << 8 | bytes[at + 2 + low] as u32;
            if next & 0xFC00 == 0xDC00 {
                code = 0x1_0000 + ((code & 0x3FF) << 10 | next & 0x3FF);
                at += 2;
            }
        }
        at += 2;
        if code < 0x80 {
            text.push(code as u8);
        } else if let Some(c) = char::from_u32(code) {
            text.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes());
        } else {
            first_error.get_or_insert(push_replacement(text));
        }
    }
    (at, first_error)
}
