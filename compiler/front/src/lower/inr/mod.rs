//! Runs the statements of an INR file, on the algebra of `value`.

mod evaluate;
mod fixed_point;
mod functions;
mod tapes;
#[cfg(test)]
mod tests;
mod tokens;
mod value;

use std::rc::Rc;

use crate::syntax::inr::parser;

use fst_automata::{Budget, Nft};
use fst_base::diagnostic::{Diagnostic, Source, Span};
use fst_base::files::{FileName, Files};
use fst_base::options::Options;
use fst_base::text;

/// The relation on bytes that the file defines, and the variable that holds it.
pub fn read(
    file: &FileName,
    options: &Options,
    files: &dyn Files,
    budget: &Budget,
) -> Result<(Nft, Span), Diagnostic> {
    let source = load(file, options, files)?;
    let statements = parser::parse(&source)?;
    let context = evaluate::Context {
        file,
        source: &source,
        options,
        files,
        budget,
    };
    evaluate::machine(&statements, context)
}

/// INR reads bytes, so a file that is not UTF-8 and does not say what it is stays as it is.
fn load(file: &FileName, options: &Options, files: &dyn Files) -> Result<Rc<Source>, Diagnostic> {
    let bytes = files.read(file)?;
    let has_mark = matches!(
        bytes[..],
        [0xEF, 0xBB, 0xBF, ..] | [0xFE | 0xFF, 0xFE | 0xFF, ..]
    );
    let is_raw = options.encoding.is_none()
        && !has_mark
        && !bytes.contains(&0)
        && str::from_utf8(&bytes).is_err();
    if is_raw {
        return Ok(Source::new(file.display(), bytes));
    }
    text::decode(&file.display(), bytes, options.encoding).map_err(|error| error.or_at(&file.span))
}
