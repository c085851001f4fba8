//! Which cells of a row are the key and the value.

use std::{iter, ops::Range, rc::Rc};

use fst_base::diagnostic::{Diagnostic, Source};
use fst_base::options::{Column, TableOptions};

use super::mistake;
use super::rows::Row;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Keys,
    KeysAndValues,
}

pub struct Columns {
    pub has_header: bool,
    key: usize,
    /// Empty for every column but the key's.
    values: Vec<usize>,
    /// The fewest cells that a row may have.
    needed: usize,
}

impl Columns {
    pub fn choose(
        options: &TableOptions,
        wanted: Wanted,
        source: &Rc<Source>,
        first: &Row,
    ) -> Result<Self, Diagnostic> {
        let mut chosen = options.key_column.iter().chain(&options.value_columns);
        let has_header = options.header || chosen.any(|column| matches!(column, Column::Name(_)));
        let index = |column: &Column| match column {
            Column::Number(0) => Err(Diagnostic::new("columns are counted from 1, not from 0")),
            Column::Number(number) => Ok(number - 1),
            Column::Name(name) => find_name(source, first, name),
        };
        let key = options.key_column.as_ref().map_or(Ok(0), index)?;
        let values = match wanted {
            Wanted::Keys => Vec::new(),
            Wanted::KeysAndValues => {
                let values = options.value_columns.iter().map(index);
                values.collect::<Result<_, _>>()?
            }
        };
        let implied_value = usize::from(wanted == Wanted::KeysAndValues && values.is_empty());
        let last = values
            .iter()
            .copied()
            .fold(key.max(implied_value), usize::max);
        let columns = Self {
            has_header,
            key,
            values,
            needed: last + 1,
        };
        if has_header {
            columns.check_header(source, first)?;
        }
        Ok(columns)
    }

    /// A title above the table would pass for the header, and the header for an entry.
    fn check_header(&self, source: &Rc<Source>, header: &Row) -> Result<(), Diagnostic> {
        self.check_width(source, header)?;
        let last = self.needed - 1;
        let mut used = iter::once(&self.key).chain(&self.values).chain([&last]);
        match used.find(|&&index| header.cell(index).is_empty()) {
            None => Ok(()),
            Some(index) => {
                let problem = format!("is the header, but has no name for column {}", index + 1);
                Err(mistake(source, header.place(), &problem).help(HEADER_FIRST))
            }
        }
    }

    pub fn check(&self, source: &Rc<Source>, row: &Row) -> Result<(), Diagnostic> {
        self.check_width(source, row)?;
        if row.is_missing(self.key) {
            let problem = format!("has no key in column {}", self.key + 1);
            return Err(mistake(source, row.place(), &problem)
                .help("if the empty key is meant, write it as \"\""));
        }
        Ok(())
    }

    fn check_width(&self, source: &Rc<Source>, row: &Row) -> Result<(), Diagnostic> {
        if row.width >= self.needed {
            return Ok(());
        }
        let problem = format!("has no column {}", self.needed);
        Err(mistake(source, row.place(), &problem).help(
            "tabs separate the columns, or in a `.csv` file commas or semicolons; \
             the option `delimiter` names another character",
        ))
    }

    pub fn key<'a>(&self, row: &'a Row) -> &'a [u8] {
        row.cell(self.key)
    }

    /// The value, which is built in `joined` if it has several cells.
    pub fn value<'a>(&self, row: &'a Row, joined: &'a mut Vec<u8>) -> &'a [u8] {
        match self.values.as_slice() {
            [only] => row.cell(*only),
            [] if row.filled <= 2 && self.key <= 1 => row.cell(1 - self.key),
            [] => {
                let others = (0..row.filled).filter(|&index| index != self.key);
                join(row, others, joined)
            }
            several => join(row, several.iter().copied(), joined),
        }
    }
}

fn join<'a>(row: &Row, cells: impl Iterator<Item = usize>, joined: &'a mut Vec<u8>) -> &'a [u8] {
    joined.clear();
    for index in cells {
        joined.extend_from_slice(row.cell(index));
        joined.push(b'\t');
    }
    joined.pop();
    joined
}

const HEADER_FIRST: &str = "the first row that is not blank must name the columns";

/// An exact match wins over one in another letter case.
fn find_name(source: &Rc<Source>, header: &Row, name: &str) -> Result<usize, Diagnostic> {
    let names: Vec<_> = (0..header.filled)
        .map(|index| String::from_utf8_lossy(header.cell(index)))
        .collect();
    let matching = |same: &dyn Fn(&str) -> bool| -> Vec<usize> {
        (0..names.len()).filter(|&at| same(&names[at])).collect()
    };
    let mut found = matching(&|known| known == name);
    if found.is_empty() {
        found = matching(&|known| known.to_lowercase() == name.to_lowercase());
    }
    let error = |problem: String| mistake(source, header.place(), &problem);
    match found[..] {
        [index] => Ok(index),
        [] => Err(error(format!("names no column `{name}`"))
            .help(HEADER_FIRST)
            .suggest(name, names.iter().map(AsRef::as_ref))),
        _ => Err(error(format!("names several columns `{name}`")).help("choose one by number")),
    }
}

/// Checks that the rows have one width, give or take blank cells at their ends.
///
/// A row that does not has usually lost a cell, or has a delimiter inside one.
pub struct Width {
    /// The most cells that a row filled, and that row.
    widest: (usize, Range<usize>),
    /// The fewest cells that a row had, and that row.
    narrowest: (usize, Range<usize>),
}

impl Width {
    pub fn of(first: &Row) -> Self {
        Self {
            widest: (first.filled, first.place()),
            narrowest: (first.width, first.place()),
        }
    }

    pub fn check(&mut self, source: &Rc<Source>, row: &Row) -> Result<(), Diagnostic> {
        let (width, (expected, other)) = if row.filled > self.narrowest.0 {
            (row.filled, &self.narrowest)
        } else if row.width < self.widest.0 {
            (row.width, &self.widest)
        } else {
            if row.filled > self.widest.0 {
                self.widest = (row.filled, row.place());
            }
            if row.width < self.narrowest.0 {
                self.narrowest = (row.width, row.place());
            }
            return Ok(());
        };
        let noun = if width == 1 { "column" } else { "columns" };
        let problem = format!("has {width} {noun}, but an earlier line has {expected}");
        Err(mistake(source, row.place(), &problem)
            .label(&source.span(other.clone()), "the earlier line")
            .help("only in CSV, and only in quotes, can a cell hold the delimiter or a line end"))
    }
}
