//! A scanner on input that arrives in chunks.

use alloc::vec::Vec;
use core::mem;

use super::careful::Walk;
use super::machine::Scanner;
use super::outputs::layout::SETTLED;
use super::outputs::{Part, Writer};
use super::rewrite::{Outcome, rewrite};
use super::scan::Scan;
use super::subject::Subject;
use crate::transducer::__support::{Halt, Sink};

/// A key or a right context that is not decided is read again with the next chunk. From this
/// length on that waits until the text has doubled, so that small chunks take linear time too.
const PATIENCE: usize = 1024;

/// How far a scanner has come in a stream.
#[derive(Clone, Debug, Default)]
pub struct Progress {
    /// The input whose output is not settled.
    pending: Vec<u8>,
    /// The length of the input before that, and the state of the left contexts there.
    origin: usize,
    left: u32,
    /// The run from the start of `pending`.
    waiting: Option<Walk>,
    /// Set if some of that run's match has been written.
    writer: Option<u32>,
    /// The length that `pending` must have for another try.
    retry_at: usize,
}

impl Progress {
    pub(super) fn feed<M: Scanner, S: Sink>(
        &mut self,
        scanner: &M,
        chunk: &[u8],
        is_last: bool,
        writer: &mut Writer<'_, S>,
    ) -> Outcome {
        let mut pending = mem::take(&mut self.pending);
        if pending.is_empty() {
            let settled = self.advance(scanner, chunk, is_last, writer)?;
            pending.extend_from_slice(&chunk[settled..]);
        } else {
            pending.extend_from_slice(chunk);
            if is_last || pending.len() >= self.retry_at {
                let settled = self.advance(scanner, &pending, is_last, writer)?;
                pending.drain(..settled);
            }
        }
        self.pending = pending;
        Ok(())
    }

    /// Returns how much of `text` is done with.
    fn advance<M: Scanner, S: Sink>(
        &mut self,
        scanner: &M,
        mut text: &[u8],
        is_last: bool,
        writer: &mut Writer<'_, S>,
    ) -> Result<usize, Halt> {
        let tables = scanner.tables();
        if !is_last && (tables.automata.alphabet.is_some() || !scanner.dictionaries().is_empty()) {
            text = whole_characters(text);
        }
        let mut scan = Scan::default();
        (scan.left.state, writer.origin) = (self.left, self.origin);
        let mut settled = 0;
        let resumed = self.waiting.take();
        let resumed = resumed.map(|walk| scan.resume(scanner, Subject::chunk(text, is_last), walk));
        if let Some(Some(hit)) = resumed
            && hit.tag != 0
        {
            let part = Part {
                text: &text[..hit.end],
                start: 0,
                is_last: true,
            };
            writer.rule(hit.tag, hit.value, part, &mut self.writer.take())?;
            settled = hit.end;
        }
        if !matches!(resumed, Some(None)) {
            settled = rewrite(scanner, text, is_last, settled, &mut scan, writer)?;
        }
        let mut read = settled;
        if let Some(mut walk) = scan.waiting {
            // A match that only one rule can win need not be kept, however long it grows.
            if walk.best.tag & SETTLED != 0 {
                let part = Part {
                    text: &text[settled..walk.best.end],
                    start: settled,
                    is_last: false,
                };
                writer.rule(walk.best.tag, 0, part, &mut self.writer)?;
                settled = walk.best.end;
            }
            read = walk.place.at;
            walk.place.at -= settled;
            walk.best.end -= settled;
            self.waiting = Some(walk);
        }
        self.retry_at = match text.len() - read {
            ..PATIENCE => 0,
            again => text.len() - settled + again,
        };
        if let Some(left) = &tables.left {
            self.left = (tables.automata).left_state(left, text, settled, &mut scan.left);
        }
        self.origin = self.origin.wrapping_add(settled);
        Ok(settled)
    }
}

/// Without the start of a character whose other bytes are still to come.
#[inline]
fn whole_characters(text: &[u8]) -> &[u8] {
    let kept = match text {
        [.., 0xC0..=0xFF] => 1,
        [.., 0xE0..=0xFF, 0x80..0xC0] => 2,
        [.., 0xF0..=0xFF, 0x80..0xC0, 0x80..0xC0] => 3,
        _ => 0,
    };
    &text[..text.len() - kept]
}
