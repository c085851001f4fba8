//! One automaton, from left to right.

#[cfg(feature = "alloc")]
use super::Progress;
use super::{Chunk, Node};
use crate::transducer::cursor::{Cursor, Input, Outcome};
use crate::transducer::machine::Automaton;
use crate::transducer::pass;
use crate::transducer::sink::Sink;

#[derive(Clone, Copy, Debug)]
pub struct OnePass<A>(pub A);

/// How far a pass has come in a stream.
#[derive(Clone, Copy, Debug, Default)]
pub struct PassProgress {
    /// `None` before the first chunk.
    state: Option<u32>,
    symbols_read: usize,
}

impl PassProgress {
    /// Runs the pass over the next chunk.
    #[inline]
    pub(super) fn advance<S: Sink>(
        &mut self,
        automaton: &impl Automaton,
        mut input: Input<'_>,
        is_last: bool,
        sink: &mut S,
    ) -> Outcome {
        if is_last && self.state.is_none() {
            return pass::whole(automaton, input, sink);
        }
        input.origin = self.symbols_read;
        self.symbols_read = self.symbols_read.wrapping_add(input.symbols.len());
        Cursor::over(input, sink, |cursor| {
            pass::chunk(automaton, &mut self.state, is_last, cursor)
        })
    }
}

impl<A: Automaton> Node for OnePass<A> {
    const MAY_BE_ONE_PASS: bool = true;
    const IS_PASSES: bool = true;

    type Passes = PassProgress;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Sink>(self, text: &[u8], sink: &mut S) -> Outcome {
        pass::whole(&self.0, Input::new(text), sink)
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn feed<S: Sink>(self, progress: &mut Progress, chunk: Chunk<'_>, sink: &mut S) -> Outcome {
        self.push(&mut progress.pass, chunk, sink)
    }

    #[inline]
    fn push<S: Sink>(self, progress: &mut PassProgress, chunk: Chunk<'_>, sink: &mut S) -> Outcome {
        progress.advance(&self.0, Input::new(chunk.text), chunk.is_last, sink)
    }

    #[inline]
    fn one_pass(self) -> Option<impl Automaton> {
        Some(self.0)
    }

    #[inline]
    fn keeps(self, text: &[u8]) -> bool {
        matches!(&self.0.pass().bulk, Some(bulk) if bulk.keeps(text))
    }
}
