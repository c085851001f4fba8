//! A pass from right to left that labels each byte, and one from left to right that reads the
//! labels and writes.

use super::Node;
use crate::transducer::cursor::Outcome;
use crate::transducer::machine::Automaton;
use crate::transducer::sink::Sink;
#[cfg(feature = "alloc")]
use {
    super::{Chunk, PIECE, PassProgress, Progress, in_pieces, reversal::reverse},
    crate::transducer::buffer::{Scratch, Space},
    crate::transducer::{cursor::Input, machine::Lookahead, pass},
};

/// The labeller and the writer.
#[derive(Clone, Copy, Debug)]
pub struct Bimachine<L, W>(pub L, pub W);

impl<L: Automaton, W: Automaton> Node for Bimachine<L, W> {
    type Passes = ();

    #[cfg(not(feature = "alloc"))]
    fn run<S: Sink>(self, _: &[u8], _: &mut S) -> Outcome {
        super::needs_alloc::<Self>()
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn run<S: Sink>(self, text: &[u8], sink: &mut S) -> Outcome {
        if text.len() > PIECE {
            return in_pieces(self, text, sink);
        }
        let mut scratch = [Space::default(), Space::default()];
        let (is_last, writer) = (true, &mut PassProgress::default());
        self.label_and_write(Chunk { text, is_last }, &mut scratch, writer, sink)
    }

    #[cfg(feature = "alloc")]
    fn feed<S: Sink>(self, progress: &mut Progress, chunk: Chunk<'_>, sink: &mut S) -> Outcome {
        let Progress {
            pass: writer,
            pending,
            scratch,
            ..
        } = progress;
        let (held, barriers) = (pending.len(), &self.lookahead().barriers);
        pending.extend_from_slice(chunk.text);
        if chunk.is_last {
            let text = pending;
            return self.label_and_write(Chunk { text, ..chunk }, scratch, writer, sink);
        }
        if let Some(barrier) = chunk.text.iter().rposition(|&byte| barriers.contains(byte)) {
            let text = &pending[..=held + barrier];
            self.label_and_write(Chunk { text, ..chunk }, scratch, writer, sink)?;
            pending.drain(..held + barrier);
        }
        Ok(())
    }
}

#[cfg(feature = "alloc")]
impl<L: Automaton, W: Automaton> Bimachine<L, W> {
    #[inline]
    fn lookahead(&self) -> &Lookahead {
        let lookahead = self.0.pass().lookahead.as_ref();
        lookahead.expect("a labeller describes its labels")
    }

    /// Unless the input ends here, the text ends with a barrier, which is looked at but not read.
    #[inline]
    fn label_and_write<S: Sink>(
        self,
        Chunk { text, is_last }: Chunk<'_>,
        [copy, labels]: &mut [impl Scratch; 2],
        writer: &mut PassProgress,
        sink: &mut S,
    ) -> Outcome {
        copy.fill(|sink| sink.write(text));
        reverse(copy.text());
        labels.fill(|sink| pass::whole(&self.0, Input::new(copy.text()), sink))?;
        reverse(labels.text());
        let width = usize::from(self.lookahead().label_width);
        let mut text = &text[..text.len() - usize::from(!is_last)];
        if width > 1 {
            // The writer copies a byte for each symbol, so each byte is repeated to the width of its
            // label. That is a `u32`, so four copies are enough.
            copy.fill(|sink| {
                text.iter()
                    .for_each(|&byte| sink.write_block(&[byte; 4], width, None));
            });
            text = copy.text();
        }
        let input = Input {
            symbols: &labels.text()[..text.len()],
            ..Input::new(text)
        };
        sink.set_symbols_per_byte(width);
        let outcome = writer.advance(&self.1, input, is_last, sink);
        sink.set_symbols_per_byte(1);
        outcome
    }
}
