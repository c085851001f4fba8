//! Matches that follow each other and only report an action, as a lexer's do.
//!
//! This loop knows no search, no script and no trail, so its variables fit in registers. Whatever
//! needs more is left to [`rewrite`](super::rewrite).

use super::automata::{layout::DEAD, word};
use super::machine::Scanner;
use super::outputs::layout::{FIRST_TOKEN, KEEP, NO_TOKEN, SKIP};
use super::run::Run;
use super::subject::Subject;
use crate::transducer::__support::{Halt, Sink};

/// After so many bytes at which no rule matches, a search finds the next match sooner.
const LONGEST_GAP: usize = 4;

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn suit(scanner: &impl Scanner) -> bool {
    let tables = scanner.tables();
    let has_one_start = tables.left.is_none() && tables.start != DEAD;
    tables.outputs.has_tokens && has_one_start && scanner.dictionaries().is_empty()
}

/// Rewrites `text` from `at` on, as far as it is such matches, and returns where it stopped.
/// `origin` is the input before `text`.
#[inline(never)]
pub(super) fn report<S: Sink>(
    scanner: &impl Scanner,
    text: &[u8],
    mut at: usize,
    origin: usize,
    sink: &mut S,
) -> Result<usize, Halt> {
    let (tables, mut latest_end) = (scanner.tables(), at);
    loop {
        // A match that depends on the end of the text is never taken here.
        let mut run = Run::new(Subject::chunk(text, false), at);
        let state = scanner.code(tables.start, &mut run);
        run.finish(&tables.automata, state);
        if run.is_unsure || run.at >= text.len() {
            return Ok(at);
        }
        if run.tag == 0 {
            if at - latest_end == LONGEST_GAP {
                return Ok(at);
            }
            sink.write_block(&[text[at]], 1, None);
            at += 1;
            continue;
        }
        let field = |index| word(tables.outputs.words, run.tag as usize / 4 + index);
        match field(4) {
            NO_TOKEN => return Ok(at),
            SKIP => {}
            token => {
                let offset = origin.wrapping_add(at);
                if sink.stops_at(token - FIRST_TOKEN, offset) {
                    return Err(Halt { offset });
                }
                if field(0) == KEEP {
                    sink.write(&text[at..run.end]);
                }
            }
        }
        (at, latest_end) = (run.end, run.end);
    }
}
