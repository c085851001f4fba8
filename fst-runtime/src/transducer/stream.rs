//! Input that arrives in chunks.

use alloc::vec::Vec;
use core::fmt;
use core::ops::ControlFlow;

use super::actions::{Call, Offsets, Reporting};
use super::cursor::{Halt, Outcome};
use super::domain::Tracker;
use super::engine::Engine;
use super::machine::Machine;
use super::sink::Sink;
use super::tree::{Chunk, Node, PIECE, Progress};
use super::{Rejected, Transducer};

/// One run of a [`Transducer`] over input that arrives in chunks.
///
/// The output is the same wherever the chunks are cut, even inside a character. A one-pass machine
/// keeps only its state between chunks. A bimachine keeps the input whose output may still depend
/// on what follows.
///
/// ```
/// fst_macros::transducer! {
///     static SPELL: Transducer = replace { "ph" => "f" };
/// }
/// let (mut stream, mut output) = (SPELL.stream(), Vec::new());
/// stream.feed("grap", &mut output)?;
/// stream.feed("h", &mut output)?;
/// stream.finish(&mut output)?;
/// assert_eq!(output, b"graf");
/// # Ok::<(), fst_runtime::Rejected>(())
/// ```
#[must_use = "the output is not complete until `finish` is called"]
pub struct Stream<'a, M> {
    machine: &'a M,
    run: Run,
}

/// What a stream remembers between chunks.
#[derive(Debug, Default)]
pub struct Run {
    progress: Progress,
    tracker: Tracker,
    read: usize,
    pub(super) written: usize,
    /// Whether the input ends with the next chunk.
    is_last: bool,
    failure: Option<Rejected>,
}

impl<M: Engine> Transducer<M> {
    /// Starts a run over input that arrives in chunks. See [`Stream`].
    pub fn stream(&self) -> Stream<'_, M> {
        Stream {
            machine: &self.machine,
            run: Run::default(),
        }
    }

    /// Transduces everything in `reader` to `writer`, and returns the number of bytes written.
    ///
    /// Neither needs a buffer of its own. `writer` is not flushed.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static UNIX: Transducer = replace { "\r\n" => "\n" };
    /// }
    /// let mut file = Vec::new();
    /// assert_eq!(UNIX.copy(&b"one\r\ntwo\r\n"[..], &mut file)?, 8);
    /// # Ok::<(), std::io::Error>(())
    /// ```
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
            stream.run.is_last = len == 0;
            let result = stream.feed(&chunk[..len], &mut output);
            writer.write_all(&output)?;
            result?;
            total += output.len() as u64;
            if len == 0 {
                return Ok(total);
            }
        }
    }
}

impl<M: Engine> Stream<'_, M> {
    /// Reads `chunk`, and appends the output that is settled so far to `output`.
    ///
    /// # Errors
    ///
    /// As soon as no accepted input starts with what has been fed. The offset counts from the start
    /// of the stream, and `output` keeps what was settled before it. Every later call fails alike.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>, output: &mut Vec<u8>) -> Result<(), Rejected> {
        self.machine.feed(&mut self.run, chunk.as_ref(), output)
    }

    /// Ends the input, and appends the rest of the output to `output`.
    ///
    /// # Errors
    ///
    /// If the grammar does not accept what has been fed.
    pub fn finish(mut self, output: &mut Vec<u8>) -> Result<(), Rejected> {
        self.run.is_last = true;
        self.feed([], output)
    }
}

impl Run {
    pub(super) fn feed<M: Machine, S: Sink>(
        &mut self,
        machine: &M,
        chunk: &[u8],
        sink: &mut S,
    ) -> Result<(), Rejected> {
        if let Some(failure) = self.failure {
            return Err(failure);
        }
        // If an action's closure panics, the state is lost, and this is what later calls get.
        self.failure = Some(Rejected::stopped(self.read));
        let before = sink.written();
        let result = if machine.root().one_pass().is_some() {
            self.read = self.read.wrapping_add(chunk.len());
            let (text, is_last) = (chunk, self.is_last);
            (machine.root()).feed(&mut self.progress, Chunk { text, is_last }, sink)
        } else {
            self.feed_tree(machine, chunk, sink)
        };
        self.written = self.written.wrapping_add(sink.written() - before);
        self.failure = result.err().map(|halt| Rejected::at(halt.offset));
        self.failure.map_or(Ok(()), Err)
    }

    /// A tree cannot tell where the input went wrong, so the domain is followed beside it.
    fn feed_tree<M: Machine, S: Sink>(
        &mut self,
        machine: &M,
        chunk: &[u8],
        sink: &mut S,
    ) -> Outcome {
        let domain = machine.domain();
        let viable = domain.map_or(chunk.len(), |domain| self.tracker.advance(domain, chunk));
        self.read = self.read.wrapping_add(viable);
        let halt = Halt { offset: self.read };
        let (root, progress) = (machine.root(), &mut self.progress);
        let mut run = |text, is_last| {
            root.feed(progress, Chunk { text, is_last }, sink)
                .or(Err(halt))
        };
        for piece in chunk[..viable].chunks(PIECE) {
            run(piece, false)?;
        }
        match (viable < chunk.len(), self.is_last) {
            (true, _) => Err(halt),
            (false, true) => run(&[], true),
            (false, false) => Ok(()),
        }
    }
}

impl<M: Reporting> Stream<'_, M> {
    /// Like [`feed`](Self::feed), and calls `on_action` for each action that is settled so far.
    ///
    /// Offsets count from the start of the stream. If `on_action` breaks or panics, the stream ends
    /// there.
    ///
    /// ```
    /// use std::ops::ControlFlow::Break;
    ///
    /// fst_macros::transducer! {
    ///     static FIND: Transducer<()> = replace { @(()) "needle" };
    /// }
    /// let (mut stream, mut output) = (FIND.stream(), Vec::new());
    /// assert!(stream.feed_with("hay, nee", &mut output, |(), at| Break(at.input))?.is_continue());
    /// assert_eq!(stream.feed_with("dle!", &mut output, |(), at| Break(at.input))?, Break(5));
    /// # Ok::<(), fst_runtime::Rejected>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for `feed`, and if an action has ended the stream before.
    pub fn feed_with<B>(
        &mut self,
        chunk: impl AsRef<[u8]>,
        output: &mut Vec<u8>,
        on_action: impl FnMut(&'static M::Reported, Offsets) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Rejected> {
        let (input, run) = (chunk.as_ref(), Some(&mut self.run));
        match Call::make(Call { input, output, run }, self.machine, on_action) {
            (None, result) => result.map(ControlFlow::Continue),
            (Some((value, offsets)), _) => {
                self.run.failure = Some(Rejected::stopped(offsets.input));
                Ok(ControlFlow::Break(value))
            }
        }
    }

    /// Like [`finish`](Self::finish), and calls `on_action` for each remaining action.
    ///
    /// # Errors
    ///
    /// As for `finish`, and if an action has ended the stream before.
    pub fn finish_with<B>(
        mut self,
        output: &mut Vec<u8>,
        on_action: impl FnMut(&'static M::Reported, Offsets) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Rejected> {
        self.run.is_last = true;
        self.feed_with([], output, on_action)
    }
}

impl<M> fmt::Debug for Stream<'_, M> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Stream")
            .field("written", &self.run.written)
            .field("failure", &self.run.failure)
            .finish_non_exhaustive()
    }
}
