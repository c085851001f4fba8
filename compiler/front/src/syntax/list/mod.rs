//! Word lists, TSV and CSV. `docs/files.md` states the rules.

mod columns;
mod delimiter;
mod rows;
#[cfg(test)]
mod tests;

use std::{ops::Range, rc::Rc};

use fst_base::collections::Strings;
use fst_base::diagnostic::{Diagnostic, Source};
use fst_base::entries::{Entries, Origin};
use fst_base::files::{FileName, Files};
use fst_base::options::Options;
use fst_base::text;

use self::columns::{Columns, Wanted, Width};
use self::rows::{Row, Rows};

/// Reads keys: one a line, or one column of a table.
pub fn words(file: &FileName, options: &Options, files: &dyn Files) -> Result<Entries, Diagnostic> {
    let table = &options.table;
    let has_columns = table.key_column.is_some() || table.delimiter.is_some() || table.header;
    if has_columns || has_extension(file, "csv") || has_extension(file, "tsv") {
        read_table(file, options, files, Wanted::Keys)
    } else {
        read_lines(load(file, options, files)?)
    }
}

/// Reads keys and their values, as text.
pub fn table(file: &FileName, options: &Options, files: &dyn Files) -> Result<Entries, Diagnostic> {
    read_table(file, options, files, Wanted::KeysAndValues)
}

fn has_extension(file: &FileName, extension: &str) -> bool {
    let actual = file.path.extension();
    actual.is_some_and(|actual| actual.eq_ignore_ascii_case(extension))
}

fn load(file: &FileName, options: &Options, files: &dyn Files) -> Result<Rc<Source>, Diagnostic> {
    text::decode(&file.display(), files.read(file)?, options.encoding)
        .map_err(|error| error.or_at(&file.span))
}

/// An error that says "line 3 of `file` {problem}" and points at `place`.
fn mistake(source: &Rc<Source>, place: Range<usize>, problem: &str) -> Diagnostic {
    let line = text::line_number(&source.bytes, place.start);
    Diagnostic::new(format!("line {line} of `{}` {problem}", source.name)).at(&source.span(place))
}

/// Files joined with `cat` have byte-order marks at the start of later lines too.
fn skip_byte_order_mark(text: &[u8], at: usize) -> usize {
    let marked = text[at] == 0xEF && text[at + 1] == 0xBB && text[at + 2] == 0xBF;
    if marked { at + 3 } else { at }
}

fn read_lines(source: Rc<Source>) -> Result<Entries, Diagnostic> {
    let text = source.bytes.as_slice();
    let (mut keys, mut starts) = (Strings::default(), Vec::new());
    let (mut at, len) = (0, text.len());
    while at < len {
        at = skip_byte_order_mark(text, at);
        while at < len && matches!(text[at], b' ' | b'\t') {
            at += 1;
        }
        let (start, mut first_tab) = (at, len);
        while at < len {
            match text[at] {
                b'\n' | b'\r' => break,
                b'\t' if first_tab == len => first_tab = at,
                _ => {}
            }
            at += 1;
        }
        let mut end = at;
        while end > start && matches!(text[end - 1], b' ' | b'\t') {
            end -= 1;
        }
        if first_tab < end {
            return Err(mistake(&source, start..end, "has a tab inside a word")
                .help("if the file has columns, choose one with the option `key_column`"));
        }
        if start < end {
            keys.push(&text[start..end]);
            starts.push(start);
        }
        at += 1;
    }
    let origin = Origin::Rows { source, starts };
    Ok(Entries::new(keys, Strings::default(), origin))
}

fn read_table(
    file: &FileName,
    options: &Options,
    files: &dyn Files,
    wanted: Wanted,
) -> Result<Entries, Diagnostic> {
    let source = load(file, options, files)?;
    let layout = delimiter::choose(&source, options.table.delimiter, has_extension(file, "csv"))
        .map_err(|error| error.or_at(&file.span))?;
    let (mut rows, mut row) = (Rows::new(&source, layout), Row::default());
    if !rows.read(&mut row)? {
        return Ok(Entries::default());
    }
    let columns = Columns::choose(&options.table, wanted, &source, &row)
        .map_err(|error| error.or_at(&file.span))?;
    let mut width = Width::of(&row);
    let (mut keys, mut values, mut starts) = (Strings::default(), Strings::default(), Vec::new());
    let mut value = Vec::new();
    let mut more = !columns.has_header || rows.read(&mut row)?;
    while more {
        width.check(&source, &row)?;
        columns.check(&source, &row)?;
        keys.push(columns.key(&row));
        if matches!(wanted, Wanted::KeysAndValues) {
            values.push(columns.value(&row, &mut value));
        }
        starts.push(row.start);
        more = rows.read(&mut row)?;
    }
    Ok(Entries::new(keys, values, Origin::Rows { source, starts }))
}
