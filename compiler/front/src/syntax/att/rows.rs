//! The lines of a file, split into fields whose meaning is still open.

use std::{ops::Range, rc::Rc};

use fst_base::collections::Interner;
use fst_base::diagnostic::{Diagnostic, Source, Span, quoted};

/// An index into [`Rows::fields`].
pub type Field = u32;

/// An arc, or a final state.
pub struct Row {
    /// States are numbered by first appearance, across all the machines of the file.
    pub state: u32,
    /// Only an arc has one.
    pub target: Option<u32>,
    /// What follows the states: labels and a weight.
    pub fields: [Option<Field>; 3],
    place: Range<usize>,
}

impl Row {
    /// Unless the file is an acceptor's.
    pub fn weight(&self) -> Option<Field> {
        self.fields[if self.target.is_some() { 2 } else { 0 }]
    }
}

/// One of the machines that lines of `--` separate.
pub struct Section {
    /// The state that the first line starts with.
    pub first: u32,
    /// The state that the file calls 0.
    pub zero: Option<u32>,
    pub first_row: usize,
}

pub struct Rows {
    source: Rc<Source>,
    pub rows: Vec<Row>,
    pub sections: Vec<Section>,
    /// The distinct fields.
    pub fields: Interner<u8>,
    /// Each is the number of a section and a state's number in it.
    states: Interner<u64>,
    /// Whether a weight is followed by a tab, as only lttoolbox writes it.
    pub has_trailing_tab: bool,
}

impl Rows {
    pub fn parse(source: Rc<Source>) -> Result<Self, Diagnostic> {
        let mut rows = Self {
            source: Rc::clone(&source),
            rows: Vec::new(),
            sections: Vec::new(),
            fields: Interner::default(),
            states: Interner::default(),
            has_trailing_tab: false,
        };
        let text = &source.bytes[..];
        let (mut at, mut columns, mut starts_section) = (0, Vec::new(), true);
        while at < text.len() {
            columns.clear();
            at = split_line(text, at, &mut columns);
            // A symbol may end in a space, but these lines end in a weight or in nothing.
            if let [_, last] | [_, _, _, _, last] | [_, _, _, _, _, last] = &mut columns[..] {
                while last.end > last.start && text[last.end - 1] == b' ' {
                    last.end -= 1;
                }
            }
            if columns.len() > 1 && columns[columns.len() - 1].is_empty() {
                columns.pop();
                rows.has_trailing_tab |= columns.len() == 5;
            }
            match &columns[..] {
                [] => {}
                [only] if text[only.clone()] == *b"--" => starts_section = true,
                _ => rows.push(&columns, std::mem::take(&mut starts_section))?,
            }
        }
        for (number, section) in rows.sections.iter_mut().enumerate() {
            section.zero = rows.states.find(&[number as u64, 0]);
        }
        Ok(rows)
    }

    fn push(&mut self, columns: &[Range<usize>], starts_section: bool) -> Result<(), Diagnostic> {
        let place = columns[0].start..columns[columns.len() - 1].end;
        if starts_section {
            self.sections.push(Section {
                first: self.states.len() as u32,
                zero: None,
                first_row: self.rows.len(),
            });
        }
        let state = self.state(&columns[0])?;
        let (target, rest) = match columns.len() {
            1 | 2 => (None, &columns[1..]),
            3..=5 => (Some(self.state(&columns[1])?), &columns[2..]),
            count => {
                let help = match self.source.bytes.contains(&b'\n') {
                    true => "an arc is `source target input output [weight]`",
                    false => "end each line with LF or CRLF; a CR alone may be a symbol",
                };
                return Err(Diagnostic::new(format!("this line has {count} columns"))
                    .at(&self.source.span(place))
                    .help(help));
            }
        };
        let mut fields = [None; 3];
        for column in 0..rest.len() {
            let text = &self.source.bytes[rest[column].clone()];
            if text.is_empty() {
                let error = Diagnostic::new("this line has an empty column");
                return Err(error.at(&self.source.span(place)));
            }
            fields[column] = Some(
                self.fields
                    .intern(if text == b"\r\n" { b"\n" } else { text }),
            );
        }
        self.rows.push(Row {
            state,
            target,
            fields,
            place,
        });
        Ok(())
    }

    fn state(&mut self, column: &Range<usize>) -> Result<u32, Diagnostic> {
        let text = &self.source.bytes[column.clone()];
        let Some(number) = number(text) else {
            let shown = quoted(&text[..text.len().min(40)]);
            return Err(Diagnostic::new(format!("expected a state's number, found {shown}"))
                .at(&self.source.span(column.clone()))
                .help("an arc is `source target input output [weight]`, a final state `state [weight]`"));
        };
        Ok(self
            .states
            .intern(&[self.sections.len() as u64 - 1, number]))
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// What the file calls a state.
    pub fn state_name(&self, state: u32) -> u64 {
        self.states.get(state)[1]
    }

    pub fn after_last_row(&self) -> &[u8] {
        &self.source.bytes[self.rows.last().map_or(0, |row| row.place.end)..]
    }

    pub fn span(&self, row: usize) -> Span {
        self.source.span(self.rows[row].place.clone())
    }

    pub fn error(&self, row: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message).at(&self.span(row))
    }

    /// The distinct fields in one column of the arcs, each with the row that it first stands in.
    pub fn column(&self, column: usize) -> Vec<(Field, usize)> {
        let (mut seen, mut found) = (vec![false; self.fields.len()], Vec::new());
        for (number, row) in self.rows.iter().enumerate() {
            if let (Some(_), Some(field)) = (row.target, row.fields[column])
                && !std::mem::replace(&mut seen[field as usize], true)
            {
                found.push((field, number));
            }
        }
        found
    }
}

pub fn number(digits: &[u8]) -> Option<u64> {
    if digits.is_empty() || digits.len() > 19 {
        return None;
    }
    let (mut number, mut at) = (0, 0);
    while at < digits.len() {
        let digit @ b'0'..=b'9' = digits[at] else {
            return None;
        };
        number = number * 10 + (digit - b'0') as u64;
        at += 1;
    }
    Some(number)
}

/// Finds the columns of the line at `start`, and returns where the next line starts.
fn split_line(text: &[u8], start: usize, columns: &mut Vec<Range<usize>>) -> usize {
    let mut at = start;
    loop {
        let first = at;
        if columns.len() == 2 || columns.len() == 3 {
            at += separator_as_symbol(text, at);
        }
        while at < text.len() && text[at] != b'\t' && line_end(text, at) == 0 {
            at += 1;
        }
        if at < text.len() && text[at] == b'\t' {
            columns.push(first..at);
            at += 1;
            continue;
        }
        if columns.is_empty() {
            split_at_spaces(text, first..at, columns);
        } else {
            columns.push(first..at);
        }
        return at + line_end(text, at);
    }
}

/// foma and lttoolbox write a tab or a line end as it is. Returns the length of such a symbol.
fn separator_as_symbol(text: &[u8], at: usize) -> usize {
    let length = match text.get(at) {
        Some(b'\t') => 1,
        _ => line_end(text, at),
    };
    if length > 0 && (text.get(at + length) == Some(&b'\t') || line_end(text, at + length) > 0) {
        return length;
    }
    let is_carriage_return = length == 2 && !text.ends_with(b"\r\n");
    is_carriage_return as usize
}

/// The length of the line end at `at`, or 0.
#[inline(always)]
fn line_end(text: &[u8], at: usize) -> usize {
    if at < text.len() && text[at] == b'\n' {
        1
    } else if at + 1 < text.len() && text[at] == b'\r' && text[at + 1] == b'\n' {
        2
    } else {
        0
    }
}

/// OpenFst and HFST also take lines with spaces between the columns.
fn split_at_spaces(text: &[u8], line: Range<usize>, columns: &mut Vec<Range<usize>>) {
    let mut at = line.start;
    for column in text[line].split(|&byte| byte == b' ') {
        if !column.is_empty() {
            columns.push(at..at + column.len());
        }
        at += column.len() + 1;
    }
}
