//! Deterministic transducers: what the automata stage hands to the back end.

use fst_base::collections::Sequences;

use crate::algebra::language::count_paths;
use crate::graph::flat::{Edge, Graph, NONE};
use crate::{ActionId, Budget, LimitExceeded, Nft, StateId, SymbolRange};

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

    pub fn has_cycle(&self) -> bool {
        let mut outline = Graph::default();
        for state in &self.states {
            let targets = state.transitions.iter().map(|it| it.target.0);
            (outline.edges).extend(targets.map(|target| Edge::new(0, 0, 0, target)));
            outline.push_state(&[], NONE);
        }
        count_paths(&outline).is_none()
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
    pub prefixes: Graph,
}

impl Domain {
    /// That of a relation on bytes. With `is_exact`, there is none if it accepts everything.
    pub fn of(
        inputs: &Nft,
        is_exact: bool,
        budget: &Budget,
    ) -> Result<Option<Self>, LimitExceeded> {
        let mut prefixes = inputs.input_graph(budget)?.deterministic_if_small(budget)?;
        if is_exact && prefixes.is_deterministic() && prefixes.accepts_all_bytes() {
            return Ok(None);
        }
        prefixes.ends.fill(0);
        let prefixes = prefixes.deterministic_if_small(budget)?;
        Ok(Some(Self { prefixes }))
    }
}
