//! The two files as lines of text.

use std::rc::Rc;

use fst_base::diagnostic::{Diagnostic, Source};
use fst_base::text::{self, Encoding};

use crate::syntax::list::lines::{Line, Lines};

/// A line of the `.aff` file that is neither blank nor a comment.
pub struct Statement<'a> {
    pub line: Line<'a>,
    fields: Vec<&'a [u8]>,
}

impl<'a> Statement<'a> {
    /// What stands between spaces or tabs, counted from 0. Past the last field it is empty.
    pub fn field(&self, index: usize) -> &'a [u8] {
        self.fields.get(index).copied().unwrap_or_default()
    }

    pub fn fields(&self) -> &[&'a [u8]] {
        &self.fields
    }
}

pub fn statements(source: &Rc<Source>) -> Vec<Statement<'_>> {
    let mut all = Vec::new();
    for line in Lines::new(source, &[]) {
        let fields = line.words();
        if fields.first().is_some_and(|first| first[0] != b'#') {
            all.push(Statement { line, fields });
        }
    }
    all
}

/// Both files in UTF-8, and whether they were in it already. `SET` names the encoding of both.
pub fn decode(
    mut files: [Rc<Source>; 2],
    option: Option<Encoding>,
) -> Result<([Rc<Source>; 2], bool), Diagnostic> {
    let mut are_unicode = true;
    for file in &mut files {
        text::refuse_other_formats(&file.name, &file.bytes)?;
        // No other encoding of Hunspell's has zeros, so an editor saved this as UTF-16.
        if memchr::memchr(0, &file.bytes).is_some() {
            *file = text::decode(&file.name, file.bytes.clone(), option)?;
        }
        are_unicode &= str::from_utf8(&file.bytes).is_ok();
    }
    let is_ascii = files[0].bytes.is_ascii() && files[1].bytes.is_ascii();
    let encoding = match declaration(&files[1]) {
        // Flags and comments may then hold any bytes, so only the words are checked.
        Some((_, label)) if is_ascii || label == "utf-8" => Encoding::Utf8,
        Some((line, label)) => {
            let encoding = text::encoding(&label).map_err(|error| error.at(&line.span()))?;
            // The `.aff` file is no evidence, since its comments are often in another encoding.
            if encoding.contradicted_by(&files[0].bytes).is_some() {
                let problem = format!(
                    "names another encoding, but `{}` is in UTF-8",
                    files[0].name
                );
                return Err(line
                    .mistake(&problem)
                    .help("save both files as UTF-8, with `SET UTF-8`"));
            }
            encoding
        }
        None if are_unicode => Encoding::Utf8,
        // Latin-1 is Hunspell's default.
        None => option.map_or_else(|| text::encoding("latin1"), Ok)?,
    };
    let was_utf8 = encoding == Encoding::Utf8;
    for file in files.iter_mut().filter(|_| !was_utf8) {
        *file = text::convert(&file.name, file.bytes.clone(), encoding, false)?;
    }
    Ok((files, was_utf8))
}

/// The line `SET`, and its encoding as the Encoding Standard names it.
fn declaration(affixes: &Rc<Source>) -> Option<(Line<'_>, String)> {
    for line in Lines::new(affixes, &[]) {
        if let [b"SET", name, ..] = line.words()[..] {
            let name = String::from_utf8_lossy(name).to_lowercase();
            let label = match name.as_str() {
                "microsoft-cp1251" => "cp1251".into(),
                "tis620-2533" => "tis-620".into(),
                _ => name.replace("iso8859", "iso-8859"),
            };
            return Some((line, label));
        }
    }
    None
}

/// A word or a part of one, which unlike a flag has to be valid text.
pub fn word<'a>(line: &Line, bytes: &'a [u8]) -> Result<&'a str, Diagnostic> {
    str::from_utf8(bytes).map_err(|_| {
        line.mistake("is not valid UTF-8")
            .help("name the encoding in the `.aff` file, as in `SET ISO8859-1`")
    })
}
