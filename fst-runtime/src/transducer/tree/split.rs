//! A text that is cut into pieces, each for its own part.

#[cfg(feature = "alloc")]
use super::{Chunk, Progress};
use super::{Node, Parts};
use crate::scanner::__support::{Outputs, outputs::FIRST_TAG};
use crate::scanner::Writer;
use crate::transducer::cursor::Outcome;
use crate::transducer::sink::Sink;

/// It does to its whole input what a rule of a scanner does to its match, and has the same tables.
#[derive(Clone, Copy, Debug)]
pub struct Split<T, P>(pub T, pub P);

pub trait SplitTables: Copy {
    /// They have one rule.
    fn outputs(&self) -> &Outputs<'_>;
}

impl SplitTables for &Outputs<'_> {
    #[inline]
    fn outputs(&self) -> &Outputs<'_> {
        self
    }
}

impl<T: SplitTables, P: Parts> Node for Split<T, P> {
    type Passes = ();

    #[inline]
    fn run<S: Sink>(self, text: &[u8], sink: &mut S) -> Outcome {
        Writer::new(self.0.outputs(), self.1, sink).whole(FIRST_TAG, 0, text, 0)
    }

    #[cfg(feature = "alloc")]
    fn feed<S: Sink>(self, progress: &mut Progress, chunk: Chunk<'_>, sink: &mut S) -> Outcome {
        let writer = &mut Writer::new(self.0.outputs(), self.1, sink);
        let progress = progress.rules.get_or_insert_default();
        progress.feed_split(chunk, writer)
    }
}
