//! Printing the tokens of a text.

use std::io::Write;

use fst_build::__private::quoted;
use fst_runtime::Lexer;
use fst_runtime::lexer::LexerMachine;

use super::session::{CHUNK, Session, without_line_end};
use crate::failure::Result;

/// Writes a line for each token: its range, its rule's value and its text. `values` has those.
///
/// A token may be as long as the input, so all of that is held.
pub fn print<M: LexerMachine<Value = usize>>(
    session: &mut Session,
    lexer: &Lexer<M>,
    values: &[String],
    by_line: bool,
) -> Result {
    while session.read()? {}
    let text = session.unread.clone();
    let mut start = 0;
    while start < text.len() {
        let (whole, piece) = match by_line {
            true => {
                let line = &text[start..start + session.line_length(start)];
                (line, without_line_end(line))
            }
            false => (&text[..], &text[..]),
        };
        for token in lexer.tokens(piece) {
            match token {
                Ok(token) => {
                    let (first, end) = (start + token.start(), start + token.end());
                    let (value, text) = (&values[token.value()], quoted(token.text()));
                    // Writing to a vector cannot fail.
                    let _ = writeln!(session.output, "{first}..{end}\t{value}\t{text}");
                }
                Err(error) => session.reject(start + error.start(), |_| {
                    format!("no rule matches {}", quoted(&piece[error.range()]))
                })?,
            }
            if session.output.len() > CHUNK {
                session.flush()?;
            }
        }
        start += whole.len();
    }
    Ok(())
}
