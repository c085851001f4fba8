//! `fstc run --trace`.

use fst_driver::Tracer;

use super::session::{Lines, Session, without_line_end};
use crate::failure::Result;

/// Traces each line, or else the whole input.
pub fn print(session: &mut Session, tracer: &mut Tracer, by_lines: bool) -> Result {
    if !by_lines {
        while session.read()? {}
        return one(session, tracer, 0..session.unread.len());
    }
    while let Lines::Whole(length) = session.read_lines(usize::MAX)? {
        let mut start = 0;
        while start < length {
            let end = start + session.line_length(start);
            let text = without_line_end(&session.unread[start..end]).len();
            one(session, tracer, start..start + text)?;
            start = end;
        }
        session.consume(length);
    }
    Ok(())
}

fn one(session: &mut Session, tracer: &mut Tracer, text: std::ops::Range<usize>) -> Result {
    let mut story = String::new();
    let outcome = tracer.trace(&session.unread[text.clone()], &mut story);
    session.output.extend_from_slice(story.as_bytes());
    match outcome? {
        true => Ok(()),
        false => session.reject(text.start, |_| "rejected".into()),
    }
}
