//! A scanner as a node of a transducer.

use super::machine::Scanner;
use super::outputs::Writer;
use super::scan::Scan;
use super::starts::Candidates;
use super::subject::Subject;
use super::tokens;
#[cfg(feature = "alloc")]
use crate::transducer::__support::{Chunk, Progress};
use crate::transducer::__support::{Halt, Node, Outcome, Parts, Sink};

/// Text between matches is copied in one store if it is no longer than this.
const GAP: usize = 32;

/// A scanner, and the nodes that rewrite the matches of its rules. It accepts every input, so it
/// fails only if an action stops it.
#[derive(Clone, Copy, Debug)]
pub struct Scanning<M, P>(pub M, pub P);

impl<M: Scanner + Copy, P: Parts> Node for Scanning<M, P> {
    type Passes = ();

    #[inline]
    fn run<S: Sink>(self, text: &[u8], sink: &mut S) -> Outcome {
        if const { S::DISCARDS } {
            return Ok(());
        }
        let writer = &mut Writer::new(&self.0.tables().outputs, self.1, sink);
        rewrite(&self.0, text, true, 0, &mut Scan::default(), writer).map(drop)
    }

    #[cfg(feature = "alloc")]
    fn feed<S: Sink>(self, progress: &mut Progress, chunk: Chunk<'_>, sink: &mut S) -> Outcome {
        if const { S::DISCARDS } {
            return Ok(());
        }
        let writer = &mut Writer::new(&self.0.tables().outputs, self.1, sink);
        let progress = progress.rules.get_or_insert_default();
        progress.feed(&self.0, chunk, writer)
    }
}

/// Rewrites `text` from `from` on. Returns the start of the match that needs more input, or else
/// the end of the text.
#[inline(never)]
pub(super) fn rewrite<M: Scanner, P: Parts, S: Sink>(
    scanner: &M,
    text: &[u8],
    is_last: bool,
    from: usize,
    scan: &mut Scan<M::Room>,
    writer: &mut Writer<'_, P, S>,
) -> Result<usize, Halt> {
    let subject = Subject::chunk(text, is_last);
    let (mut candidates, mut copied, mut at) = (Candidates::default(), from, from);
    // The scanner's own tables are constants, which those behind the reference are not.
    let mut writer = Writer {
        outputs: &scanner.tables().outputs,
        sink: &mut *writer.sink,
        ..*writer
    };
    let stop = loop {
        if tokens::suit(scanner) && at == copied && at >= scan.horizon {
            at = tokens::report(scanner, text, at, writer.origin, writer.sink)?;
            copied = at;
        }
        let Some(start) = candidates.next(|| &scanner.tables().starts, subject, at) else {
            break text.len();
        };
        let Some(hit) = scan.longest(scanner, subject, start) else {
            break start;
        };
        if hit.tag == 0 {
            at = start + 1;
            continue;
        }
        writer.bytes::<GAP>(&text[copied..], start - copied);
        writer.whole(hit.tag, hit.value, &text[start..hit.end], start)?;
        (copied, at) = (hit.end, hit.end);
    };
    writer.sink.write(&text[copied..stop]);
    Ok(stop)
}
