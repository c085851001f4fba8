//! Decoding files as people save them.

#[cfg_attr(not(feature = "encodings"), path = "no_legacy.rs")]
mod legacy;

use std::{mem, rc::Rc};

use self::legacy::Legacy;
use crate::diagnostic::{Diagnostic, Source};

/// How much of a file decides its encoding.
const HEAD: usize = 4096;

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
    fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Utf16Le => "UTF-16LE",
            Self::Utf16Be => "UTF-16BE",
            Self::Legacy(encoding) => encoding.name(),
        }
    }

    /// What the byte-order mark says, and its length.
    fn marked(bytes: &[u8]) -> Option<(Self, usize)> {
        match bytes {
            [0xEF, 0xBB, 0xBF, ..] => Some((Self::Utf8, 3)),
            [0xFF, 0xFE, ..] => Some((Self::Utf16Le, 2)),
            [0xFE, 0xFF, ..] => Some((Self::Utf16Be, 2)),
            _ => None,
        }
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

/// Converts a whole file to UTF-8 without a byte-order mark. A mark overrides `encoding`.
pub fn decode(
    name: &str,
    mut bytes: Vec<u8>,
    encoding: Option<Encoding>,
) -> Result<Rc<Source>, Diagnostic> {
    refuse_other_formats(name, &bytes)?;
    let (form, mark) = match (Encoding::marked(&bytes), encoding) {
        (Some(marked), _) => marked,
        (None, Some(encoding)) => (encoding, 0),
        (None, None) => match Encoding::unmarked_utf16(&bytes) {
            Some(form) => return Err(missing_mark(name, form)),
            None => (Encoding::Utf8, 0),
        },
    };
    bytes.drain(..mark);
    if let Encoding::Legacy(encoding) = form {
        refuse_utf8(name, &bytes, encoding)?;
    }
    let (text, first_error) = if form == Encoding::Utf8 {
        let error = str::from_utf8(&bytes).err();
        (bytes, error.map(|error| error.valid_up_to()))
    } else {
        let mut text = Vec::with_capacity(bytes.len());
        let first_error = Converter::new(form).convert(&bytes, true, &mut text);
        (text, first_error)
    };
    match first_error {
        None => Ok(Source::new(name, text)),
        Some(offset) => Err(malformed(name, &text, offset, form, mark > 0)),
    }
}

/// The number, from 1, of the line that holds `offset`. Lines end in LF, CRLF or CR.
pub fn line_number(text: &[u8], offset: usize) -> usize {
    let ends = memchr::memchr2_iter(b'\n', b'\r', &text[..offset]);
    1 + ends.filter(|&at| !text[at..].starts_with(b"\r\n")).count()
}

pub fn refuse_other_formats(name: &str, bytes: &[u8]) -> Result<(), Diagnostic> {
    let what = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => "in UTF-32",
        [0x1F, 0x8B, ..] => "compressed with gzip",
        [b'P', b'K', 3, 4, ..] => "a zip archive or a spreadsheet",
        _ => return Ok(()),
    };
    Err(Diagnostic::new(format!("`{name}` is {what}")).help("save it as plain text in UTF-8"))
}

/// A legacy encoding would turn UTF-8 into nonsense without any error.
fn refuse_utf8(name: &str, bytes: &[u8], encoding: Legacy) -> Result<(), Diagnostic> {
    // A few characters of a multi-byte encoding can be valid UTF-8 by chance.
    let evidence = if encoding.is_single_byte() { 1 } else { 24 };
    let mut beyond_ascii = bytes.iter().filter(|byte| !byte.is_ascii());
    if str::from_utf8(bytes).is_err() || beyond_ascii.nth(evidence).is_none() {
        return Ok(());
    }
    let message = format!(
        "`{name}` is in UTF-8, but the option `encoding` says {}",
        encoding.name()
    );
    Err(Diagnostic::new(message).help("remove the option"))
}

fn missing_mark(name: &str, form: Encoding) -> Diagnostic {
    let label = form.name().to_lowercase();
    let message = format!("`{name}` looks like UTF-16 without a byte-order mark, from line 1");
    Diagnostic::new(message).help(format!(
        "set the option `encoding` to \"{label}\", or to \"utf-8\" if the NUL bytes are meant"
    ))
}

fn malformed(name: &str, text: &[u8], offset: usize, form: Encoding, marked: bool) -> Diagnostic {
    let line = line_number(text, offset);
    let shown = Source::new(name, String::from_utf8_lossy(text).into_owned());
    let place = shown.span(offset..offset + char::REPLACEMENT_CHARACTER.len_utf8());
    let label = match form {
        Encoding::Utf8 => format!("the byte 0x{:02X}", text[offset]),
        _ => String::new(),
    };
    let help = if marked {
        "the file's byte-order mark overrides the option `encoding`: correct this character"
    } else {
        "save the file as UTF-8, or name its encoding with the option `encoding`, \
         such as \"windows-1252\""
    };
    let message = format!("line {line} of `{name}` is not valid {}", form.name());
    Diagnostic::new(message).label(&place, label).help(help)
}

/// Converts a corpus to UTF-8 a chunk at a time, and never fails.
///
/// Stray bytes in UTF-8 pass through, and those in other encodings become U+FFFD. The output does
/// not depend on where the chunks are cut.
pub struct LenientDecoder {
    encoding: Option<Encoding>,
    /// The start of the file, held back until there is enough to tell its encoding.
    head: Vec<u8>,
    converter: Option<Converter>,
}

impl LenientDecoder {
    pub fn new(encoding: Option<Encoding>) -> Self {
        Self {
            encoding,
            head: Vec::new(),
            converter: None,
        }
    }

    pub fn feed(&mut self, chunk: &[u8], text: &mut Vec<u8>) {
        self.convert(chunk, false, text);
    }

    pub fn finish(mut self, text: &mut Vec<u8>) {
        self.convert(&[], true, text);
    }

    fn convert(&mut self, chunk: &[u8], last: bool, text: &mut Vec<u8>) {
        if let Some(converter) = &mut self.converter {
            converter.convert(chunk, last, text);
            return;
        }
        self.head.extend_from_slice(chunk);
        if self.head.len() >= HEAD || last {
            let head = mem::take(&mut self.head);
            let (form, mark) = Encoding::marked(&head).unwrap_or_else(|| {
                let form = self.encoding.or_else(|| Encoding::unmarked_utf16(&head));
                (form.unwrap_or(Encoding::Utf8), 0)
            });
            let converter = self.converter.insert(Converter::new(form));
            converter.convert(&head[mark..], last, text);
        }
    }
}

enum Converter {
    Utf8,
    Utf16 {
        big_endian: bool,
        /// The start of a character that the previous chunk cut.
        pending: Vec<u8>,
    },
    Legacy(legacy::Decoder),
}

impl Converter {
    fn new(form: Encoding) -> Self {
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
    fn convert(&mut self, chunk: &[u8], last: bool, text: &mut Vec<u8>) -> Option<usize> {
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

fn push_replacement(text: &mut Vec<u8>) -> usize {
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

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "café\r\n日本語\n𝄞 clef\n";

    fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(unit).collect()
    }

    fn decoded(bytes: &[u8], label: Option<&str>) -> Result<String, String> {
        let encoding = label.map(|label| encoding(label).unwrap());
        match decode("f.txt", bytes.to_vec(), encoding) {
            Ok(source) => Ok(String::from_utf8(source.bytes.clone()).unwrap()),
            Err(error) => Err(format!("{}; {}", error.message, error.help.unwrap())),
        }
    }

    #[track_caller]
    fn assert_refused(bytes: &[u8], label: Option<&str>, parts: &[&str]) {
        let error = decoded(bytes, label).unwrap_err();
        assert!(parts.iter().all(|part| error.contains(part)), "{error}");
    }

    #[test]
    fn a_byte_order_mark_decides_and_is_dropped() {
        let marked = format!("\u{FEFF}{TEXT}");
        let little = utf16(&marked, u16::to_le_bytes);
        let big = utf16(&marked, u16::to_be_bytes);
        for bytes in [marked.as_bytes(), &little, &big] {
            assert_eq!(decoded(bytes, None).unwrap(), TEXT);
            assert_eq!(decoded(bytes, Some("utf-16be")).unwrap(), TEXT);
        }
    }

    #[test]
    fn utf16_without_a_mark_needs_the_option() {
        for text in [TEXT, "word", "a\nb\n", "да\nнет\n"] {
            let little = utf16(text, u16::to_le_bytes);
            assert_refused(&little, None, &["`encoding`", "utf-16le"]);
            assert_eq!(decoded(&little, Some("utf-16le")).unwrap(), text);
            assert_refused(&utf16(text, u16::to_be_bytes), None, &["utf-16be"]);
        }
    }

    #[test]
    fn a_stray_nul_is_not_utf16() {
        for text in ["a\0b\n", "a\n\0\nb\n", "ab\n\0\nc\nd"] {
            assert_eq!(decoded(text.as_bytes(), None).unwrap(), text);
        }
    }

    #[test]
    fn bad_bytes_are_reported_with_their_line() {
        assert_refused(b"a\r\nb\rcaf\xE9\n", None, &["line 3 ", "`encoding`"]);
        assert_refused(b"\xFF\xFEa\0\n\0\x00\xD8b\0", None, &["line 2 ", "UTF-16"]);
        assert_refused(b"\xFF\xFEa\0\n", None, &["line 1 ", "UTF-16"]);
        assert_refused(b"\xFF\xFE\0\0a\0\0\0", None, &["UTF-32"]);
    }

    #[test]
    #[cfg(feature = "encodings")]
    fn legacy_encodings_convert_but_never_garble_utf8() {
        assert_eq!(decoded(b"caf\xE9", Some("Latin-1")).unwrap(), "café");
        assert_eq!(decoded(b"\xC6\xFC\n", Some("euc-jp")).unwrap(), "日\n");
        assert_refused(b"a\n\xC6\n", Some("euc-jp"), &["line 2 ", "EUC-JP"]);
        assert_refused("café".as_bytes(), Some("latin1"), &["is in UTF-8"]);
    }

    #[test]
    fn lenient_decoding_does_not_depend_on_the_chunks() {
        let long = TEXT.repeat(400);
        let marked = utf16(&format!("\u{FEFF}{long}"), u16::to_be_bytes);
        let cases: [(&[u8], &[u8]); 4] = [
            (&marked, long.as_bytes()),
            (&utf16(&long, u16::to_le_bytes), long.as_bytes()),
            (b"\xEF\xBB\xBFcaf\xE9", b"caf\xE9"),
            (b"\xFF\xFE\x00\xDCa\0b", "\u{FFFD}a\u{FFFD}".as_bytes()),
        ];
        for (bytes, expected) in cases {
            for size in [1, 3, 5000] {
                let (mut decoder, mut text) = (LenientDecoder::new(None), Vec::new());
                for chunk in bytes.chunks(size) {
                    decoder.feed(chunk, &mut text);
                }
                decoder.finish(&mut text);
                assert_eq!(text, expected);
            }
        }
    }
}
