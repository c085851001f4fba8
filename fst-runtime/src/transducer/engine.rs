//! What the methods of a [`Transducer`](super::Transducer) need, in a trait that can be an object.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::cursor::Halt;
use super::domain::{Domain, Tracker};
use super::machine::{Automaton, Machine};
use super::relay::{Consumer, ROOM, Relay};
use super::sink::{Discard, Sink, Slice};
use super::tree::Node;
use super::{Rejected, SliceError, bulk};
#[cfg(feature = "alloc")]
use super::{buffer::Buffer, lines, stream::Run};

/// Each method runs the machine into one kind of sink. Only those that a program calls are compiled.
pub trait Engine {
    /// Leaves `output` as it was if `input` is rejected, and so does `lines`.
    #[cfg(feature = "alloc")]
    fn append(&self, input: &[u8], output: &mut Vec<u8>) -> Result<(), Rejected>;

    #[cfg(feature = "alloc")]
    fn lines(&self, input: &[u8], output: &mut Vec<u8>) -> Result<(), Rejected>;

    #[cfg(feature = "alloc")]
    fn feed(&self, run: &mut Run, chunk: &[u8], output: &mut Vec<u8>) -> Result<(), Rejected>;

    fn to_slice(&self, input: &[u8], output: &mut [u8]) -> Result<usize, SliceError>;

    fn relay(&self, input: &[u8], consumer: Consumer<'_>) -> Result<(), Rejected>;

    fn accepts(&self, input: &[u8]) -> bool;

    /// Whether a search alone shows that `input` comes out as it is.
    fn plainly_keeps(&self, input: &[u8]) -> bool;

    /// The capacity with which the output for so many bytes is unlikely to need more.
    fn likely_room(&self, input_len: usize) -> usize;
}

impl<M: Machine> Engine for M {
    #[cfg(feature = "alloc")]
    #[inline]
    fn append(&self, input: &[u8], output: &mut Vec<u8>) -> Result<(), Rejected> {
        append_by(self, self.root(), input, output)
    }

    #[cfg(feature = "alloc")]
    fn lines(&self, input: &[u8], output: &mut Vec<u8>) -> Result<(), Rejected> {
        let before = output.len();
        Buffer::appending(output, |sink| lines::run(self, self.root(), input, sink))
            .inspect_err(|_| output.truncate(before))
    }

    #[cfg(feature = "alloc")]
    fn feed(&self, run: &mut Run, chunk: &[u8], output: &mut Vec<u8>) -> Result<(), Rejected> {
        Buffer::appending(output, |sink| run.feed(self, chunk, sink))
    }

    #[inline]
    fn to_slice(&self, input: &[u8], output: &mut [u8]) -> Result<usize, SliceError> {
        let room = output.len();
        let mut sink = Slice::new(output);
        match self.root().run(input, &mut sink) {
            Err(halt) => Err(SliceError::Rejected(rejection(self.domain(), input, halt))),
            Ok(()) if sink.written() > room => Err(SliceError::Full {
                needed: sink.written(),
            }),
            Ok(()) => Ok(sink.written()),
        }
    }

    fn relay(&self, input: &[u8], consumer: Consumer<'_>) -> Result<(), Rejected> {
        let mut room = [0; ROOM];
        let mut sink = Relay::new(&mut room, consumer);
        let outcome = self.root().run(input, &mut sink);
        outcome.map_err(|halt| rejection(self.domain(), input, halt))?;
        sink.hand_on();
        Ok(())
    }

    #[inline]
    fn accepts(&self, input: &[u8]) -> bool {
        let accepts_everything = self.root().one_pass().is_none() && self.domain().is_none();
        accepts_everything || self.root().run(input, &mut Discard).is_ok()
    }

    #[inline]
    fn plainly_keeps(&self, input: &[u8]) -> bool {
        self.root().keeps(input)
    }

    #[inline]
    fn likely_room(&self, input_len: usize) -> usize {
        match self.root().one_pass() {
            // The widest store of a table, at the end of an output as long as the input.
            Some(only) if only.pass().bulk.is_none() => input_len + crate::vector::WIDEST,
            _ => bulk::likely_room(input_len),
        }
    }
}

#[cfg(feature = "alloc")]
#[cfg_attr(not(debug_assertions), inline(always))]
fn append_by<N: Node>(
    machine: &impl Machine,
    root: N,
    input: &[u8],
    output: &mut Vec<u8>,
) -> Result<(), Rejected> {
    if const { N::MAY_BE_ONE_PASS }
        && let Some(only) = root.one_pass()
        && only.pass().bulk.is_some()
    {
        return bulk::append(&only, input, output);
    }
    append(root, machine.domain(), input, output)
}

/// [`Engine::append`] for any machine and any input.
#[cfg(feature = "alloc")]
#[inline]
pub fn append(
    root: impl Node,
    domain: Option<Domain<'_>>,
    input: &[u8],
    output: &mut Vec<u8>,
) -> Result<(), Rejected> {
    let before = output.len();
    Buffer::appending(output, |sink| root.run(input, sink)).map_err(|halt| {
        output.truncate(before);
        rejection(domain, input, halt)
    })
}

/// Where `input` left the domain, given that running it ended in `halt`.
#[cold]
#[inline]
pub fn rejection(domain: Option<Domain<'_>>, input: &[u8], halt: Halt) -> Rejected {
    Rejected::at(match domain {
        Some(domain) => Tracker::default().advance(domain, input),
        None => halt.offset.min(input.len()),
    })
}
