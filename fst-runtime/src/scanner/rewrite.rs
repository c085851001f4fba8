//! A scanner as a stage of a transducer.

use super::machine::Scanner;
use super::outputs::{Part, Writer};
use super::scan::Scan;
use super::starts::Candidates;
use super::subject::Subject;
use super::tokens;
use crate::transducer::__support::{Halt, Sink};

/// Text between matches is copied in one store if it is no longer than this.
const GAP: usize = 32;

/// The end of a run: it fails only if an action stopped it.
pub type Outcome = Result<(), Halt>;

/// A text for a scanner to rewrite.
pub struct Job<'a> {
    pub(crate) text: &'a [u8],
    /// For a chunk of a stream: how far the stream has come, and whether it ends here.
    #[cfg(feature = "alloc")]
    pub(crate) stream: Option<(&'a mut super::Progress, bool)>,
}

impl<'a> Job<'a> {
    #[inline]
    pub(crate) fn whole(text: &'a [u8]) -> Self {
        Self {
            text,
            #[cfg(feature = "alloc")]
            stream: None,
        }
    }

    /// # Errors
    ///
    /// If an action stops the run.
    #[inline]
    pub fn run<S: Sink>(self, scanner: &impl Scanner, sink: &mut S) -> Outcome {
        let mut writer = Writer {
            outputs: &scanner.tables().outputs,
            sink,
            origin: 0,
        };
        #[cfg(feature = "alloc")]
        if let Some((progress, is_last)) = self.stream {
            return progress.feed(scanner, self.text, is_last, &mut writer);
        }
        let scan = &mut Scan::default();
        rewrite(scanner, self.text, true, 0, scan, &mut writer).map(drop)
    }
}

/// Rewrites `text` from `from` on. Returns the start of the match that needs more input, or else
/// the end of the text.
#[inline(never)]
pub(super) fn rewrite<M: Scanner, S: Sink>(
    scanner: &M,
    text: &[u8],
    is_last: bool,
    from: usize,
    scan: &mut Scan<M::Room>,
    writer: &mut Writer<'_, S>,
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
        let part = Part {
            text: &text[start..hit.end],
            start,
            is_last: true,
        };
        writer.whole(hit.tag, hit.value, part)?;
        (copied, at) = (hit.end, hit.end);
    };
    writer.sink.write(&text[copied..stop]);
    Ok(stop)
}
