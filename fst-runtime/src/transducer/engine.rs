//! What the methods of a [`Transducer`](super::Transducer) need, in a trait that can be an object.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::cursor::{Halt, Input};
use super::machine::Machine;
use super::relay::{Consumer, ROOM, Relay};
use super::sink::{Discard, Sink, Slice};
use super::{Rejected, SliceError, bulk, pass};
#[cfg(feature = "alloc")]
use super::{buffer::Buffer, domain::Tracker, lines, pair, stages, stream::Run};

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
        if const { M::ONE_PASS } && self.passes()[0].bulk.is_some() {
            return bulk::append(self, input, output);
        }
        append(self, input, output)
    }

    #[cfg(feature = "alloc")]
    fn lines(&self, input: &[u8], output: &mut Vec<u8>) -> Result<(), Rejected> {
        let before = output.len();
        Buffer::appending(output, |sink| lines::run(self, input, sink))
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
        match run(self, input, &mut sink) {
            Err(halt) => Err(SliceError::Rejected(rejection(self, input, halt))),
            Ok(()) if sink.written() > room => Err(SliceError::Full {
                needed: sink.written(),
            }),
            Ok(()) => Ok(sink.written()),
        }
    }

    fn relay(&self, input: &[u8], consumer: Consumer<'_>) -> Result<(), Rejected> {
        let mut room = [0; ROOM];
        let mut sink = Relay::new(&mut room, consumer);
        run(self, input, &mut sink).map_err(|halt| rejection(self, input, halt))?;
        sink.hand_on();
        Ok(())
    }

    #[inline]
    fn accepts(&self, input: &[u8]) -> bool {
        let accepts_everything = !is_one_pass(self) && self.domain().is_none();
        accepts_everything || run(self, input, &mut Discard).is_ok()
    }

    #[inline]
    fn plainly_keeps(&self, input: &[u8]) -> bool {
        is_one_pass(self) && matches!(&self.passes()[0].bulk, Some(bulk) if bulk.keeps(input))
    }

    #[inline]
    fn likely_room(&self, input_len: usize) -> usize {
        match self.passes().last() {
            Some(last) if last.bulk.is_some() => bulk::likely_room(input_len),
            // The widest store of a table, at the end of an output as long as the input.
            _ => input_len + crate::vector::WIDEST,
        }
    }
}

/// [`Engine::append`] for any machine and any input.
#[cfg(feature = "alloc")]
#[inline]
pub fn append<M: Machine>(machine: &M, input: &[u8], output: &mut Vec<u8>) -> Result<(), Rejected> {
    let before = output.len();
    Buffer::appending(output, |sink| run(machine, input, sink)).map_err(|halt| {
        output.truncate(before);
        rejection(machine, input, halt)
    })
}

#[inline]
pub fn is_one_pass<M: Machine>(machine: &M) -> bool {
    M::ONE_PASS || (machine.passes().len() == 1 && !machine.scans(0))
}

/// Runs every stage over a whole input.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run<M: Machine, S: Sink>(machine: &M, input: &[u8], sink: &mut S) -> Result<(), Halt> {
    if const { M::ONE_SCANNER } {
        return machine.scan(0, crate::scanner::Job::whole(input), sink);
    }
    #[cfg(feature = "alloc")]
    if const { !M::ONE_PASS } && !is_one_pass(machine) {
        if const { M::TWO_PASSES }
            && let Some(result) = pair::short(machine, input, sink)
        {
            return result;
        }
        return stages::whole(machine, input, &mut stages::Scratch::default(), sink);
    }
    #[cfg(not(feature = "alloc"))]
    const {
        assert!(
            M::ONE_PASS || M::ONE_SCANNER,
            "this transducer takes several passes, which needs fst-runtime's feature `alloc`"
        );
    }
    pass::whole(machine, 0, Input::new(input), sink)
}

/// Where `input` left the domain, given that running it ended in `halt`.
#[cold]
#[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
pub fn rejection<M: Machine>(machine: &M, input: &[u8], halt: Halt) -> Rejected {
    #[cfg(feature = "alloc")]
    if let Some(domain) = machine.domain() {
        return Rejected::at(Tracker::default().advance(domain, input));
    }
    Rejected::at(halt.offset.min(input.len()))
}
