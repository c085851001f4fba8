//! Deterministic transducers: what the automata stage hands to the back end.

use fst_base::collections::Sequences;

use crate::{ActionId, StateId, SymbolRange};

/// A function from bytes to bytes.
#[derive(Clone, Debug)]
pub struct Machine {
    /// Each stage reads what the one before it wrote. Only a lone stage has actions.
    pub stages: Vec<Stage>,
    /// Tells where a rejected input went wrong. Absent for a lone one-pass stage, which stops at
    /// that place by itself, and for a machine that accepts everything.
    pub domain: Option<Domain>,
}

#[derive(Clone, Debug)]
pub enum Stage {
    /// Its symbols are the input's bytes.
    OnePass(Sequential),
    /// `lookahead` labels each byte from right to left, then `writer` reads the labels from left
    /// to right. [`Piece::Copy`] still writes the byte.
    Bimachine {
        lookahead: Lookahead,
        writer: Sequential,
    },
    /// It accepts every input.
    Scanner(std::rc::Rc<crate::scanner::Scanner>),
}

/// A minimal subsequential transducer. Every state lies on a path to acceptance, except the start
/// state of the machine that accepts nothing.
#[derive(Clone, Debug)]
pub struct Sequential {
    /// Written before anything is read.
    pub initial: OutputId,
    pub states: Vec<State>,
    /// The distinct outputs. [`OutputId::EMPTY`] is the first.
    pub outputs: Sequences<Piece>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct State {
    /// Sorted and disjoint. A symbol that none covers is rejected.
    pub transitions: Vec<Transition>,
    /// What is written if the input ends here; `None` rejects.
    pub end: Option<OutputId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Transition {
    pub input: SymbolRange,
    pub output: OutputId,
    pub target: StateId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OutputId(pub u32);

impl OutputId {
    pub const EMPTY: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Piece {
    Byte(u8),
    /// The byte that the transition reads. A transition on a single byte may also write that byte as a constant.
    Copy,
    /// The action's input offset is the number of bytes read, this transition's included, less
    /// `delay`. Its output offset is its place among the pieces.
    Action {
        id: ActionId,
        delay: u32,
    },
}

impl Sequential {
    pub fn output(&self, id: OutputId) -> &[Piece] {
        self.outputs.get(id.0 as usize)
    }
}

/// The right-to-left half of a bimachine. It starts in state 0, behind the last byte.
#[derive(Clone, Debug)]
pub struct Lookahead {
    /// For each state, sorted and disjoint. A byte that none covers is rejected.
    pub states: Vec<Vec<LookaheadTransition>>,
    /// Labels are below this.
    pub label_count: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LookaheadTransition {
    pub input: SymbolRange,
    pub label: u32,
    pub target: StateId,
}

/// The prefixes of the accepted inputs, as an automaton that is nondeterministic only where a
/// deterministic one would be huge.
#[derive(Clone, Debug)]
pub struct Domain {
    /// For each state, its arcs, sorted by first byte.
    pub states: Vec<Vec<(SymbolRange, StateId)>>,
}
