//! Decoding files as people save them.

mod convert;
mod encodings;
#[cfg_attr(not(feature = "encodings"), path = "no_legacy.rs")]
mod legacy;
#[cfg(test)]
mod tests;

use std::{mem, rc::Rc};

use self::convert::Converter;
use self::encodings::HEAD;
pub use self::encodings::{Encoding, encoding};
use crate::diagnostic::{Diagnostic, Source};

/// Converts a whole file to UTF-8 without a byte-order mark. A mark overrides `encoding`.
pub fn decode(
    name: &str,
    mut bytes: Vec<u8>,
    encoding: Option<Encoding>,
) -> Result<Rc<Source>, Diagnostic> {
    crate::exports::refuse(name, &bytes)?;
    refuse_other_formats(name, &bytes)?;
    let (form, mark) = match (Encoding::marked(&bytes), encoding) {
        (Some(marked), _) => marked,
        (None, Some(Encoding::Utf8)) => (Encoding::Utf8, 0),
        (None, Some(named)) => match named.contradicted_by(&bytes) {
            Some(actual) => return Err(wrong_option(name, named, actual)),
            None => (named, 0),
        },
        (None, None) => match Encoding::Utf8.contradicted_by(&bytes) {
            Some(actual) => return Err(missing_mark(name, actual)),
            None => (Encoding::Utf8, 0),
        },
    };
    bytes.drain(..mark);
    convert(name, bytes, form, mark > 0)
}

/// Converts a file to UTF-8, whatever it looks like. `marked` says that a mark named the `form`.
pub fn convert(
    name: &str,
    bytes: Vec<u8>,
    form: Encoding,
    marked: bool,
) -> Result<Rc<Source>, Diagnostic> {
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
        Some(offset) => Err(malformed(name, &text, offset, form, marked)),
    }
}

/// The number, from 1, of the line that holds `offset`. Lines end in LF, CRLF or CR.
pub fn line_number(text: &[u8], offset: usize) -> usize {
    let ends = memchr::memchr2_iter(b'\n', b'\r', &text[..offset]);
    1 + ends.filter(|&at| !text[at..].starts_with(b"\r\n")).count()
}

pub fn refuse_other_formats(name: &str, bytes: &[u8]) -> Result<(), Diagnostic> {
    const SAVE: &str = "save it as plain text in UTF-8";
    let (what, help) = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => ("in UTF-32", SAVE),
        [0x1F, 0x8B, ..] => ("compressed with gzip", SAVE),
        [b'P', b'K', 3, 4, ..] => ("a zip archive or a spreadsheet", SAVE),
        _ if bytes.starts_with(b"{\\rtf1") => ("rich text (RTF)", SAVE),
        _ if bytes.starts_with(b"version https://git-lfs.github.com/spec/") => (
            "only a Git LFS pointer",
            "fetch the file with `git lfs pull`",
        ),
        _ => return Ok(()),
    };
    Err(Diagnostic::new(format!("`{name}` is {what}")).help(help))
}

fn wrong_option(name: &str, named: Encoding, actual: Encoding) -> Diagnostic {
    let (named, actual) = (named.name(), actual.name());
    let message = format!("`{name}` is in {actual}, but the option `encoding` says {named}");
    Diagnostic::new(message).help(format!("set it to \"{}\"", actual.to_lowercase()))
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
/// not depend on where the chunks are cut. The contents override the option `encoding`, which may
/// be meant for the word list.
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
                let named = self.encoding.unwrap_or(Encoding::Utf8);
                let actual = named.contradicted_by(&head[..head.len().min(HEAD)]);
                (actual.unwrap_or(named), 0)
            });
            let converter = self.converter.insert(Converter::new(form));
            converter.convert(&head[mark..], last, text);
        }
    }
}
