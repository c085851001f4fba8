//! Splitting a table into rows and cells.
//!
//! The `csv` crates accept any input, so an unclosed quote would swallow the rest of the file.

use std::{ops::Range, rc::Rc};

use fst_base::diagnostic::{Diagnostic, Source};

use super::{mistake, skip_byte_order_mark};

/// What separates the cells, and where the first row starts.
#[derive(Clone, Copy)]
pub struct Layout {
    pub delimiter: u8,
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
    cells: Vec<Cell<'a>>,
    unescaped: Vec<u8>,
}

enum Cell<'a> {
    Bare(&'a [u8]),
    /// A range of `Row::unescaped`.
    Quoted(Range<usize>),
}

impl Row<'_> {
    pub fn cell(&self, index: usize) -> &[u8] {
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
    delimiter: u8,
    /// Most TSV has no quoting, so there quotes never hide a tab or a line end.
    is_tsv: bool,
    at: usize,
}

impl<'a> Rows<'a> {
    pub fn new(source: &'a Rc<Source>, layout: Layout) -> Self {
        Self {
            source,
            text: &source.bytes,
            delimiter: layout.delimiter,
            is_tsv: !layout.is_csv && layout.delimiter == b'\t',
            at: layout.start,
        }
    }

    /// Reads the next row that is not blank, or returns false at the end of the file.
    pub fn read(&mut self, row: &mut Row<'a>) -> Result<bool, Diagnostic> {
        let len = self.text.len();
        while self.at < len {
            self.at = skip_byte_order_mark(self.text, self.at);
            (row.start, row.width, row.filled) = (self.at, 0, 0);
            row.cells.clear();
            row.unescaped.clear();
            loop {
                row.width += 1;
                if self.read_cell(row)? {
                    row.filled = row.width;
                }
                row.end = self.at;
                self.at += 1;
                if row.end == len || self.text[row.end] != self.delimiter {
                    break;
                }
            }
            if row.filled > 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Stops at the delimiter or line end after the cell, and returns whether it held anything.
    fn read_cell(&mut self, row: &mut Row<'a>) -> Result<bool, Diagnostic> {
        let (text, delimiter, len) = (self.text, self.delimiter, self.text.len());
        let mut start = self.skip_spaces(self.at);
        if start < len && text[start] == b'"' {
            let first = row.unescaped.len();
            match self.unquote(start, &mut row.unescaped) {
                Ok(end) => {
                    self.at = end;
                    row.cells.push(Cell::Quoted(first..row.unescaped.len()));
                    return Ok(row.unescaped.len() > first);
                }
                Err(_) if self.is_tsv => {}
                Err(problem) => {
                    return Err(mistake(self.source, start..start + 1, problem)
                        .help("inside quotes, write a quote twice: \"5\"\" disk\""));
                }
            }
        }
        let mut stop = start;
        while stop < len && text[stop] != delimiter && !matches!(text[stop], b'\n' | b'\r') {
            stop += 1;
        }
        let mut end = stop;
        while end > start && text[end - 1] == b' ' {
            end -= 1;
        }
        let filled = start < end;
        if !filled && self.is_tsv {
            // Between tabs nobody pads, so a lone space is meant, as in a table of replacements.
            start = self.at;
        }
        row.cells.push(Cell::Bare(&text[start..end]));
        self.at = stop;
        Ok(filled)
    }

    fn skip_spaces(&self, mut at: usize) -> usize {
        while at < self.text.len() && self.text[at] == b' ' && self.delimiter != b' ' {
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
        if end == len || text[end] == self.delimiter || matches!(text[end], b'\n' | b'\r') {
            Ok(end)
        } else {
            Err("has a quoted cell with text after its closing quote")
        }
    }
}
