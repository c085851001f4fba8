//! Transducers: functions from text to text.

#[doc(hidden)]
mod cursor;
#[doc(hidden)]
mod dense;
mod error;
#[doc(hidden)]
mod machine;
#[doc(hidden)]
mod packed;
mod pass;
#[doc(hidden)]
mod sink;
#[doc(hidden)]
mod skip;

#[cfg(feature = "alloc")]
mod actions;
#[cfg(feature = "alloc")]
mod domain;
#[cfg(feature = "alloc")]
mod lanes;
#[cfg(feature = "alloc")]
mod lines;
#[cfg(feature = "alloc")]
mod stages;
#[cfg(feature = "alloc")]
mod stream;

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::fmt;

#[cfg(feature = "alloc")]
pub use actions::Offsets;
pub use error::{Rejected, SliceError};
#[cfg(feature = "alloc")]
pub use stream::Stream;

use cursor::{Halt, Input, Listener};
use machine::Machine;
use sink::{Discard, Sink, Slice};

#[doc(hidden)]
pub mod __support {
    use super::Transducer;
    pub use super::cursor::{Cursor, Next};
    pub use super::dense::{Dense, UseLanes, layout as dense};
    #[cfg(feature = "alloc")]
    pub use super::machine::Loaded;
    pub use super::machine::{Actions, Compiled, Domain, Lookahead, Machine, Pass};
    pub use super::packed::{Packed, layout as packed};
    pub use super::sink::Sink;
    pub use super::skip::{ByteSet, Exits};

    pub const fn transducer<M: Compiled>() -> Transducer<M> {
        Transducer { machine: M::NEW }
    }

    #[cfg(feature = "alloc")]
    pub const fn load<A>(machine: Loaded<'_, A>) -> Transducer<Loaded<'_, A>> {
        Transducer { machine }
    }
}

/// A function from text to text, compiled from a grammar.
///
/// `M` is a generated type that stands for the machine. Every input may be a string or bytes.
pub struct Transducer<M> {
    machine: M,
}

impl<M: Machine> Transducer<M> {
    /// Returns the output for `input` as a string.
    ///
    /// # Errors
    ///
    /// If the grammar does not accept `input`. An output that is not UTF-8 is an error too, at the
    /// input's length; [`apply_bytes`](Self::apply_bytes) returns such outputs.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn apply(&self, input: impl AsRef<[u8]>) -> Result<String, Rejected> {
        let input = input.as_ref();
        let output = self.apply_bytes(input)?;
        if !output.is_ascii() && simdutf8::basic::from_utf8(&output).is_err() {
            return Err(Rejected::not_utf8(input.len()));
        }
        // SAFETY: it has just been checked, several times as fast as `String::from_utf8` would.
        Ok(unsafe { String::from_utf8_unchecked(output) })
    }

    /// Returns the output for `input`.
    ///
    /// # Errors
    ///
    /// If the grammar does not accept `input`.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn apply_bytes(&self, input: impl AsRef<[u8]>) -> Result<Vec<u8>, Rejected> {
        let input = input.as_ref();
        let mut output = Vec::with_capacity(input.len() + sink::WIDEST_BLOCK);
        self.apply_into(input, &mut output)?;
        Ok(output)
    }

    /// Appends the output for `input` to `output`.
    ///
    /// # Errors
    ///
    /// If the grammar does not accept `input`. Then `output` is left as it was.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn apply_into(
        &self,
        input: impl AsRef<[u8]>,
        output: &mut Vec<u8>,
    ) -> Result<(), Rejected> {
        let (input, before) = (input.as_ref(), output.len());
        self.run(input, output, None).map_err(|halt| {
            output.truncate(before);
            self.rejection(input, halt)
        })
    }

    /// Transduces each line of `input` by itself, and appends the results to `output`.
    ///
    /// A line ends with `\n`, `\r\n` or the input. The machine does not see the line end, which is
    /// written behind the line's output. An empty input has no lines.
    ///
    /// # Errors
    ///
    /// If the grammar does not accept one of the lines. The offset counts from the start of
    /// `input`, and `output` is left as it was.
    #[cfg(feature = "alloc")]
    pub fn apply_lines(
        &self,
        input: impl AsRef<[u8]>,
        output: &mut Vec<u8>,
    ) -> Result<(), Rejected> {
        let before = output.len();
        lines::run(self, input.as_ref(), output).inspect_err(|_| output.truncate(before))
    }

    /// Writes the output for `input` to the start of `output`, and returns its length.
    ///
    /// A slice of exactly that length is enough. Bytes behind the output may be overwritten.
    /// A one-pass machine allocates nothing; any other needs the feature `alloc`.
    ///
    /// # Errors
    ///
    /// If the grammar does not accept `input`, or else if `output` is too short.
    pub fn apply_to_slice(
        &self,
        input: impl AsRef<[u8]>,
        output: &mut [u8],
    ) -> Result<usize, SliceError> {
        let (input, room) = (input.as_ref(), output.len());
        let mut sink = Slice::new(output);
        match self.run(input, &mut sink, None) {
            Err(halt) => Err(SliceError::Rejected(self.rejection(input, halt))),
            Ok(()) if sink.written() > room => Err(SliceError::Full {
                needed: sink.written(),
            }),
            Ok(()) => Ok(sink.written()),
        }
    }

    /// Whether the grammar accepts `input`.
    ///
    /// A one-pass machine allocates nothing; any other needs the feature `alloc`.
    pub fn accepts(&self, input: impl AsRef<[u8]>) -> bool {
        let accepts_everything = !self.is_one_pass() && self.machine.domain().is_none();
        accepts_everything || self.run(input.as_ref(), &mut Discard, None).is_ok()
    }

    #[inline]
    fn is_one_pass(&self) -> bool {
        M::ONE_PASS || self.machine.passes().len() == 1
    }

    #[inline]
    fn run<S: Sink>(&self, input: &[u8], sink: &mut S, listener: Listener<'_>) -> Result<(), Halt> {
        #[cfg(feature = "alloc")]
        if !self.is_one_pass() {
            let scratch = &mut stages::Scratch::default();
            return stages::whole(&self.machine, input, scratch, sink, listener);
        }
        #[cfg(not(feature = "alloc"))]
        const {
            assert!(
                M::ONE_PASS,
                "this transducer takes several passes, which needs fst-runtime's feature `alloc`"
            );
        }
        pass::whole(&self.machine, 0, Input::new(input, listener), sink)
    }

    /// Where `input` left the domain, given that running it ended in `halt`.
    #[cold]
    fn rejection(&self, input: &[u8], halt: Halt) -> Rejected {
        #[cfg(feature = "alloc")]
        if let Some(domain) = self.machine.domain() {
            return Rejected::at(domain::Tracker::new(domain).advance(input));
        }
        Rejected::at(halt.offset.min(input.len()))
    }
}

impl<M> fmt::Debug for Transducer<M> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Transducer").finish_non_exhaustive()
    }
}
