//! Nondeterministic transducers.

use crate::automata::{ActionId, StateId, Symbol, SymbolRange};

/// What taking an arc writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Output {
    Nothing,
    /// The symbol that the arc reads.
    Copy,
    Symbol(Symbol),
    /// Only on an arc that reads nothing.
    Action(ActionId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Arc {
    /// `None` reads nothing.
    pub input: Option<SymbolRange>,
    pub output: Output,
    pub target: StateId,
}

#[derive(Clone, Debug, Default)]
struct State {
    arcs: Vec<Arc>,
    accepting: bool,
}

/// A relation between strings of symbols. An acceptor is one whose arcs all copy.
#[derive(Clone, Debug)]
pub struct Nft {
    states: Vec<State>,
}

impl Nft {
    /// The empty relation: a start state and nothing else.
    pub fn nothing() -> Self {
        Self {
            states: vec![State::default()],
        }
    }

    pub fn add_state(&mut self) -> StateId {
        self.states.push(State::default());
        StateId::new(self.states.len() - 1)
    }

    pub fn add_arc(&mut self, source: StateId, arc: Arc) {
        self.states[source.index()].arcs.push(arc);
    }

    pub fn accept(&mut self, state: StateId) {
        self.states[state.index()].accepting = true;
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    pub fn arcs(&self, state: StateId) -> &[Arc] {
        &self.states[state.index()].arcs
    }

    pub fn is_accepting(&self, state: StateId) -> bool {
        self.states[state.index()].accepting
    }
}
