//! The nodes that a scanner or a split hands pieces of its input to, by number.

use super::Node;
#[cfg(feature = "alloc")]
use super::{Chunk, Progress};
use crate::transducer::cursor::Outcome;
use crate::transducer::sink::Sink;

/// No node is `()`, one is `(node,)`, and more are a pair of such lists.
pub trait Parts: Copy {
    const COUNT: u32;

    fn run<S: Sink>(self, part: u32, text: &[u8], sink: &mut S) -> Outcome;

    #[cfg(feature = "alloc")]
    fn feed<S: Sink>(self, part: u32, at: &mut Progress, chunk: Chunk<'_>, sink: &mut S)
    -> Outcome;
}

impl Parts for () {
    const COUNT: u32 = 0;

    #[inline]
    fn run<S: Sink>(self, _: u32, _: &[u8], _: &mut S) -> Outcome {
        Ok(())
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn feed<S: Sink>(self, _: u32, _: &mut Progress, _: Chunk<'_>, _: &mut S) -> Outcome {
        Ok(())
    }
}

impl<N: Node> Parts for (N,) {
    const COUNT: u32 = 1;

    // A part is run from several places, and each would get a copy of its loops.
    #[inline(never)]
    fn run<S: Sink>(self, _: u32, text: &[u8], sink: &mut S) -> Outcome {
        self.0.run(text, sink)
    }

    #[cfg(feature = "alloc")]
    #[inline(never)]
    fn feed<S: Sink>(self, _: u32, at: &mut Progress, chunk: Chunk<'_>, sink: &mut S) -> Outcome {
        self.0.feed(at, chunk, sink)
    }
}

impl<A: Parts, B: Parts> Parts for (A, B) {
    const COUNT: u32 = A::COUNT + B::COUNT;

    #[inline]
    fn run<S: Sink>(self, part: u32, text: &[u8], sink: &mut S) -> Outcome {
        match part.checked_sub(A::COUNT) {
            None => self.0.run(part, text, sink),
            Some(part) => self.1.run(part, text, sink),
        }
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn feed<S: Sink>(
        self,
        part: u32,
        at: &mut Progress,
        chunk: Chunk<'_>,
        sink: &mut S,
    ) -> Outcome {
        match part.checked_sub(A::COUNT) {
            None => self.0.feed(part, at, chunk, sink),
            Some(part) => self.1.feed(part, at, chunk, sink),
        }
    }
}
