//! A place in the input and the output: what tables and generated code work on.
//!
//! Small functions here are inlined by force only in optimised builds. Unoptimised, each inlined
//! copy would take its own stack slots.

use core::mem;

use super::sink::Sink;
use super::skip;
use crate::vector::{ByteSet, WIDEST};

/// The input was rejected, or an action stopped the run.
#[derive(Clone, Copy, Debug)]
pub struct Halt {
    /// The symbols read until then, in this chunk and those before it.
    pub offset: usize,
}

/// The end of a run.
pub type Outcome = Result<(), Halt>;

/// How a state's code ends.
#[derive(Clone, Copy, Debug)]
pub enum Next {
    /// On to this state.
    Go(u32),
    /// The chunk ended in this state.
    Pause(u32),
    /// The next symbol is rejected, or an action stopped the run.
    Halt,
}

/// A chunk of a pass's input.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    /// What the states read: the text itself, or a bimachine's labels.
    pub symbols: &'a [u8],
    /// What they copy, a byte for each symbol.
    pub text: &'a [u8],
    /// The symbols in earlier chunks.
    pub origin: usize,
}

impl<'a> Input<'a> {
    #[inline]
    pub fn new(text: &'a [u8]) -> Self {
        Self {
            symbols: text,
            text,
            origin: 0,
        }
    }

    /// The first `len` symbols, or all if there are fewer.
    #[inline]
    pub fn until(self, len: usize) -> Self {
        let len = len.min(self.symbols.len());
        Self {
            symbols: &self.symbols[..len],
            text: &self.text[..len],
            ..self
        }
    }
}

pub struct Cursor<'a, S> {
    pub(super) input: Input<'a>,
    pub(super) at: usize,
    pub(super) sink: S,
}

impl<'a, S: Sink> Cursor<'a, S> {
    /// A cursor at the start of `input`. It has the sink until the caller puts that back.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(input: Input<'a>, sink: &mut S) -> Self {
        let sink = mem::take(sink);
        Self { input, at: 0, sink }
    }

    /// Runs `work` on a cursor at the start of `input`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn over<T>(input: Input<'a>, sink: &mut S, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut cursor = Self::new(input, sink);
        let result = work(&mut cursor);
        *sink = cursor.sink;
        result
    }

    /// A copy of this cursor that ends at `limit`, and has the sink until it is taken back.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn lend(&mut self, limit: usize) -> Self {
        Self {
            input: self.input.until(limit),
            at: self.at,
            sink: mem::take(&mut self.sink),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take_back(&mut self, copy: Self) {
        self.at = copy.at;
        self.sink = copy.sink;
    }

    /// Runs `work` on a copy of this cursor that ends at `limit`, and takes its place afterwards.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn within<T>(&mut self, limit: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut copy = self.lend(limit);
        let result = work(&mut copy);
        self.take_back(copy);
        result
    }

    /// Runs `work` on a copy of this cursor, so that at most one of the two has its address taken
    /// and the other can live in registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn detached<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.within(usize::MAX, work)
    }

    #[inline]
    pub(super) fn is_done(&self) -> bool {
        self.at >= self.input.symbols.len()
    }

    #[inline]
    pub(super) fn halt(&self) -> Halt {
        Halt {
            offset: self.input.origin.wrapping_add(self.at),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek(&self) -> Option<u8> {
        self.input.symbols.get(self.at).copied()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn advance(&mut self) {
        self.at += 1;
    }

    /// Advances over `chain` if it comes next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn eat<const N: usize>(&mut self, chain: &[u8; N]) -> bool {
        let found = block_at(self.input.symbols, self.at) == Some(chain);
        if found {
            self.at += N;
        }
        found
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write<const N: usize>(&mut self, bytes: &[u8; N]) {
        self.sink.write_block(bytes, N, None);
    }

    #[inline]
    pub fn write_long(&mut self, bytes: &[u8]) {
        self.sink.write(bytes);
    }

    /// Writes the byte that was read last.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn copy(&mut self) {
        self.write(&[self.input.text[self.at - 1]]);
    }

    /// Reports an action that stands `delay` symbols back, and returns whether to stop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn stops_at(&mut self, action: u32, delay: u32) -> bool {
        let offset = self.halt().offset.wrapping_sub(delay as usize);
        self.sink.stops_at(action, offset)
    }

    /// Copies everything up to the next of `exits`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn copy_until(&mut self, exits: &ByteSet) {
        skip::until::<S, true>(self, exits.matcher());
    }

    /// Drops everything up to the next of `exits`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_until(&mut self, exits: &ByteSet) {
        skip::until::<S, false>(self, exits.matcher());
    }

    /// Writes `byte` for everything up to the next of `exits`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fill_until(&mut self, exits: &ByteSet, byte: u8) {
        let from = self.at;
        self.skip_until(exits);
        for done in (from..self.at).step_by(WIDEST) {
            self.sink.write_block(&[byte; WIDEST], self.at - done, None);
        }
    }
}

/// The `N` bytes from `at` on, if there are so many.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn block_at<const N: usize>(bytes: &[u8], at: usize) -> Option<&[u8; N]> {
    bytes.get(at..at.wrapping_add(N))?.first_chunk()
}
