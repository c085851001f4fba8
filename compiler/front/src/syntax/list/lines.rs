//! Lines and comments.

use std::{ops::Range, rc::Rc};

use fst_base::diagnostic::{Diagnostic, Source, Span};
use fst_base::text;

/// A line, or a part of one.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub source: &'a Rc<Source>,
    pub start: usize,
    pub text: &'a [u8],
}

impl<'a> Line<'a> {
    pub fn span(&self) -> Span {
        self.source.span(self.start..self.start + self.text.len())
    }

    pub fn mistake(&self, problem: &str) -> Diagnostic {
        mistake(
            self.source,
            self.start..self.start + self.text.len(),
            problem,
        )
    }

    /// What stands between spaces and tabs.
    pub fn words(&self) -> Vec<&'a [u8]> {
        let (text, mut words, mut start, mut at) = (self.text, Vec::new(), 0, 0);
        while at <= text.len() {
            if at == text.len() || matches!(text[at], b' ' | b'\t') {
                if start < at {
                    words.push(&text[start..at]);
                }
                start = at + 1;
            }
            at += 1;
        }
        words
    }

    /// Without tabs at either end, and without spaces there unless they are to be kept.
    pub fn trimmed(mut self, keep_spaces: bool) -> Self {
        let blank = if keep_spaces { b'\t' } else { b' ' };
        while let [first, rest @ ..] = self.text
            && (*first == blank || *first == b'\t')
        {
            (self.start, self.text) = (self.start + 1, rest);
        }
        while let [rest @ .., last] = self.text
            && (*last == blank || *last == b'\t')
        {
            self.text = rest;
        }
        self
    }
}

/// The lines of a file, blank ones too, without their ends and their comments.
pub struct Lines<'a> {
    source: &'a Rc<Source>,
    comments: Comments<'a>,
    /// Where the next line starts.
    pub at: usize,
}

impl<'a> Lines<'a> {
    pub fn new(source: &'a Rc<Source>, comments: &'a [String]) -> Self {
        Self {
            source,
            comments: Comments::new(comments),
            at: 0,
        }
    }

    /// Passes over the lines that the option `skip_lines` counts.
    pub fn skipping(mut self, count: usize) -> Result<Self, Diagnostic> {
        for passed in 0..count {
            if self.next().is_none() {
                let name = &self.source.name;
                let message = format!("`skip_lines` is {count}, but `{name}` has only {passed}");
                return Err(Diagnostic::new(message));
            }
        }
        Ok(self)
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        let (source, text) = (self.source, self.source.bytes.as_slice());
        if self.at >= text.len() {
            return None;
        }
        let start = skip_byte_order_mark(text, self.at);
        let end = self.comments.find_end(text, start, b'\n');
        self.at = next_line(text, end);
        let text = &text[start..end];
        Some(Line {
            source,
            start,
            text,
        })
    }
}

/// The marks of the option `comment`.
pub struct Comments<'a> {
    marks: &'a [String],
    /// By byte, whether it is a line end or may start a mark.
    may_stop: [bool; 256],
}

impl<'a> Comments<'a> {
    pub fn new(marks: &'a [String]) -> Self {
        let mut may_stop = [false; 256];
        (may_stop[b'\n' as usize], may_stop[b'\r' as usize]) = (true, true);
        for mark in marks {
            may_stop[mark.as_bytes()[0] as usize] = true;
        }
        Self { marks, may_stop }
    }

    /// Whether the line has nothing from `at` on, unless it is a comment.
    pub fn ends_line(&self, text: &[u8], at: usize) -> bool {
        if at == text.len() || matches!(text[at], b'\n' | b'\r') {
            return true;
        }
        let is_here = |mark: &String| text[at..].starts_with(mark.as_bytes());
        self.may_stop[text[at] as usize] && self.marks.iter().any(is_here)
    }

    /// The first place from `at` on that has `delimiter` or ends the line.
    pub fn find_end(&self, text: &[u8], mut at: usize, delimiter: u8) -> usize {
        while at < text.len()
            && text[at] != delimiter
            && !(self.may_stop[text[at] as usize] && self.ends_line(text, at))
        {
            at += 1;
        }
        at
    }
}

/// Where the line after the one that holds `at` starts. Lines end in LF, CRLF or CR.
pub fn next_line(text: &[u8], mut at: usize) -> usize {
    while at < text.len() && !matches!(text[at], b'\n' | b'\r') {
        at += 1;
    }
    let is_pair = at + 1 < text.len() && text[at] == b'\r' && text[at + 1] == b'\n';
    at + 1 + is_pair as usize
}

/// Files joined with `cat` have byte-order marks at the start of later lines too.
pub fn skip_byte_order_mark(text: &[u8], at: usize) -> usize {
    let marked = text[at] == 0xEF && text[at..].starts_with("\u{FEFF}".as_bytes());
    if marked { at + 3 } else { at }
}

/// An error that says "line 3 of `file` {problem}" and points at `place`.
pub fn mistake(source: &Rc<Source>, place: Range<usize>, problem: &str) -> Diagnostic {
    let line = text::line_number(&source.bytes, place.start);
    Diagnostic::new(format!("line {line} of `{}` {problem}", source.name)).at(&source.span(place))
}
