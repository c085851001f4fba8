//! Which cells of a row are the key and the value.

use std::rc::Rc;

use fst_base::diagnostic::{Diagnostic, Source};
use fst_base::options::{Column, Delimiter, TableOptions};

use super::lines::mistake;
use super::rows::Row;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Keys,
    KeysAndValues,
}

pub struct Columns {
    pub has_header: bool,
    pub is_ragged: bool,
    key: usize,
    /// Whether each cell after `key` is a key too.
    has_more_keys: bool,
    values: Values,
    /// What joins the cells of one value.
    joint: u8,
    /// The fewest cells that a row may have, unless it is ragged.
    needed: usize,
}

enum Values {
    None,
    /// One value, of all the cells that are not keys.
    Others,
    /// One value, of these cells.
    Chosen(Vec<usize>),
    /// A value for each cell from this one on.
    From(usize),
}

/// Takes a key and, for a map, a value.
type Visit<'v> = dyn FnMut(&[u8], Option<&[u8]>) + 'v;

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
            Column::Number(number) | Column::From(number) => (number.checked_sub(1))
                .ok_or_else(|| Diagnostic::new("columns are counted from 1, not from 0")),
            Column::Name(name) => find_name(source, first, name),
        };
        let key = options.key_column.as_ref().map_or(Ok(0), index)?;
        let has_more_keys = matches!(options.key_column, Some(Column::From(_)));
        let (values, last) = match options.value_columns.as_slice() {
            _ if wanted == Wanted::Keys => (Values::None, 0),
            [] if has_more_keys && key == 0 => {
                return Err(Diagnostic::new(
                    "`key_column = \"1..\"` leaves no column for values",
                ));
            }
            [] => (Values::Others, 1),
            [first @ Column::From(_)] => (Values::From(index(first)?), index(first)?),
            several => {
                let (mut chosen, mut last) = (Vec::new(), 0);
                for column in several {
                    if let Column::From(number) = column {
                        let message = format!("`{number}..` cannot be joined to other columns");
                        return Err(Diagnostic::new(message));
                    }
                    chosen.push(index(column)?);
                    last = last.max(index(column)?);
                }
                (Values::Chosen(chosen), last)
            }
        };
        let by_spaces = options.delimiter == Some(Delimiter::Whitespace);
        // Whoever picks values from between spaces means to drop what follows them, as with awk.
        let drops_rest = by_spaces && matches!(values, Values::Chosen(_));
        let may_lack = options.ragged || has_more_keys || matches!(values, Values::From(_));
        let mut columns = Self {
            has_header,
            is_ragged: may_lack || drops_rest,
            key,
            has_more_keys,
            values,
            joint: if by_spaces { b' ' } else { b'\t' },
            needed: key.max(last) + 1,
        };
        if has_header {
            columns.check_header(source, first)?;
        }
        if may_lack {
            columns.needed = if has_more_keys { 0 } else { key + 1 };
        }
        Ok(columns)
    }

    /// A title above the table would pass for the header, and the header for an entry.
    fn check_header(&self, source: &Rc<Source>, header: &Row) -> Result<(), Diagnostic> {
        self.check_width(source, header)?;
        let must_be_named = |index: usize| match self.values {
            Values::Others => index == self.key || index + 1 == self.needed,
            _ => self.uses(index),
        };
        match (0..self.needed).find(|&index| must_be_named(index) && header.cell(index).is_empty())
        {
            None => Ok(()),
            Some(index) => {
                let problem = format!("is the header, but has no name for column {}", index + 1);
                Err(mistake(source, header.place(), &problem).help(HEADER_FIRST))
            }
        }
    }

    pub fn check(&self, source: &Rc<Source>, row: &Row) -> Result<(), Diagnostic> {
        self.check_width(source, row)?;
        if !self.has_more_keys && row.is_missing(self.key) {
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

    /// Whether this cell of a row goes into its entries.
    pub fn uses(&self, index: usize) -> bool {
        self.is_key(index)
            || match &self.values {
                Values::None => false,
                Values::Others => true,
                Values::Chosen(chosen) => chosen.contains(&index),
                Values::From(first) => index >= *first,
            }
    }

    fn is_key(&self, index: usize) -> bool {
        index == self.key || self.has_more_keys && index > self.key
    }

    /// Visits the entries of a row. A value of several cells is built in `joined`.
    pub fn entries(&self, row: &Row, joined: &mut Vec<u8>, visit: &mut Visit) {
        if !self.has_more_keys {
            return self.entries_of(row.cell(self.key), row, joined, visit);
        }
        for index in self.key..row.filled {
            if !row.is_missing(index) {
                self.entries_of(row.cell(index), row, joined, visit);
            }
        }
    }

    fn entries_of(&self, key: &[u8], row: &Row, joined: &mut Vec<u8>, visit: &mut Visit) {
        joined.clear();
        let mut join = |index| {
            joined.extend_from_slice(row.cell(index));
            joined.push(self.joint);
        };
        match &self.values {
            Values::None => return visit(key, None),
            Values::Others if row.filled <= 2 && self.key <= 1 => {
                return visit(key, Some(row.cell(1 - self.key)));
            }
            Values::Others => {
                let end = if self.has_more_keys {
                    self.key
                } else {
                    row.filled
                };
                (0..end).filter(|&index| index != self.key).for_each(join);
            }
            Values::Chosen(chosen) => chosen.iter().for_each(|&index| join(index)),
            Values::From(first) => {
                for index in *first..row.filled {
                    if !row.is_missing(index) && index != self.key {
                        visit(key, Some(row.cell(index)));
                    }
                }
                return;
            }
        }
        joined.pop();
        visit(key, Some(joined));
    }
}

const HEADER_FIRST: &str =
    "the first row that is not blank must name the columns; `skip_lines` passes over a title";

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
