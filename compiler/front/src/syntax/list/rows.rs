//! Splitting a table into rows and cells.
//!
//! The `csv` crates accept any input, so an unclosed quote would swallow the rest of the file.

use std::{ops::Range, rc::Rc};

use fst_base::diagnostic::{Diagnostic, Source};
use fst_base::options::{Delimiter, TableOptions};

use super::lines::{Comments, Line, mistake, next_line, skip_byte_order_mark};

/// What separates the cells, and where the first row starts.
pub struct Layout {
    pub delimiter: Delimiter,
    pub start: usize,
    pub is_csv: bool,
}

/// One row, reused for the next so that reading allocates nothing.
#[derive(Default)]
pub struct Row<'a> {
    pub start: usize,
    end: usize,
    pub width: usize,
    /// The width without the blank cells at the end.
    pub filled: usize,
    /// The cells that lost spaces which do not look like padding: their indices and places.
    pub trimmed: Vec<(usize, Range<usize>)>,
    cells: Vec<Cell<'a>>,
    unescaped: Vec<u8>,
}

enum Cell<'a> {
    Bare(&'a [u8]),
    /// A range of `Row::unescaped`.
    Quoted(Range<usize>),
}

impl Row<'_> {
    /// Past the end of a ragged row, cells are empty.
    pub fn cell(&self, index: usize) -> &[u8] {
        if index >= self.width {
            return &[];
        }
        match &self.cells.as_slice()[index] {
            Cell::Bare(text) => text,
            Cell::Quoted(range) => &self.unescaped[range.clone()],
        }
    }

    /// Whether nothing is written there, not even `""`.
    pub fn is_missing(&self, index: usize) -> bool {
        matches!(self.cells.as_slice()[index], Cell::Bare([]))
    }

    pub fn place(&self) -> Range<usize> {
        self.start..self.end
    }
}

pub struct Rows<'a> {
    source: &'a Rc<Source>,
    text: &'a [u8],
    comments: Comments<'a>,
    /// The delimiter's first byte, or `None` for any run of spaces and tabs.
    delimiter: Option<u8>,
    rest_of_delimiter: Vec<u8>,
    /// Most TSV has no quoting, so there quotes never hide a tab or a line end.
    is_tsv: bool,
    keep_spaces: bool,
    at: usize,
}

impl<'a> Rows<'a> {
    pub fn new(source: &'a Rc<Source>, layout: Layout, options: &'a TableOptions) -> Self {
        let (delimiter, rest) = match &layout.delimiter {
            Delimiter::Byte(byte) => (Some(*byte), &[][..]),
            Delimiter::Signs(signs) => (Some(signs.as_bytes()[0]), &signs.as_bytes()[1..]),
            Delimiter::Whitespace => (None, &[][..]),
        };
        Self {
            source,
            text: &source.bytes,
            comments: Comments::new(&options.comment),
            delimiter,
            rest_of_delimiter: rest.into(),
            is_tsv: !layout.is_csv && layout.delimiter == Delimiter::Byte(b'\t'),
            keep_spaces: options.keep_spaces,
            at: layout.start,
        }
    }

    /// Reads the next row that is not blank, or returns false at the end of the file.
    pub fn read(&mut self, row: &mut Row<'a>) -> Result<bool, Diagnostic> {
        while self.at < self.text.len() {
            self.at = skip_byte_order_mark(self.text, self.at);
            (row.start, row.width, row.filled) = (self.at, 0, 0);
            row.cells.clear();
            row.trimmed.clear();
            row.unescaped.clear();
            match self.delimiter {
                Some(delimiter) => self.read_cells(delimiter, row)?,
                None => self.read_words(row),
            }
            row.end = self.at;
            self.at = next_line(self.text, self.at);
            if row.filled > 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Between spaces a quote is text: a pronouncing dictionary has the key `"quote`.
    fn read_words(&mut self, row: &mut Row<'a>) {
        let (text, start) = (self.text, self.at);
        self.at = self.comments.find_end(text, start, b'\n');
        let (source, text) = (self.source, &text[start..self.at]);
        for word in (Line {
            source,
            start,
            text,
        })
        .words()
        {
            row.cells.push(Cell::Bare(word));
        }
        (row.width, row.filled) = (row.cells.len(), row.cells.len());
    }

    fn read_cells(&mut self, delimiter: u8, row: &mut Row<'a>) -> Result<(), Diagnostic> {
        loop {
            row.width += 1;
            if self.read_cell(delimiter, row)? {
                row.filled = row.width;
            }
            if self.comments.ends_line(self.text, self.at) {
                return Ok(());
            }
            self.at += 1 + self.rest_of_delimiter.len();
        }
    }

    /// Stops at the delimiter or line end after the cell, and returns whether it held anything.
    fn read_cell(&mut self, delimiter: u8, row: &mut Row<'a>) -> Result<bool, Diagnostic> {
        let (text, len, first) = (self.text, self.text.len(), self.at);
        let start = self.skip_spaces(first);
        if start < len && text[start] == b'"' {
            let offset = row.unescaped.len();
            match self.unquote(start, &mut row.unescaped) {
                Ok(end) => {
                    self.at = end;
                    row.cells.push(Cell::Quoted(offset..row.unescaped.len()));
                    return Ok(row.unescaped.len() > offset);
                }
                Err(_) if self.is_tsv => {}
                Err(problem) => {
                    return Err(mistake(self.source, start..start + 1, problem)
                        .help("inside quotes, write a quote twice: \"5\"\" disk\""));
                }
            }
        }
        let mut stop = self.comments.find_end(text, start, delimiter);
        while !self.rest_of_delimiter.is_empty() && !self.ends_cell(stop) {
            stop = self.comments.find_end(text, stop + 1, delimiter);
        }
        let mut end = stop;
        while end > start && text[end - 1] == b' ' {
            end -= 1;
        }
        self.at = stop;
        // Between tabs nobody pads, so a lone space is meant, as in a table of replacements.
        if self.keep_spaces || self.is_tsv && start == end {
            row.cells.push(Cell::Bare(&text[first..stop]));
            let is_alone = row.width == 1 && self.comments.ends_line(text, stop);
            return Ok(start < end || self.keep_spaces && first < stop && !is_alone);
        }
        if first < start || end < stop {
            let is_last = stop == len || matches!(text[stop], b'\n' | b'\r');
            let has_comment = !is_last && self.comments.ends_line(text, stop);
            // Other delimiters are often padded, but not at the end of a line too.
            let is_meant = match self.is_tsv {
                true => first < start || !has_comment,
                false => is_last && first < start && text[stop - 1] == b' ',
            };
            if is_meant {
                row.trimmed.push((row.width - 1, first..stop));
            }
        }
        row.cells.push(Cell::Bare(&text[start..end]));
        Ok(start < end)
    }

    fn has_delimiter(&self, at: usize) -> bool {
        Some(self.text[at]) == self.delimiter
            && self.text[at + 1..].starts_with(&self.rest_of_delimiter)
    }

    fn ends_cell(&self, at: usize) -> bool {
        self.comments.ends_line(self.text, at) || self.has_delimiter(at)
    }

    fn skip_spaces(&self, mut at: usize) -> usize {
        while at < self.text.len() && self.text[at] == b' ' && !self.has_delimiter(at) {
            at += 1;
        }
        at
    }

    /// Appends the contents of the cell whose quote is at `open`, and returns where the cell ends.
    fn unquote(&self, open: usize, contents: &mut Vec<u8>) -> Result<usize, &'static str> {
        const UNCLOSED: &str = "has a quote that is never closed";
        let (text, len) = (self.text, self.text.len());
        let mut at = open + 1;
        loop {
            if at == len {
                return Err(UNCLOSED);
            }
            let next = if at + 1 < len { text[at + 1] } else { 0 };
            match text[at] {
                b'\t' | b'\n' | b'\r' if self.is_tsv => return Err(UNCLOSED),
                b'"' if next != b'"' => break,
                b'"' => {
                    contents.push(b'"');
                    at += 1;
                }
                b'\r' if next == b'\n' => {}
                b'\r' => contents.push(b'\n'),
                byte => contents.push(byte),
            }
            at += 1;
        }
        let end = self.skip_spaces(at + 1);
        if self.ends_cell(end) {
            Ok(end)
        } else {
            Err("has a quoted cell with text after its closing quote")
        }
    }
}
