//! One part on the output of another.

use super::{Chunk, Node};
use crate::transducer::cursor::Outcome;
use crate::transducer::relay::{ROOM, Relay};
use crate::transducer::sink::Sink;
#[cfg(feature = "alloc")]
use {
    super::{PIECE, Progress, in_pieces},
    crate::transducer::buffer::{Scratch, Space},
};

#[derive(Clone, Copy, Debug)]
pub struct Pipeline<A, B>(pub A, pub B);

impl<A: Node, B: Node> Node for Pipeline<A, B> {
    const IS_PASSES: bool = A::IS_PASSES && B::IS_PASSES;

    type Passes = (A::Passes, B::Passes);

    #[inline]
    fn run<S: Sink>(self, text: &[u8], sink: &mut S) -> Outcome {
        // A caller whose own output needs no allocator may have none to spare.
        if const { Self::IS_PASSES && !S::GROWS } {
            let is_last = true;
            self.push(&mut Default::default(), Chunk { text, is_last }, sink)
        } else {
            self.through_buffer(text, sink)
        }
    }

    #[cfg(feature = "alloc")]
    fn feed<S: Sink>(self, progress: &mut Progress, chunk: Chunk<'_>, sink: &mut S) -> Outcome {
        let [first, second] = &mut **progress.parts.get_or_insert_default();
        let between = &mut progress.scratch[0];
        Scratch::fill(between, |sink| self.0.feed(first, chunk, sink))?;
        let text = between;
        self.1.feed(second, Chunk { text, ..chunk }, sink)
    }

    /// The text between the parts goes through a little room on the stack.
    #[inline]
    fn push<S: Sink>(self, passes: &mut Self::Passes, chunk: Chunk<'_>, sink: &mut S) -> Outcome {
        let ((first, second), mut outcome) = (passes, Ok(()));
        let mut hand_on = |text: &[u8]| {
            let is_last = false;
            outcome = outcome.and_then(|()| self.1.push(second, Chunk { text, is_last }, sink));
            0
        };
        let mut room = [0; ROOM];
        let mut relay = Relay::new(&mut room, &mut hand_on);
        self.0.push(first, chunk, &mut relay)?;
        let len = relay.written();
        outcome?;
        let text = &room[..len];
        self.1.push(second, Chunk { text, ..chunk }, sink)
    }

    #[inline]
    fn keeps(self, text: &[u8]) -> bool {
        self.0.keeps(text) && self.1.keeps(text)
    }
}

impl<A: Node, B: Node> Pipeline<A, B> {
    #[cfg(feature = "alloc")]
    #[inline]
    fn through_buffer<S: Sink>(self, text: &[u8], sink: &mut S) -> Outcome {
        if text.len() > PIECE {
            return in_pieces(self, text, sink);
        }
        let mut between = Space::default();
        between.fill(|sink| self.0.run(text, sink))?;
        self.1.run(between.text(), sink)
    }

    #[cfg(not(feature = "alloc"))]
    fn through_buffer<S: Sink>(self, _: &[u8], _: &mut S) -> Outcome {
        super::needs_alloc::<Self>()
    }
}
