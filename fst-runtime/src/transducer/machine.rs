//! What the compiler tells the runtime about a machine.

use super::bulk::Bulk;
use super::cursor::{Cursor, Next};
use super::dense::Dense;
use super::domain::Domain;
use super::packed::Packed;
use super::sink::Sink;
use super::tree::Node;

/// A function from bytes to bytes, as a tree of [`Node`]s.
pub trait Machine {
    fn root(&self) -> impl Node;

    /// Absent if the root is one pass, which stops where the input goes wrong, and if every input
    /// is accepted.
    #[inline]
    fn domain(&self) -> Option<Domain<'_>> {
        None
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

/// A deterministic transducer on bytes. Generated code has a type for each, so that its tables
/// fold into the functions that run it.
pub trait Automaton: Copy {
    fn pass(&self) -> &Pass<'_>;

    /// Runs the states that are code, until it comes to one that is not.
    #[inline]
    fn code<S: Sink>(&self, state: u32, _cursor: &mut Cursor<'_, S>) -> Next {
        Next::Go(state)
    }
}

impl Automaton for &Pass<'_> {
    #[inline]
    fn pass(&self) -> &Pass<'_> {
        self
    }
}

/// The tables of an [`Automaton`].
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
    pub lookahead: Option<Lookahead>,
}

#[derive(Clone, Copy, Debug)]
pub struct Lookahead {
    /// The bytes in a label.
    pub label_width: u8,
    /// The bytes that lead to the same state from anywhere, so that the labels before them do not
    /// depend on the text after them.
    pub barriers: crate::vector::ByteSet,
}
