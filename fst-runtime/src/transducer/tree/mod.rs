//! A machine as a tree. Each node is a function from text to text, and runs its parts.
//!
//! In generated code a node is a value without size, such as `Pipeline(OnePass(A), OnePass(B))`.
//! So the whole tree is known at compile time, and only what it uses is compiled.

mod bimachine;
mod choices;
#[cfg(feature = "alloc")]
mod loaded;
mod one_pass;
mod parts;
mod pipeline;
mod reversal;
mod split;

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec::Vec};

pub use bimachine::Bimachine;
pub use choices::{Fallback, Inputs, Shortest};
#[cfg(feature = "alloc")]
pub use loaded::{Loaded, LoadedNode};
pub use one_pass::OnePass;
#[cfg(feature = "alloc")]
use one_pass::PassProgress;
pub use parts::Parts;
pub use pipeline::Pipeline;
pub use reversal::Reversal;
pub use split::{Split, SplitTables};

use super::cursor::Outcome;
use super::machine::{Automaton, Pass};
use super::sink::Sink;

/// Long inputs go through a tree in pieces of this size, which stay in the cache.
#[cfg(feature = "alloc")]
pub const PIECE: usize = 64 * 1024;

/// Only the offset in the `Halt` of [`OnePass`] is exact. For any other root, the machine's domain
/// tells where an input went wrong.
pub trait Node: Copy {
    /// Whether [`one_pass`](Self::one_pass) can give an automaton.
    const MAY_BE_ONE_PASS: bool = false;
    /// Whether this is one pass or a pipeline of such, which can [`push`](Self::push).
    const IS_PASSES: bool = false;

    /// The state of each of those passes.
    type Passes: Default;

    /// Runs over a whole input.
    fn run<S: Sink>(self, text: &[u8], sink: &mut S) -> Outcome;

    /// Runs over the next chunk of a stream.
    #[cfg(feature = "alloc")]
    fn feed<S: Sink>(self, progress: &mut Progress, chunk: Chunk<'_>, sink: &mut S) -> Outcome;

    /// The same without an allocator, if [`IS_PASSES`](Self::IS_PASSES).
    fn push<S: Sink>(self, _: &mut Self::Passes, _: Chunk<'_>, _: &mut S) -> Outcome {
        unreachable!("only passes are pushed")
    }

    #[inline]
    fn one_pass(self) -> Option<impl Automaton> {
        None::<&Pass<'static>>
    }

    /// Whether a search alone shows that `text` comes out as it is.
    #[inline]
    fn keeps(self, _text: &[u8]) -> bool {
        false
    }
}

/// A stretch of an input.
#[derive(Clone, Copy)]
pub struct Chunk<'a> {
    pub text: &'a [u8],
    /// Whether the input ends with it.
    pub is_last: bool,
}

/// How far a node has come in a stream. Each kind of node uses the fields that it needs.
#[cfg(feature = "alloc")]
#[derive(Debug, Default)]
pub struct Progress {
    pass: PassProgress,
    /// The input whose output is not settled.
    pending: Vec<u8>,
    /// Room for a text on its way between two passes, which is kept for the next chunk.
    scratch: [Vec<u8>; 2],
    /// Which of two parts have rejected the input.
    has_rejected: [bool; 2],
    parts: Option<Box<[Self; 2]>>,
    pub(crate) rules: Option<Box<crate::scanner::Progress>>,
}

/// Feeds a long input to `node` piece by piece.
#[cfg(feature = "alloc")]
#[inline(never)]
fn in_pieces<S: Sink>(node: impl Node, mut text: &[u8], sink: &mut S) -> Outcome {
    let mut progress = Progress::default();
    loop {
        let (piece, rest) = text.split_at(text.len().min(PIECE));
        let is_last = rest.is_empty();
        let chunk = Chunk {
            text: piece,
            is_last,
        };
        node.feed(&mut progress, chunk, sink)?;
        if is_last {
            return Ok(());
        }
        text = rest;
    }
}

/// The stream of a node that can write nothing before it has all of its input.
#[cfg(feature = "alloc")]
#[inline]
fn hold_back<S: Sink>(
    node: impl Node,
    progress: &mut Progress,
    chunk: Chunk<'_>,
    sink: &mut S,
) -> Outcome {
    progress.pending.extend_from_slice(chunk.text);
    match chunk.is_last {
        true => node.run(&progress.pending, sink),
        false => Ok(()),
    }
}

/// Fails to compile if a program runs the node `N`.
#[cfg(not(feature = "alloc"))]
fn needs_alloc<N: Node>() -> Outcome {
    const {
        // The condition names `N`, so that it is tested only where this is instantiated.
        assert!(
            N::IS_PASSES,
            "this transducer needs fst-runtime's feature `alloc`; the option `no_alloc` says why"
        );
    }
    Ok(())
}
