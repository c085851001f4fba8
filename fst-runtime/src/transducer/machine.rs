//! What the compiler tells the runtime about a machine.

use super::bulk::Bulk;
use super::cursor::{Cursor, Halt, Next};
use super::dense::Dense;
use super::packed::Packed;
use super::sink::Sink;
use crate::scanner::Job;
use crate::vector::ByteSet;

/// A sequence of passes, each a deterministic transducer on bytes.
pub trait Machine {
    /// Whether the machine is known at compile time to have a single pass.
    const ONE_PASS: bool;
    /// Whether it is known to have two: a bimachine, or a pipeline of two one-pass stages.
    const TWO_PASSES: bool = false;

    /// Whether it is known to be a single scanner that needs no allocator.
    const ONE_SCANNER: bool = false;

    fn passes(&self) -> &[Pass<'_>];

    /// Whether a pass only holds the place of a scanner, which `scan` runs.
    #[inline]
    fn scans(&self, _pass: usize) -> bool {
        false
    }

    #[inline]
    fn scan<S: Sink>(&self, _pass: usize, _job: Job<'_>, _sink: &mut S) -> Result<(), Halt> {
        Ok(())
    }

    /// Present if there are several passes and some input is rejected.
    fn domain(&self) -> Option<Domain<'_>> {
        None
    }

    /// Runs the states of a pass that are code, until it comes to one that is not.
    #[inline]
    fn code<S: Sink>(&self, _pass: usize, state: u32, _cursor: &mut Cursor<'_, S>) -> Next {
        Next::Go(state)
    }
}

/// The zero-sized machine of a static.
pub trait Compiled: Machine {
    const NEW: Self;
}

/// The values of a machine's actions.
pub trait Actions: Machine {
    type Action: 'static;

    fn actions(&self) -> &'static [Self::Action];
}

/// One automaton's run over the text.
///
/// States are numbered by how they run: first those with a dense row, then those that are code,
/// with a row and without, then those that are only packed.
#[derive(Clone, Copy, Debug)]
pub struct Pass<'a> {
    pub start: u32,
    pub first_code_state: u32,
    /// The output before the first byte, as an offset into the packed outputs.
    pub initial: u32,
    pub packed: Packed<'a>,
    pub dense: Option<Dense<'a>>,
    /// A pass that has this has no code, and its state is numbered as if it were code.
    pub bulk: Option<Bulk<'a>>,
    /// Whether `\r` and `\n` end the output and start again, so that lines need not be found.
    pub restarts_at_line_ends: bool,
    /// Present on the first half of a bimachine, which reads the text backwards and writes labels.
    /// The next pass reads those labels forwards, and copies from the text.
    pub lookahead: Option<Lookahead>,
}

#[derive(Clone, Copy, Debug)]
pub struct Lookahead {
    /// The bytes in a label.
    pub label_width: u8,
    /// The bytes that lead to the same state from anywhere, so that the labels before them do not
    /// depend on the text behind them.
    pub barriers: ByteSet,
}

/// A nondeterministic automaton for the prefixes of the accepted inputs. It starts in state 0.
#[derive(Clone, Copy, Debug)]
pub struct Domain<'a> {
    /// The offset of each state's arcs, and of their end, as `u32`s.
    pub index: &'a [u8],
    /// Each arc is its first byte, its last byte and its target, sorted within a state.
    pub arcs: &'a [u8],
    pub target_width: u8,
}

/// A machine whose tables were made at run time.
#[cfg(feature = "alloc")]
#[derive(Debug)]
pub struct Loaded<'a, A: 'static> {
    pub passes: alloc::vec::Vec<Pass<'a>>,
    pub domain: Option<Domain<'a>>,
    /// Each with the pass that holds its place.
    pub scanners: alloc::vec::Vec<(usize, crate::scanner::__support::Loaded<'a>)>,
    pub actions: &'static [A],
}

#[cfg(feature = "alloc")]
impl<A> Machine for Loaded<'_, A> {
    const ONE_PASS: bool = false;

    fn passes(&self) -> &[Pass<'_>] {
        &self.passes
    }

    fn scans(&self, pass: usize) -> bool {
        self.scanners.iter().any(|scanner| scanner.0 == pass)
    }

    fn scan<S: Sink>(&self, pass: usize, job: Job<'_>, sink: &mut S) -> Result<(), Halt> {
        let scanner = self.scanners.iter().find(|scanner| scanner.0 == pass);
        scanner.map_or(Ok(()), |(_, scanner)| job.run(scanner, sink))
    }

    fn domain(&self) -> Option<Domain<'_>> {
        self.domain
    }
}

#[cfg(feature = "alloc")]
impl<A> Actions for Loaded<'_, A> {
    type Action = A;

    fn actions(&self) -> &'static [A] {
        self.actions
    }
}
