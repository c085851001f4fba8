mod advice;
mod options;
mod tables;

use fst_base::options::TableOptions;

use super::*;
use crate::syntax::options::Setting;
use crate::testing::{explain, file_name};

pub type Read = fn(&FileName, &Options, &dyn Files) -> Result<Entries, Diagnostic>;

/// The entries as `key=value|key=value`.
pub fn shown(entries: &Entries) -> String {
    let mut values = entries.values.iter();
    let shown = entries.keys.iter().map(|key| match values.next() {
        Some(value) => [key, value].join(&b'='),
        None => key.to_vec(),
    });
    String::from_utf8(shown.collect::<Vec<_>>().join(&b'|')).unwrap()
}

/// The entries or the error, and the warnings.
fn outcome(
    reader: Read,
    path: &str,
    text: &str,
    table: TableOptions,
) -> (Result<String, String>, String) {
    let options = Options {
        table,
        ..Options::default()
    };
    let result = reader(&file_name(path), &options, &[(path, text.as_bytes())]);
    let warnings = options.warnings.take();
    let warnings = Vec::from_iter(warnings.iter().map(|warning| explain(&warning.diagnostic)));
    let result = result.as_ref().map(shown).map_err(explain);
    (result, warnings.join("\n"))
}

fn read(reader: Read, path: &str, text: &str, table: TableOptions) -> Result<String, String> {
    outcome(reader, path, text, table).0
}

/// Reads options such as `ragged comment=# comment=|`.
fn options(written: &str) -> TableOptions {
    let (mut options, mut marks) = (Options::default(), Vec::new());
    for setting in written.split_whitespace() {
        let setting = match setting.split_once('=') {
            Some(("comment", mark)) => {
                marks.push(mark);
                Setting::new("comment", &marks)
            }
            Some((name, value)) => Setting::new(name, [value]),
            None => Setting::new(setting, [true]),
        };
        setting.apply(&mut options).unwrap();
    }
    options.table
}

#[track_caller]
pub fn assert_refused(result: Result<String, String>, parts: &[&str]) {
    let error = result.unwrap_err();
    assert!(parts.iter().all(|part| error.contains(part)), "{error}");
}
