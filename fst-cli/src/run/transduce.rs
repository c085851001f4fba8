//! Filtering text through a transducer.

use fst_build::__private::quoted;
use fst_runtime::{Transducer, transducer::__support::Machine};

use super::{
    position::{character_around, whole_characters},
    session::{CHUNK, Lines, Session, without_line_end},
};
use crate::failure::Result;

/// The whole input as one text.
pub fn whole<M: Machine>(session: &mut Session, transducer: &Transducer<M>) -> Result {
    stream(session, transducer, "input", |unread| {
        Extent::Beyond(whole_characters(unread))
    })
}

pub fn lines<M: Machine>(session: &mut Session, transducer: &Transducer<M>) -> Result {
    loop {
        match session.read_lines(CHUNK)? {
            Lines::Whole(length) => whole_lines(session, transducer, length)?,
            Lines::TooLong => long_line(session, transducer)?,
            Lines::End => return Ok(()),
        }
    }
}

/// Many lines at once are much faster, so they go one by one only if there is a rejection.
fn whole_lines<M: Machine>(
    session: &mut Session,
    transducer: &Transducer<M>,
    length: usize,
) -> Result {
    let all = transducer.apply_lines(&session.unread[..length], &mut session.output);
    let mut start = if all.is_ok() { length } else { 0 };
    while start < length {
        let end = start + session.line_length(start);
        let line = &session.unread[start..end];
        let text_end = start + without_line_end(line).len();
        if let Err(rejected) = transducer.apply_lines(line, &mut session.output) {
            reject(session, start + rejected.offset(), text_end, "line")?;
        }
        start = end;
    }
    session.consume(length);
    Ok(())
}

/// Streams a line, so that its length does not matter. What is written stays if it is rejected.
fn long_line<M: Machine>(session: &mut Session, transducer: &Transducer<M>) -> Result {
    let extent = |unread: &[u8]| match memchr::memchr(b'\n', unread) {
        Some(at) => Extent::Ends(without_line_end(&unread[..=at]).len()),
        None => Extent::Beyond(whole_characters(
            unread.strip_suffix(b"\r").unwrap_or(unread),
        )),
    };
    stream(session, transducer, "line", extent)?;
    loop {
        match extent(&session.unread) {
            Extent::Ends(text) => {
                let end = session.line_length(0);
                session.output.extend_from_slice(&session.unread[text..end]);
                session.consume(end);
                return Ok(());
            }
            Extent::Beyond(text) => session.consume(text),
        }
        if !session.read()? {
            session.consume(session.unread.len());
            return Ok(());
        }
    }
}

/// How many of the unread bytes are known to belong to the text that is being streamed.
enum Extent {
    Ends(usize),
    Beyond(usize),
}

/// Runs one text, which is a `unit` of the input, to its end or to its rejection.
fn stream<M: Machine>(
    session: &mut Session,
    transducer: &Transducer<M>,
    unit: &str,
    extent: impl Fn(&[u8]) -> Extent,
) -> Result {
    let mut stream = transducer.stream();
    let mut fed = 0usize;
    let last = loop {
        let length = match extent(&session.unread) {
            Extent::Ends(length) => break length,
            Extent::Beyond(length) => length,
        };
        if let Err(rejected) = stream.feed(&session.unread[..length], &mut session.output) {
            return reject(session, rejected.offset().wrapping_sub(fed), length, unit);
        }
        fed = fed.wrapping_add(length);
        session.consume(length);
        if !session.read()? {
            break session.unread.len();
        }
    };
    let rest = stream.feed(&session.unread[..last], &mut session.output);
    match rest.and_then(|()| stream.finish(&mut session.output)) {
        Ok(()) => Ok(()),
        Err(rejected) => reject(session, rejected.offset().wrapping_sub(fed), last, unit),
    }
}

/// `offset` and `end` are places in the unread input.
fn reject(session: &mut Session, offset: usize, end: usize, unit: &str) -> Result {
    let found = character_around(&session.unread[..end], offset);
    session.reject(found.start, |unread| match &unread[found.clone()] {
        b"" => format!("rejected: the {unit} ends too early"),
        b"\n" | b"\r" if unit == "input" => {
            "rejected: unexpected line end; `--lines` runs each line by itself".into()
        }
        character => format!("rejected: unexpected {}", quoted(character)),
    })
}
