//! Nondeterministic transducers.

use std::cell::OnceCell;
use std::rc::Rc;

use super::flat::NONE;
use super::realtime::Realtime;
use crate::budget::{ARC_WORK, Budget, Limited, STATE_WORK};
use crate::{ActionId, StateId, Symbol, SymbolRange};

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

impl Arc {
    #[inline(always)]
    pub fn reading(first: Symbol, last: Symbol, output: Output, target: StateId) -> Self {
        Self {
            input: Some(SymbolRange { first, last }),
            output,
            target,
        }
    }

    #[inline(always)]
    pub fn writing(output: Output, target: StateId) -> Self {
        Self {
            input: None,
            output,
            target,
        }
    }

    #[inline(always)]
    pub fn silent(target: StateId) -> Self {
        Self::writing(Output::Nothing, target)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    pub arcs: Vec<Arc>,
    pub accepting: bool,
}

/// How much tidying a machine is known to have had. Each level includes the ones before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tidiness {
    Unknown,
    /// Every state lies on a path from the start to acceptance, or the start is the only one.
    Trimmed,
    /// See [`Nft::simplified`].
    Simplified,
    MinimalAcceptor,
}

/// A relation between strings of symbols. An acceptor is one whose arcs all copy.
#[derive(Clone, Debug)]
pub struct Nft {
    /// Built from `one_pass` on demand, which a machine that is only realised never needs.
    states: OnceCell<Vec<State>>,
    /// The same function as a deterministic machine without actions, if it was built as one.
    one_pass: Option<Rc<Realtime>>,
    tidiness: Tidiness,
}

impl Nft {
    /// The empty relation: a start state and nothing else.
    pub fn nothing() -> Self {
        Self::from_states(vec![State::default()], Tidiness::Trimmed)
    }

    pub(crate) fn from_states(states: Vec<State>, tidiness: Tidiness) -> Self {
        Self {
            states: states.into(),
            one_pass: None,
            tidiness,
        }
    }

    pub(crate) fn from_one_pass(machine: Realtime) -> Self {
        Self {
            states: OnceCell::new(),
            one_pass: Some(Rc::new(machine)),
            tidiness: Tidiness::Simplified,
        }
    }

    pub fn add_state(&mut self) -> StateId {
        let states = self.states_mut();
        states.push(State::default());
        StateId::new(states.len() - 1)
    }

    pub fn add_arc(&mut self, source: StateId, arc: Arc) {
        self.states_mut()[source.index()].arcs.push(arc);
    }

    pub fn accept(&mut self, state: StateId) {
        self.states_mut()[state.index()].accepting = true;
    }

    pub fn state_count(&self) -> usize {
        self.states().len()
    }

    /// The states of the form that it was built in, which may be far fewer.
    pub fn built_state_count(&self) -> usize {
        self.one_pass()
            .map_or_else(|| self.state_count(), |machine| machine.graph.len())
    }

    pub fn arcs(&self, state: StateId) -> &[Arc] {
        &self.states()[state.index()].arcs
    }

    pub fn is_accepting(&self, state: StateId) -> bool {
        self.states()[state.index()].accepting
    }

    pub(crate) fn states(&self) -> &[State] {
        self.states.get_or_init(|| {
            let machine = self.one_pass.as_ref().expect("one form is always there");
            machine.spell_out()
        })
    }

    pub(crate) fn states_mut(&mut self) -> &mut Vec<State> {
        if self.one_pass.is_some() {
            self.states();
            self.one_pass = None;
        }
        self.tidiness = Tidiness::Unknown;
        self.states.get_mut().expect("one form is always there")
    }

    pub(crate) fn one_pass(&self) -> Option<&Realtime> {
        self.one_pass.as_deref()
    }

    pub(crate) fn tidiness(&self) -> Tidiness {
        self.tidiness
    }

    /// The number of states and arcs.
    pub fn size(&self) -> usize {
        match self.one_pass() {
            Some(machine) => machine.graph.size(),
            None => self.states().iter().map(|s| 1 + s.arcs.len()).sum(),
        }
    }

    /// The work of making a copy.
    pub(crate) fn copying_work(&self) -> usize {
        self.size() * ARC_WORK + self.state_count() * STATE_WORK
    }

    pub fn is_acceptor(&self) -> bool {
        if let Some(machine) = self.one_pass() {
            return machine.is_acceptor();
        }
        self.tidiness == Tidiness::MinimalAcceptor
            || !self.has_arc(|arc| {
                !matches!(
                    (arc.input, arc.output),
                    (None, Output::Nothing) | (Some(_), Output::Copy)
                )
            })
    }

    pub fn has_actions(&self) -> bool {
        self.one_pass.is_none() && self.has_arc(|arc| matches!(arc.output, Output::Action(_)))
    }

    pub(crate) fn has_arc(&self, test: impl Fn(&Arc) -> bool) -> bool {
        self.states().iter().any(|s| s.arcs.iter().any(&test))
    }

    /// Whether no input is accepted.
    pub fn is_empty(&self) -> bool {
        match self.one_pass() {
            Some(machine) => machine.graph.ends.iter().all(|&end| end == NONE),
            None => !self.accepts_through(StateId::START, |_| true),
        }
    }

    pub fn accepts_empty_input(&self) -> bool {
        match self.one_pass() {
            Some(machine) => machine.graph.ends[0] != NONE,
            None => self.accepts_through(StateId::START, |arc| arc.input.is_none()),
        }
    }

    fn accepts_through(&self, start: StateId, may_take: impl Fn(&Arc) -> bool) -> bool {
        let states = self.states();
        let mut seen = vec![false; states.len()];
        let mut pending = vec![start];
        while let Some(state) = pending.pop() {
            let state = &states[state.index()];
            if state.accepting {
                return true;
            }
            for arc in &state.arcs {
                if may_take(arc) && !std::mem::replace(&mut seen[arc.target.index()], true) {
                    pending.push(arc.target);
                }
            }
        }
        false
    }

    /// Appends a copy of the states to `states`, and returns where its start is.
    pub(crate) fn append_to(&self, states: &mut Vec<State>, budget: &Budget) -> Limited<StateId> {
        budget.check_states(states.len() + self.state_count())?;
        budget.charge(self.copying_work())?;
        let offset = states.len() as u32;
        for state in self.states() {
            let mut state = state.clone();
            let arcs = state.arcs.as_mut_slice();
            let mut at = 0;
            while at < arcs.len() {
                arcs[at].target.0 += offset;
                at += 1;
            }
            states.push(state);
        }
        Ok(StateId(offset))
    }
}
