//! Looking lines up in a dictionary.

use fst_build::__private::quoted;
use fst_runtime::paged;

use super::session::{CHUNK, Lines, Session, without_line_end};
use crate::failure::Result;

/// A line has to be held whole, so that it can be written if it is a key.
const LONGEST_LINE_MIB: usize = 16;
const LONGEST_QUOTE: usize = 80;

/// The lines that are written for one key.
pub struct Answer<'a> {
    key: &'a [u8],
    output: &'a mut Vec<u8>,
    /// What to report of this key, in place of its not being found.
    pub problem: Option<String>,
}

impl Answer<'_> {
    /// The key is in a set.
    pub fn found(&mut self) {
        self.line(&[self.key]);
    }

    pub fn value(&mut self, value: &[u8]) {
        self.line(&[self.key, b"\t", value]);
    }

    pub fn line(&mut self, parts: &[&[u8]]) {
        parts
            .iter()
            .for_each(|part| self.output.extend_from_slice(part));
        self.output.push(b'\n');
    }
}

pub fn lines(session: &mut Session, look_up: impl Fn(&[u8], &mut Answer) -> Result) -> Result {
    loop {
        let length = match session.read_lines(LONGEST_LINE_MIB << 20)? {
            Lines::Whole(length) => length,
            Lines::End => return Ok(()),
            Lines::TooLong => {
                let line = session.line();
                let problem = format!("line {line} is longer than {LONGEST_LINE_MIB} MiB");
                return Err(session.unreadable(problem));
            }
        };
        let mut start = 0;
        while start < length {
            let end = start + session.line_length(start);
            let key = without_line_end(&session.unread[start..end]);
            let (before, output) = (session.output.len(), &mut session.output);
            let problem = None;
            let mut answer = Answer {
                key,
                output,
                problem,
            };
            look_up(key, &mut answer)?;
            if let Some(problem) = answer.problem {
                session.reject(start, |_| problem)?;
            } else if session.output.len() == before {
                session.reject(start, |unread| {
                    let key = without_line_end(&unread[start..end]);
                    format!(
                        "not found: {}",
                        quoted(&key[..key.len().min(LONGEST_QUOTE)])
                    )
                })?;
            } else if session.output.len() > CHUNK {
                session.flush()?;
            }
            start = end;
        }
        session.consume(length);
    }
}

pub fn paged(
    dictionary: &paged::Dictionary,
    key: &[u8],
    answer: &mut Answer,
) -> std::result::Result<(), paged::Error> {
    if dictionary.is_map() {
        for value in dictionary.get_all(key)? {
            answer.value(value.as_bytes());
        }
    } else if dictionary.contains(key)? {
        answer.found();
    }
    Ok(())
}
