//! Cuts INR source into lexemes.

use std::{ops::Range, rc::Rc};

use fst_base::diagnostic::{Diagnostic, Source};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lexeme {
    Mark(u8),
    Name(Name),
    /// The bytes of a quoted string.
    Text(Vec<u8>),
    End,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    pub text: Vec<u8>,
    pub form: Spelling,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    Bare,
    Backquoted,
    /// Written after a tape's number and a dot.
    OnTape(u32),
}

#[derive(Clone)]
pub struct Lexer<'a> {
    source: &'a Rc<Source>,
    text: &'a [u8],
    at: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a Rc<Source>) -> Self {
        Self {
            source,
            text: &source.bytes,
            at: 0,
        }
    }

    pub fn next_lexeme(&mut self) -> Result<(Lexeme, Range<usize>), Diagnostic> {
        let previous_end = self.at;
        self.skip_blanks();
        let start = self.at;
        let Some(byte) = self.take() else {
            return Ok((Lexeme::End, previous_end..previous_end));
        };
        let lexeme = match byte {
            b'\'' => Lexeme::Text(self.quoted(start)?),
            b'`' => Lexeme::Name(Name {
                text: self.quoted(start)?,
                form: Spelling::Backquoted,
            }),
            b'"' | b'<' | b'>' | b'~' => {
                let mark = char::from(byte);
                let error = self.error(format!("`{mark}` is reserved outside quotes"), start);
                return Err(error.help(format!(
                    "strings take single quotes: write '{mark}' for the character"
                )));
            }
            b'.' | b'_' => Lexeme::Name(self.bare(start)),
            _ if byte.is_ascii_punctuation() => Lexeme::Mark(byte),
            _ => Lexeme::Name(self.bare(start)),
        };
        Ok((lexeme, start..self.at))
    }

    /// The next byte, with CRLF read as a line feed.
    fn take(&mut self) -> Option<u8> {
        let byte = *self.text.get(self.at)?;
        self.at += 1;
        if byte == b'\r' && self.peek() == Some(b'\n') {
            self.at += 1;
            return Some(b'\n');
        }
        Some(byte)
    }

    fn peek(&self) -> Option<u8> {
        self.text.get(self.at).copied()
    }

    fn skip_while(&mut self, wanted: fn(u8) -> bool) {
        while self.at < self.text.len() && wanted(self.text[self.at]) {
            self.at += 1;
        }
    }

    fn skip_blanks(&mut self) {
        loop {
            self.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r'));
            if self.peek() != Some(b'#') {
                return;
            }
            self.skip_while(|byte| byte != b'\n' && byte != b'\r');
        }
    }

    fn bare(&mut self, start: usize) -> Name {
        let mut text = vec![self.text[start]];
        let mut form = Spelling::Bare;
        if let Some((tape, rest)) = self.tape_prefix(start) {
            self.at = rest;
            text = Vec::from_iter(self.take());
            form = Spelling::OnTape(tape);
        }
        let rest = self.at;
        self.skip_while(continues_name);
        text.extend_from_slice(&self.text[rest..self.at]);
        Name { text, form }
    }

    /// The tape that the name at `start` is put on, and where the name itself starts.
    fn tape_prefix(&self, start: usize) -> Option<(u32, usize)> {
        let text = &self.text[start..];
        let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let [b'.', first, ..] = text[digits..] else {
            return None;
        };
        let is_prefix = digits == 1 || (digits > 1 && text[0] != b'0' && continues_name(first));
        is_prefix.then(|| {
            (
                number(&text[..digits]).unwrap_or(u32::MAX),
                start + digits + 1,
            )
        })
    }

    /// What stands between the quote mark at `start` and its partner.
    fn quoted(&mut self, start: usize) -> Result<Vec<u8>, Diagnostic> {
        let quote = self.text[start];
        let mut bytes = Vec::new();
        loop {
            match self.take() {
                Some(b'\\') if self.peek().is_some() => bytes.push(self.escape()?),
                Some(byte) if byte != quote => bytes.push(byte),
                Some(_) if self.peek() == Some(quote) => bytes.extend(self.take()),
                Some(_) => return Ok(bytes),
                None => {
                    let place = self.source.span(start..start + 1);
                    return Err(Diagnostic::new("this quote is never closed").at(&place));
                }
            }
        }
    }

    /// The byte that the escape stands for, whose backslash was just taken.
    fn escape(&mut self) -> Result<u8, Diagnostic> {
        let start = self.at - 1;
        Ok(match self.take() {
            Some(b'n') => b'\n',
            Some(b't') => b'\t',
            Some(b'_') => b' ',
            Some(b'x') => {
                let digit = |at: usize| char::from(*self.text.get(at)?).to_digit(16);
                let (Some(high), Some(low)) = (digit(self.at), digit(self.at + 1)) else {
                    return Err(self.error("`\\x` needs two hexadecimal digits", start));
                };
                self.at += 2;
                (high << 4 | low) as u8
            }
            Some(byte) => byte,
            None => b'\\',
        })
    }

    /// The next line of a file for `:readwords`, with its escapes resolved.
    pub fn word(&mut self) -> Result<Option<Vec<u8>>, Diagnostic> {
        self.skip_while(|byte| byte == b'\n' || byte == b'\r');
        let mut word = Vec::new();
        loop {
            match self.take() {
                None if word.is_empty() => return Ok(None),
                None | Some(b'\n' | b'\r') => return Ok(Some(word)),
                Some(b'\\') if !matches!(self.peek(), Some(b'\n' | b'\r')) => {
                    word.push(self.escape()?);
                }
                Some(byte) => word.push(byte),
            }
        }
    }

    fn error(&self, message: impl Into<String>, start: usize) -> Diagnostic {
        Diagnostic::new(message).at(&self.source.span(start..self.at))
    }
}

fn continues_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'.'
}

/// The value of a run of digits, unless it is too large.
pub fn number(digits: &[u8]) -> Option<u32> {
    str::from_utf8(digits).ok()?.parse().ok()
}
