//! Machines of several passes. A stage is one pass, or the two passes of a bimachine.

use alloc::vec::Vec;
use core::mem;

use super::buffer::Space;
use super::cursor::{Cursor, Halt, Input};
use super::machine::{Lookahead, Machine};
use super::pass;
use super::sink::Sink;

/// Long inputs go through all the stages in pieces of this size, which stay in the cache.
pub const PIECE: usize = 64 * 1024;

/// Buffers that can be used again for the next line or chunk.
#[derive(Debug, Default)]
pub struct Scratch {
    between_stages: [Space; 2],
    labelling: Labelling,
}

#[derive(Debug, Default)]
struct Labelling {
    /// The text backwards, and then, for wide labels, with each byte repeated to their width.
    text: Space,
    labels: Space,
}

/// How far a stage has come in a stream.
#[derive(Clone, Debug, Default)]
pub struct Progress {
    state: Option<u32>,
    symbols_read: usize,
    /// A bimachine's input since the last barrier.
    pending: Vec<u8>,
    scanner: crate::scanner::Progress,
}

/// Runs every stage over a whole input.
pub fn whole<M: Machine, S: Sink>(
    machine: &M,
    input: &[u8],
    scratch: &mut Scratch,
    sink: &mut S,
) -> Result<(), Halt> {
    let mut progress = Vec::new();
    let mut rest = input;
    while let Some((piece, behind)) = rest.split_at_checked(PIECE) {
        chunk(machine, piece, false, &mut progress, scratch, sink)?;
        rest = behind;
    }
    chunk(machine, rest, true, &mut progress, scratch, sink)
}

/// Runs every stage over a chunk. `progress` is empty at first.
pub fn chunk<M: Machine, S: Sink>(
    machine: &M,
    input: &[u8],
    is_last: bool,
    progress: &mut Vec<Progress>,
    scratch: &mut Scratch,
    sink: &mut S,
) -> Result<(), Halt> {
    let passes = machine.passes();
    if !is_last {
        progress.resize_with(passes.len(), Progress::default);
    }
    let [mut read, mut written] = scratch.between_stages.each_mut();
    let mut index = 0;
    loop {
        let mut fresh = Progress::default();
        let stage = Stage {
            machine,
            index,
            is_last,
            progress: progress.get_mut(index).unwrap_or(&mut fresh),
            labelling: &mut scratch.labelling,
        };
        let text = if index == 0 { input } else { &*read.text() };
        index += 1 + usize::from(passes[index].lookahead.is_some());
        if index == passes.len() {
            return stage.run(text, sink);
        }
        written.fill(|sink| stage.run(text, sink))?;
        mem::swap(&mut read, &mut written);
    }
}

struct Stage<'a, M> {
    machine: &'a M,
    /// The stage's first pass.
    index: usize,
    is_last: bool,
    progress: &'a mut Progress,
    labelling: &'a mut Labelling,
}

impl<M: Machine> Stage<'_, M> {
    #[inline]
    fn run<S: Sink>(mut self, text: &[u8], sink: &mut S) -> Result<(), Halt> {
        if self.machine.scans(self.index) {
            let stream = Some((&mut self.progress.scanner, self.is_last));
            return (self.machine).scan(self.index, crate::scanner::Job { text, stream }, sink);
        }
        let Some(lookahead) = &self.machine.passes()[self.index].lookahead else {
            let input = Input::new(text);
            return self
                .progress
                .advance(self.machine, self.index, input, self.is_last, sink);
        };
        if self.is_last && self.progress.pending.is_empty() {
            return self.bimachine(lookahead, text, sink);
        }
        let mut pending = mem::take(&mut self.progress.pending);
        let held = pending.len();
        pending.extend_from_slice(text);
        if self.is_last {
            return self.bimachine(lookahead, &pending, sink);
        }
        if let Some(barrier) = text
            .iter()
            .rposition(|&byte| lookahead.barriers.contains(byte))
        {
            self.bimachine(lookahead, &pending[..=held + barrier], sink)?;
            pending.drain(..held + barrier);
        }
        self.progress.pending = pending;
        Ok(())
    }

    /// Unless the input ends here, `text` ends with a barrier, which is looked at but not read.
    #[inline]
    fn bimachine<S: Sink>(
        &mut self,
        lookahead: &Lookahead,
        text: &[u8],
        sink: &mut S,
    ) -> Result<(), Halt> {
        let Labelling { text: copy, labels } = &mut *self.labelling;
        copy.fill(|sink| sink.write(text));
        reverse(copy.text());
        labels.fill(|sink| pass::whole(self.machine, self.index, Input::new(copy.text()), sink))?;
        reverse(labels.text());

        let width = usize::from(lookahead.label_width);
        let mut text = &text[..text.len() - usize::from(!self.is_last)];
        if width > 1 {
            // A label is a `u32`, so four copies are enough.
            copy.fill(|sink| {
                text.iter()
                    .for_each(|&byte| sink.write_block(&[byte; 4], width, None))
            });
            text = copy.text();
        }
        let input = Input {
            symbols: &labels.text()[..text.len()],
            ..Input::new(text)
        };
        self.progress
            .advance(self.machine, self.index + 1, input, self.is_last, sink)
    }
}

/// A word at a time, since baseline x86-64 has no vector shuffle of bytes.
#[inline]
pub fn reverse(mut bytes: &mut [u8]) {
    let swapped = |word: [u8; 8]| u64::from_le_bytes(word).to_be_bytes();
    while bytes.len() >= 16
        && let Some((front, rest)) = mem::take(&mut bytes).split_first_chunk_mut()
        && let Some((middle, back)) = rest.split_last_chunk_mut()
    {
        (*front, *back) = (swapped(*back), swapped(*front));
        bytes = middle;
    }
    bytes.reverse();
}

impl Progress {
    /// Runs one pass over the next chunk.
    #[inline]
    pub fn advance<M: Machine, S: Sink>(
        &mut self,
        machine: &M,
        index: usize,
        mut input: Input<'_>,
        is_last: bool,
        sink: &mut S,
    ) -> Result<(), Halt> {
        if is_last && self.state.is_none() {
            return pass::whole(machine, index, input, sink);
        }
        input.origin = self.symbols_read;
        self.symbols_read = self.symbols_read.wrapping_add(input.symbols.len());
        Cursor::over(input, sink, |cursor| {
            pass::chunk(machine, index, &mut self.state, is_last, cursor)
        })
    }
}
