//! INR source: J. H. Johnson's language for automata with any number of tapes.
//!
//! `lexer` and `parser` yield a `program`, which `evaluate` runs on the algebra of `value`.

mod evaluate;
mod fixed_point;
mod functions;
mod lexer;
mod parser;
mod program;
mod tapes;
#[cfg(test)]
mod tests;
mod tokens;
mod value;

use std::rc::Rc;

use super::text;
use crate::{
    automata::relation::{Budget, Nft},
    diagnostic::{Diagnostic, Source, Span},
    files::{FileName, Files},
    options::Options,
};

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
