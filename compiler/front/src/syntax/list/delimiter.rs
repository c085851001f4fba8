//! Finding what separates the cells of a table.

use std::rc::Rc;

use fst_base::diagnostic::{Diagnostic, Source};
use fst_base::options::{Delimiter, TableOptions};

use super::rows::{Layout, Row, Rows};
use super::width::Width;

/// Enough rows to tell a delimiter from punctuation. Later rows that disagree are errors.
const SAMPLE_ROWS: usize = 1000;

/// The option decides, then a first line such as `sep=;`, then the contents of a CSV file.
pub fn choose(
    source: &Rc<Source>,
    start: usize,
    options: &TableOptions,
    is_csv: bool,
) -> Result<Layout, Diagnostic> {
    let (declared, start) = match source.bytes[start..] {
        [b's', b'e', b'p', b'=', delimiter, b'\n' | b'\r', ..] if is_csv => {
            (Some(Delimiter::Byte(delimiter)), start + 6)
        }
        _ => (None, start),
    };
    let delimiter = match options.delimiter.clone().or(declared) {
        Some(Delimiter::Byte(delimiter @ (b'"' | b'\n' | b'\r' | 0x80..))) => {
            let shown = delimiter.escape_ascii();
            return Err(Diagnostic::new(format!("`{shown}` cannot be a delimiter")));
        }
        Some(delimiter) => delimiter,
        None if is_csv => Delimiter::Byte(detect(source, start, options)?),
        None => Delimiter::Byte(b'\t'),
    };
    Ok(Layout {
        delimiter,
        start,
        is_csv,
    })
}

fn detect(source: &Rc<Source>, start: usize, options: &TableOptions) -> Result<u8, Diagnostic> {
    let fit = |candidate| fit(source, candidate, start, options);
    let [tab, semicolon, comma] = [fit(b'\t'), fit(b';'), fit(b',')];
    if tab.every_row {
        return Ok(b'\t');
    }
    if semicolon.every_row && comma.every_row {
        let message = format!(
            "both commas and semicolons could separate the columns of `{}`",
            source.name
        );
        return Err(Diagnostic::new(message).help("choose one with the option `delimiter`"));
    }
    // Where none fits every row, the likeliest gives the most helpful error. A tie goes to commas.
    let candidates = [(tab, b'\t'), (semicolon, b';'), (comma, b',')];
    let best = candidates.into_iter().max_by_key(|&(fit, _)| fit);
    Ok(best.map_or(b',', |(_, delimiter)| delimiter))
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    /// Every row has at least two cells, and unless they may be ragged the same number.
    every_row: bool,
    rows_split: usize,
}

fn fit(source: &Rc<Source>, delimiter: u8, start: usize, options: &TableOptions) -> Fit {
    let layout = Layout {
        delimiter: Delimiter::Byte(delimiter),
        start,
        is_csv: true,
    };
    let (mut rows, mut row) = (Rows::new(source, layout, options), Row::default());
    let (mut every_row, mut rows_split, mut width) = (true, 0, None);
    for _ in 0..SAMPLE_ROWS {
        match rows.read(&mut row) {
            Ok(true) => {
                let width = width.get_or_insert_with(|| Width::of(&row));
                every_row = every_row
                    && row.width > 1
                    && (options.ragged || width.check(source, &row).is_ok());
                rows_split += usize::from(row.width > 1);
            }
            end => {
                every_row &= end.is_ok();
                break;
            }
        }
    }
    Fit {
        every_row,
        rows_split,
    }
}
