//! A scanner or a split on input that arrives in chunks.

use alloc::vec::Vec;
use core::mem;

use super::automata::{Place, layout::HOLDS};
use super::careful::{Blocker, Walk};
use super::machine::Scanner;
use super::outputs::layout::{FIRST_TAG, SETTLED};
use super::outputs::{Delivery, Portion, Underway, Writer};
use super::rewrite::rewrite;
use super::scan::Scan;
use super::subject::Subject;
use crate::dictionary::__support::Walker;
use crate::transducer::__support::{self as tree, Chunk, Halt, Outcome, Parts, Sink};

/// How far a scanner or a split has come in a stream.
#[derive(Debug, Default)]
pub struct Progress {
    /// The input whose output is not settled.
    pending: Vec<u8>,
    /// The length of the input before that, and the state of the left contexts there.
    origin: usize,
    left: u32,
    /// The run from the start of `pending`.
    waiting: Option<Walk>,
    /// The output of that run's match.
    underway: Underway<tree::Progress>,
    /// What else must be decided before anything more is settled. It goes on where it stopped, and
    /// only when it ends is `pending` read again, so small chunks take linear time too.
    blocker: Option<Blocker>,
}

impl Delivery for tree::Progress {
    fn deliver<S: Sink>(&mut self, to: (impl Parts, u32), chunk: Chunk, sink: &mut S) -> Outcome {
        to.0.feed(to.1, self, chunk, sink)?;
        if chunk.is_last {
            *self = Self::default();
        }
        Ok(())
    }
}

impl Progress {
    pub(super) fn feed<M: Scanner, P: Parts, S: Sink>(
        &mut self,
        scanner: &M,
        chunk: Chunk<'_>,
        writer: &mut Writer<'_, P, S>,
    ) -> Outcome {
        let is_last = chunk.is_last;
        let reads_characters =
            scanner.tables().automata.alphabet.is_some() || !scanner.dictionaries().is_empty();
        self.settle(chunk.text, |this, mut text| {
            if reads_characters && !is_last {
                text = whole_characters(text);
            }
            let blocker = this.blocker.take().filter(|_| !is_last);
            this.blocker = blocker.and_then(|blocker| blocker.go_on(scanner, text));
            match this.blocker {
                Some(_) => Ok(0),
                None => this.advance(scanner, Chunk { text, is_last }, writer),
            }
        })
    }

    /// Treats the whole input as the match of the one rule that `writer` has.
    pub(crate) fn feed_split<P: Parts, S: Sink>(
        &mut self,
        chunk: Chunk<'_>,
        writer: &mut Writer<'_, P, S>,
    ) -> Outcome {
        self.settle(chunk.text, |this, text| {
            let mut portion = Portion::new(text, 0, chunk.is_last);
            match writer.splitter(FIRST_TAG).filter(|_| !chunk.is_last) {
                None => {}
                Some(splitter) if splitter.labeller() == 0 => portion.text = whole_characters(text),
                Some(splitter) => {
                    let mut fresh = (text.len() - chunk.text.len()..text.len()).rev();
                    let barrier = |at: usize| Some((at, splitter.before_barrier(text[at])?));
                    let Some((at, ahead)) = fresh.find_map(barrier) else {
                        return Ok(0);
                    };
                    (portion.text, portion.ahead) = (&text[..at], ahead);
                }
            }
            writer.origin = this.origin;
            writer.portion(FIRST_TAG, 0, portion, &mut this.underway)?;
            Ok(portion.text.len())
        })
    }

    /// Shows `work` the input that is not settled, and keeps all after the length that it returns.
    #[inline]
    fn settle(
        &mut self,
        chunk: &[u8],
        mut work: impl FnMut(&mut Self, &[u8]) -> Result<usize, Halt>,
    ) -> Outcome {
        let (mut pending, settled);
        pending = mem::take(&mut self.pending);
        if pending.is_empty() {
            settled = work(self, chunk)?;
            pending.extend_from_slice(&chunk[settled..]);
        } else {
            pending.extend_from_slice(chunk);
            settled = work(self, &pending)?;
            pending.drain(..settled);
        }
        (self.pending, self.origin) = (pending, self.origin.wrapping_add(settled));
        Ok(())
    }

    /// Returns how much of the text is done with.
    fn advance<M: Scanner, P: Parts, S: Sink>(
        &mut self,
        scanner: &M,
        Chunk { text, is_last }: Chunk<'_>,
        writer: &mut Writer<'_, P, S>,
    ) -> Result<usize, Halt> {
        let (tables, mut scan) = (scanner.tables(), Scan::default());
        (scan.left.state, writer.origin) = (self.left, self.origin);

        let mut settled = 0;
        let resumed = self.waiting.take();
        let resumed = resumed.map(|walk| scan.resume(scanner, Subject::chunk(text, is_last), walk));
        if let Some(Some(hit)) = resumed
            && hit.tag != 0
        {
            let rest = Portion::new(&text[..hit.end], 0, true);
            writer.portion(hit.tag, hit.value, rest, &mut self.underway)?;
            settled = hit.end;
        }
        if !matches!(resumed, Some(None)) {
            settled = rewrite(scanner, text, is_last, settled, &mut scan, writer)?;
        }

        if let Some(mut walk) = scan.waiting {
            // A match that only one rule can win need not be kept, however long it grows.
            if walk.best.tag & SETTLED != 0 {
                let so_far = Portion::new(&text[settled..walk.best.end], settled, false);
                writer.portion(walk.best.tag, 0, so_far, &mut self.underway)?;
                settled = walk.best.end;
            }
            walk.place.at -= settled;
            walk.best.end -= settled;
            self.waiting = Some(walk);
        }
        self.blocker = scan.blocker.map(|mut blocker| {
            let (Blocker::Run(Place { at, .. }) | Blocker::Key { at, .. }) = &mut blocker;
            *at -= settled;
            blocker
        });
        if let Some(left) = &tables.left {
            self.left = (tables.automata).left_state(left, text, settled, &mut scan.left);
        }
        Ok(settled)
    }
}

impl Blocker {
    /// Reads on to the end of `text`, unless it is decided before that.
    fn go_on(self, scanner: &impl Scanner, text: &[u8]) -> Option<Self> {
        match self {
            Self::Run(mut place) => {
                let automata = &scanner.tables().automata;
                while place.state > HOLDS {
                    let Some(next) = automata.step(text, place) else {
                        return (!automata.is_last(place.state)).then_some(Self::Run(place));
                    };
                    place = next;
                }
                None
            }
            Self::Key {
                dictionary,
                mut cursor,
                mut at,
            } => {
                let keys = &scanner.dictionaries()[dictionary];
                while at < text.len() {
                    (cursor, at) = keys.walker.step_in(keys.case, cursor, text, at)?;
                }
                Some(Self::Key {
                    dictionary,
                    cursor,
                    at,
                })
            }
        }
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
