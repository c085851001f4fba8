//! Word lists, tables and Hunspell dictionaries. `docs/files.md` states the rules.

mod advice;
mod columns;
mod delimiter;
mod hunspell;
mod lines;
mod reader;
mod rows;
mod signs;
#[cfg(test)]
mod tests;
mod width;

use fst_base::diagnostic::{Diagnostic, Source};
use fst_base::entries::Entries;
use fst_base::files::{FileName, Files};
use fst_base::options::Options;
use fst_base::text;

use self::columns::Wanted;
use self::reader::Reader;

/// Reads keys: one a line, one column of a table, or the forms of a Hunspell dictionary.
pub fn words(file: &FileName, options: &Options, files: &dyn Files) -> Result<Entries, Diagnostic> {
    let entries = set(file, options, files)?;
    entries
        .refuse_products()
        .map_err(|error| error.at(&file.span))?;
    Ok(entries)
}

/// As [`words`], but some of the keys may come as [`Entries::products`].
pub fn set(file: &FileName, options: &Options, files: &dyn Files) -> Result<Entries, Diagnostic> {
    read(file, options, files, Wanted::Keys).map_err(|error| error.or_at(&file.span))
}

/// Reads keys and their values, as text.
pub fn table(file: &FileName, options: &Options, files: &dyn Files) -> Result<Entries, Diagnostic> {
    read(file, options, files, Wanted::KeysAndValues).map_err(|error| error.or_at(&file.span))
}

/// Whether a table has rows, and nothing in them but keys. A doubtful one is left to [`table`].
pub fn has_only_keys(file: &FileName, options: &Options, files: &dyn Files) -> bool {
    let bytes = files.read(file);
    let source = bytes.and_then(|bytes| text::decode(&file.display(), bytes, options.encoding));
    source
        .is_ok_and(|source| Reader::new(source, file, Wanted::Keys).has_one_column(&options.table))
}

fn read(
    file: &FileName,
    options: &Options,
    files: &dyn Files,
    wanted: Wanted,
) -> Result<Entries, Diagnostic> {
    let bytes = files.read(file)?;
    if let Some(extension) = file.path.extension()
        && extension.eq_ignore_ascii_case("dic")
    {
        let beside = FileName {
            path: (file.path).with_extension(if extension == "DIC" { "AFF" } else { "aff" }),
            span: file.span.clone(),
        };
        // Without that file it may be any list, and gets a warning if it looks like Hunspell's.
        if let Ok(affixes) = files.read(&beside) {
            let words = Source::new(file.display(), bytes);
            let affixes = Source::new(beside.display(), affixes);
            return hunspell::read([words, affixes], options, wanted);
        }
    }
    let source = text::decode(&file.display(), bytes, options.encoding)?;
    advice::read(&Reader::new(source, file, wanted), options)
}
