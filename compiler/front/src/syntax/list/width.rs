//! The check that a table is not ragged.

use std::{ops::Range, rc::Rc};

use fst_base::diagnostic::{Diagnostic, Source};

use super::{lines::mistake, rows::Row};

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
