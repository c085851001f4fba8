//! From the text of a list or a table to its entries.

use std::{ops::Range, rc::Rc};

use fst_base::collections::Strings;
use fst_base::diagnostic::{Diagnostic, Source};
use fst_base::entries::{Entries, Origin};
use fst_base::files::FileName;
use fst_base::options::TableOptions;

use super::columns::{Columns, Wanted};
use super::delimiter;
use super::lines::Lines;
use super::rows::{Row, Rows};
use super::width::Width;

/// A decoded file, which can be read under any options.
pub struct Reader {
    pub source: Rc<Source>,
    /// In lower case.
    pub extension: String,
    pub wanted: Wanted,
}

#[derive(Default)]
pub struct Reading {
    pub keys: Strings,
    pub values: Strings,
    /// Where the row of each key starts.
    pub starts: Vec<usize>,
    pub has_header: bool,
    /// The first key or value that lost spaces which may have been meant.
    pub trimmed: Option<Range<usize>>,
}

impl Reader {
    pub fn new(source: Rc<Source>, file: &FileName, wanted: Wanted) -> Self {
        Self {
            source,
            extension: file.extension(),
            wanted,
        }
    }

    pub fn is_table(&self, options: &TableOptions) -> bool {
        self.wanted == Wanted::KeysAndValues
            || matches!(self.extension.as_str(), "csv" | "tsv")
            || options.key_column.is_some()
            || options.delimiter.is_some()
            || options.header
    }

    pub fn lines<'a>(&'a self, options: &'a TableOptions) -> Result<Lines<'a>, Diagnostic> {
        Lines::new(&self.source, &options.comment).skipping(options.skip_lines)
    }

    pub fn read(&self, options: &TableOptions) -> Result<Reading, Diagnostic> {
        if self.is_table(options) {
            self.read_table(options)
        } else {
            self.read_lines(options)
        }
    }

    pub fn entries(&self, reading: Reading) -> Entries {
        let (source, starts) = (Rc::clone(&self.source), reading.starts);
        Entries::new(
            reading.keys,
            reading.values,
            Origin::Rows { source, starts },
        )
    }

    pub fn has_one_column(&self, options: &TableOptions) -> bool {
        let (Ok(mut rows), mut row) = (self.rows(options), Row::default()) else {
            return false;
        };
        // A table of replacements may have nothing but empty values, so a delimiter counts.
        let mut widest = 0;
        while widest < 2 && matches!(rows.read(&mut row), Ok(true)) {
            widest = row.width;
        }
        widest == 1
    }

    fn read_lines(&self, options: &TableOptions) -> Result<Reading, Diagnostic> {
        let mut reading = Reading::default();
        let has_tabs = memchr::memchr(b'\t', &self.source.bytes).is_some();
        for line in self.lines(options)? {
            let word = line.trimmed(options.keep_spaces);
            if has_tabs && word.text.contains(&b'\t') {
                return Err(word
                    .mistake("has a tab inside a word")
                    .help("if the file has columns, choose one with the option `key_column`"));
            }
            if !word.trimmed(false).text.is_empty() {
                reading.keys.push(word.text);
                reading.starts.push(word.start);
            }
        }
        Ok(reading)
    }

    fn rows<'a>(&'a self, options: &'a TableOptions) -> Result<Rows<'a>, Diagnostic> {
        let start = self.lines(options)?.at.min(self.source.bytes.len());
        let layout = delimiter::choose(&self.source, start, options, self.extension == "csv")?;
        Ok(Rows::new(&self.source, layout, options))
    }

    fn read_table(&self, options: &TableOptions) -> Result<Reading, Diagnostic> {
        let (mut rows, mut row) = (self.rows(options)?, Row::default());
        let (source, mut reading) = (&self.source, Reading::default());
        if !rows.read(&mut row)? {
            return Ok(reading);
        }
        let columns = Columns::choose(options, self.wanted, source, &row)?;
        let (mut width, mut joined) = (Width::of(&row), Vec::new());
        reading.has_header = columns.has_header;
        let mut more = !columns.has_header || rows.read(&mut row)?;
        while more {
            if !columns.is_ragged {
                width.check(source, &row)?;
            }
            columns.check(source, &row)?;
            columns.entries(&row, &mut joined, &mut |key, value| {
                reading.keys.push(key);
                if let Some(value) = value {
                    reading.values.push(value);
                }
                reading.starts.push(row.start);
            });
            for (index, place) in row.trimmed.as_slice() {
                if reading.trimmed.is_none() && columns.uses(*index) {
                    reading.trimmed = Some(place.clone());
                }
            }
            more = rows.read(&mut row)?;
        }
        Ok(reading)
    }
}
