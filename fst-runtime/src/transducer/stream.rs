//! Input that arrives in chunks.

use alloc::vec::Vec;
use core::fmt;
use core::ops::ControlFlow;

use super::actions::{Offsets, listening};
use super::cursor::{Halt, Input, Listener};
use super::domain::Tracker;
use super::machine::{Actions, Machine};
use super::stages::{self, PIECE, Progress, Scratch};
use super::{Rejected, Transducer};

/// One run of a [`Transducer`] over input that arrives in chunks.
///
/// The output is the same wherever the chunks are cut, even inside a character. A one-pass machine
/// keeps only its state between chunks. A bimachine keeps the input whose output may still depend
/// on what follows.
#[must_use = "the output is not complete until `finish` is called"]
pub struct Stream<'a, M> {
    transducer: &'a Transducer<M>,
    only_pass: Progress,
    stages: Vec<Progress>,
    scratch: Scratch,
    tracker: Option<Tracker<'a>>,
    read: usize,
    written: usize,
    failure: Option<Rejected>,
}

impl<M: Machine> Transducer<M> {
    /// Starts a run over input that arrives in chunks.
    pub fn stream(&self) -> Stream<'_, M> {
        Stream {
            transducer: self,
            only_pass: Progress::default(),
            stages: Vec::new(),
            scratch: Scratch::default(),
            tracker: self.machine.domain().map(Tracker::new),
            read: 0,
            written: 0,
            failure: None,
        }
    }

    /// Transduces everything in `reader` to `writer`, and returns the number of bytes written.
    ///
    /// Neither needs a buffer of its own. `writer` is not flushed.
    ///
    /// # Errors
    ///
    /// If reading or writing fails, or with [`InvalidData`](std::io::ErrorKind::InvalidData) around
    /// a [`Rejected`] if the grammar does not accept the input. Some output may have been written.
    #[cfg(feature = "std")]
    pub fn copy(
        &self,
        mut reader: impl std::io::Read,
        mut writer: impl std::io::Write,
    ) -> std::io::Result<u64> {
        let mut stream = self.stream();
        let (mut chunk, mut output, mut total) = (alloc::vec![0; PIECE], Vec::new(), 0);
        loop {
            let len = match reader.read(&mut chunk) {
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => continue,
                read => read?,
            };
            output.clear();
            let result = stream.run(&chunk[..len], len == 0, &mut output, None);
            writer.write_all(&output)?;
            result?;
            total += output.len() as u64;
            if len == 0 {
                return Ok(total);
            }
        }
    }
}

impl<M: Machine> Stream<'_, M> {
    /// Reads `chunk`, and appends the output that is settled so far to `output`.
    ///
    /// # Errors
    ///
    /// As soon as no accepted input starts with what has been fed. The offset counts from the start
    /// of the stream, and `output` keeps what was settled before it. Every later call fails alike.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>, output: &mut Vec<u8>) -> Result<(), Rejected> {
        self.run(chunk.as_ref(), false, output, None)
    }

    /// Ends the input, and appends the rest of the output to `output`.
    ///
    /// # Errors
    ///
    /// If the grammar does not accept what has been fed.
    pub fn finish(mut self, output: &mut Vec<u8>) -> Result<(), Rejected> {
        self.run(&[], true, output, None)
    }

    fn run(
        &mut self,
        chunk: &[u8],
        is_last: bool,
        output: &mut Vec<u8>,
        listener: Listener<'_>,
    ) -> Result<(), Rejected> {
        if let Some(failure) = self.failure {
            return Err(failure);
        }
        let before = output.len();
        let result = if self.transducer.is_one_pass() {
            let (machine, input) = (&self.transducer.machine, Input::new(chunk, listener));
            self.only_pass.advance(machine, 0, input, is_last, output)
        } else {
            self.run_stages(chunk, is_last, output, listener)
        };
        self.written = self.written.wrapping_add(output.len() - before);
        self.failure = result.err().map(|halt| Rejected::at(halt.offset));
        self.failure.map_or(Ok(()), Err)
    }

    fn run_stages(
        &mut self,
        chunk: &[u8],
        is_last: bool,
        output: &mut Vec<u8>,
        listener: Listener<'_>,
    ) -> Result<(), Halt> {
        let tracker = self.tracker.as_mut();
        let viable = tracker.map_or(chunk.len(), |tracker| tracker.advance(chunk));
        self.read = self.read.wrapping_add(viable);
        let halt = Halt { offset: self.read };
        let machine = &self.transducer.machine;
        let (progress, scratch) = (&mut self.stages, &mut self.scratch);
        let mut run = |piece, is_last| {
            stages::chunk(machine, piece, is_last, progress, scratch, output, listener)
                .or(Err(halt))
        };
        for piece in chunk[..viable].chunks(PIECE) {
            run(piece, false)?;
        }
        match (viable < chunk.len(), is_last) {
            (true, _) => Err(halt),
            (false, true) => run(&[], true),
            (false, false) => Ok(()),
        }
    }
}

impl<M: Actions> Stream<'_, M> {
    /// Like [`feed`](Self::feed), and calls `on_action` for each action that is settled so far.
    ///
    /// Offsets count from the start of the stream. If `on_action` breaks, the stream ends there.
    ///
    /// # Errors
    ///
    /// As for `feed`, and if an action has ended the stream before.
    pub fn feed_with<B>(
        &mut self,
        chunk: impl AsRef<[u8]>,
        output: &mut Vec<u8>,
        on_action: impl FnMut(&'static M::Action, Offsets) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Rejected> {
        self.run_with(chunk.as_ref(), false, output, on_action)
    }

    /// Like [`finish`](Self::finish), and calls `on_action` for each remaining action.
    ///
    /// # Errors
    ///
    /// As for `finish`, and if an action has ended the stream before.
    pub fn finish_with<B>(
        mut self,
        output: &mut Vec<u8>,
        on_action: impl FnMut(&'static M::Action, Offsets) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Rejected> {
        self.run_with(&[], true, output, on_action)
    }

    fn run_with<B>(
        &mut self,
        chunk: &[u8],
        is_last: bool,
        output: &mut Vec<u8>,
        on_action: impl FnMut(&'static M::Action, Offsets) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Rejected> {
        let (machine, shift) = (
            &self.transducer.machine,
            self.written.wrapping_sub(output.len()),
        );
        let run = |listener: Listener<'_>| self.run(chunk, is_last, output, listener);
        match listening(machine, shift, on_action, run) {
            (None, result) => result.map(ControlFlow::Continue),
            (Some((value, offsets)), _) => {
                self.failure = Some(Rejected::stopped(offsets.input));
                Ok(ControlFlow::Break(value))
            }
        }
    }
}

impl<M> fmt::Debug for Stream<'_, M> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Stream")
            .field("written", &self.written)
            .field("failure", &self.failure)
            .finish_non_exhaustive()
    }
}
