//! Nodes that ask their parts whether they accept an input.

use super::Node;
use crate::transducer::cursor::Outcome;
use crate::transducer::sink::{Discard, Sink};
#[cfg(feature = "alloc")]
use {
    super::{Chunk, Progress, hold_back},
    crate::transducer::buffer::{Scratch, Space},
};

/// The first part that accepts.
#[derive(Clone, Copy, Debug)]
pub struct Fallback<A, B>(pub A, pub B);

impl<A: Node, B: Node> Node for Fallback<A, B> {
    type Passes = ();

    #[inline]
    fn run<S: Sink>(self, text: &[u8], sink: &mut S) -> Outcome {
        if const { S::REWINDS } {
            let before = sink.written();
            if self.0.run(text, sink).is_ok() {
                return Ok(());
            }
            sink.rewind(before);
        } else if self.0.run(text, &mut Discard).is_ok() {
            return self.0.run(text, sink);
        }
        self.1.run(text, sink)
    }

    /// The input is held back while both parts can still accept it, and they only look at it. Once
    /// one is left, that starts again and writes.
    #[cfg(feature = "alloc")]
    fn feed<S: Sink>(self, progress: &mut Progress, chunk: Chunk<'_>, sink: &mut S) -> Outcome {
        let (held, mut text);
        let [first, second] = &mut **progress.parts.get_or_insert_default();
        text = chunk.text;
        if progress.has_rejected == [false; 2] {
            progress.pending.extend_from_slice(text);
            if chunk.is_last {
                return self.run(&progress.pending, sink);
            }
            progress.has_rejected = [
                self.0.feed(first, chunk, &mut Discard).is_err(),
                self.1.feed(second, chunk, &mut Discard).is_err(),
            ];
            if progress.has_rejected == [false; 2] {
                return Ok(());
            }
            (*first, *second) = Default::default();
            held = core::mem::take(&mut progress.pending);
            text = &held;
        }
        match progress.has_rejected {
            [false, _] => self.0.feed(first, Chunk { text, ..chunk }, sink),
            [true, _] => self.1.feed(second, Chunk { text, ..chunk }, sink),
        }
    }
}

/// Copies the inputs that its part accepts.
#[derive(Clone, Copy, Debug)]
pub struct Inputs<A>(pub A);

impl<A: Node> Node for Inputs<A> {
    type Passes = ();

    #[inline]
    fn run<S: Sink>(self, text: &[u8], sink: &mut S) -> Outcome {
        self.0.run(text, &mut Discard).map(|()| sink.write(text))
    }

    #[cfg(feature = "alloc")]
    fn feed<S: Sink>(self, progress: &mut Progress, chunk: Chunk<'_>, sink: &mut S) -> Outcome {
        self.0
            .feed(progress, chunk, &mut Discard)
            .map(|()| sink.write(chunk.text))
    }
}

/// The shorter of the two parts' outputs, and then the lower.
#[derive(Clone, Copy, Debug)]
pub struct Shortest<A, B>(pub A, pub B);

impl<A: Node, B: Node> Node for Shortest<A, B> {
    type Passes = ();

    #[cfg(not(feature = "alloc"))]
    fn run<S: Sink>(self, _: &[u8], _: &mut S) -> Outcome {
        super::needs_alloc::<Self>()
    }

    #[cfg(feature = "alloc")]
    fn run<S: Sink>(self, text: &[u8], sink: &mut S) -> Outcome {
        let (mut first, mut second) = (Space::default(), Space::default());
        let outcomes = (
            first.fill(|sink| self.0.run(text, sink)),
            second.fill(|sink| self.1.run(text, sink)),
        );
        let (first, second) = (first.text(), second.text());
        sink.write(match outcomes {
            (Err(_), Err(halt)) => return Err(halt),
            (Ok(()), Ok(())) if (second.len(), &second) < (first.len(), &first) => second,
            (Ok(()), _) => first,
            (Err(_), Ok(())) => second,
        });
        Ok(())
    }

    #[cfg(feature = "alloc")]
    fn feed<S: Sink>(self, progress: &mut Progress, chunk: Chunk<'_>, sink: &mut S) -> Outcome {
        hold_back(self, progress, chunk, sink)
    }
}
