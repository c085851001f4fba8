//! Transducers: functions from text to text.

#[doc(hidden)]
mod bulk;
#[doc(hidden)]
mod cursor;
#[doc(hidden)]
mod dense;
mod display;
#[doc(hidden)]
mod domain;
#[doc(hidden)]
mod engine;
mod erased;
mod error;
#[doc(hidden)]
mod machine;
#[doc(hidden)]
mod packed;
mod pass;
mod relay;
#[doc(hidden)]
mod sink;
mod skip;
#[doc(hidden)]
mod tree;

#[cfg(feature = "alloc")]
mod actions;
#[cfg(feature = "alloc")]
mod buffer;
#[cfg(feature = "alloc")]
mod cow;

#[cfg(feature = "alloc")]
mod lanes;
#[cfg(feature = "alloc")]
mod lines;

#[cfg(feature = "alloc")]
mod stream;

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::fmt;

#[cfg(feature = "alloc")]
pub use actions::Offsets;
pub use display::Display;
pub use erased::DynTransducer;
pub use error::{Rejected, SliceError};
#[cfg(feature = "alloc")]
pub use stream::Stream;

use engine::Engine;

#[doc(hidden)]
pub mod __support {
    use super::Transducer;
    #[cfg(feature = "alloc")]
    pub use super::actions::Reporting;
    pub use super::bulk::{Blocks, Bulk, Cell, Line, layout as bulk};
    pub use super::cursor::{Cursor, Halt, Next, Outcome};
    pub use super::dense::{Dense, UseLanes, layout as dense};
    pub use super::domain::Domain;
    pub use super::engine::Engine;
    pub use super::machine::{Actions, Automaton, Compiled, Lookahead, Machine, Pass};
    pub use super::packed::{Packed, layout as packed};
    pub use super::sink::Sink;
    pub use super::tree::{
        Bimachine, Chunk, Fallback, Inputs, Node, OnePass, Parts, Pipeline, Reversal, Shortest,
        Split, SplitTables,
    };
    #[cfg(feature = "alloc")]
    pub use super::tree::{Loaded, LoadedNode, Progress};
    pub use crate::hint::cold_path;
    pub use crate::scanner::__support as scanner;
    pub use crate::vector::{ByteMap, ByteSet};

    pub const fn machine_of<M>(transducer: &Transducer<M>) -> &M {
        &transducer.machine
    }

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
///
/// ```
/// fst_macros::transducer! {
///     static ESCAPE: Transducer = replace { "<" => "&lt;", "&" => "&amp;" };
/// }
/// assert_eq!(ESCAPE.apply("a < b").unwrap(), "a &lt; b");
/// ```
#[derive(Clone, Copy)]
pub struct Transducer<M> {
    machine: M,
}

impl<M: Engine> Transducer<M> {
    /// Returns the output for `input` as a string.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static TIME: Transducer = '0'..='9'+ (":" => "h") '0'..='9'+;
    /// }
    /// assert_eq!(TIME.apply("12:30").unwrap(), "12h30");
    /// assert_eq!(TIME.apply("12:x").unwrap_err().offset(), 3);
    /// ```
    ///
    /// # Errors
    ///
    /// If the grammar does not accept `input`. An output that is not UTF-8 is an error too, at the
    /// input's length; [`apply_bytes`](Self::apply_bytes) returns such outputs.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn apply(&self, input: impl AsRef<[u8]>) -> Result<String, Rejected> {
        let input = input.as_ref();
        <str as cow::Output>::from_bytes(self.apply_bytes(input)?)
            .ok_or(Rejected::not_utf8(input.len()))
    }

    /// Returns the output for `input`.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static LATIN_1: Transducer = replace { "é" => b"\xE9" };
    /// }
    /// assert_eq!(LATIN_1.apply_bytes("café").unwrap(), b"caf\xE9");
    /// ```
    ///
    /// # Errors
    ///
    /// If the grammar does not accept `input`.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn apply_bytes(&self, input: impl AsRef<[u8]>) -> Result<Vec<u8>, Rejected> {
        let input = input.as_ref();
        let mut output = Vec::with_capacity(self.machine.likely_room(input.len()));
        self.machine.append(input, &mut output)?;
        Ok(output)
    }

    /// Appends the output for `input` to `output`.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static ESCAPE: Transducer = replace { "<" => "&lt;" };
    /// }
    /// let mut page = b"<p>".to_vec();
    /// ESCAPE.apply_into("1 < 2", &mut page).unwrap();
    /// assert_eq!(page, b"<p>1 &lt; 2");
    /// ```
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
        self.machine.append(input.as_ref(), output)
    }

    /// Transduces each line of `input` by itself, and appends the results to `output`.
    ///
    /// A line ends with `\n`, `\r\n` or the input. The machine does not see the line end, which is
    /// written behind the line's output. An empty input has no lines.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static INITIAL: Transducer = any delete(any*);
    /// }
    /// let mut initials = Vec::new();
    /// INITIAL.apply_lines("Ada\nGrace\n", &mut initials).unwrap();
    /// assert_eq!(initials, b"A\nG\n");
    /// ```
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
        self.machine.lines(input.as_ref(), output)
    }

    /// Writes the output for `input` to the start of `output`, and returns its length.
    ///
    /// A slice of exactly that length is enough. Bytes behind the output may be overwritten.
    /// A one-pass machine allocates nothing; any other needs the feature `alloc`.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static ESCAPE: Transducer = replace { "<" => "&lt;" };
    /// }
    /// let mut buffer = [0; 16];
    /// let len = ESCAPE.apply_to_slice("1<2", &mut buffer).unwrap();
    /// assert_eq!(&buffer[..len], b"1&lt;2");
    /// ```
    ///
    /// # Errors
    ///
    /// If the grammar does not accept `input`, or else if `output` is too short.
    #[inline]
    pub fn apply_to_slice(
        &self,
        input: impl AsRef<[u8]>,
        output: &mut [u8],
    ) -> Result<usize, SliceError> {
        self.machine.to_slice(input.as_ref(), output)
    }

    /// Whether the grammar accepts `input`.
    ///
    /// A one-pass machine allocates nothing; any other needs the feature `alloc`.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static NUMBER: Transducer = "-"? '0'..='9'+;
    /// }
    /// assert!(NUMBER.accepts("-12") && !NUMBER.accepts("1-2"));
    /// ```
    #[inline]
    pub fn accepts(&self, input: impl AsRef<[u8]>) -> bool {
        self.machine.accepts(input.as_ref())
    }
}

impl<M> fmt::Debug for Transducer<M> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Transducer").finish_non_exhaustive()
    }
}
