//! What a `regex` in a rule needs beyond the algebra: assertions at its edges, and lazy repetition.

use fst_base::collections::Interner;
use fst_base::sort::sort_by;

use crate::budget::{ARC_WORK, Budget, LimitExceeded, STATE_WORK};
use crate::graph::flat::{Edge, NONE};
use crate::graph::nft::{Arc, Nft, Output, State, Tidiness};
use crate::graph::subsets::Sweep;
use crate::{StateId, Symbol, TEXT_END};

/// The symbols from here on stand for assertions such as `\b`, of which there are fewer than 32.
pub const FIRST_ASSERTION: Symbol = TEXT_END + 1;

/// The paths of a relation that have the same assertions before and behind their input.
pub struct Asserted {
    /// A bit for each assertion.
    pub leading: u32,
    pub trailing: u32,
    /// Without the assertions.
    pub relation: Nft,
}

impl Nft {
    pub fn has_assertions(&self) -> bool {
        self.one_pass().is_none()
            && self.has_arc(|arc| arc.input.is_some_and(|range| range.last >= FIRST_ASSERTION))
    }

    /// The relation in parts, or `None` if it has an assertion between two symbols of an input.
    pub fn by_assertions(&self, budget: &Budget) -> Result<Option<Vec<Asserted>>, LimitExceeded> {
        let source = self.trimmed(budget)?;
        // A state of the source, whether anything has been read, and the two sets of assertions.
        let mut places = Interner::<u32>::default();
        places.intern(&[0; 4]);
        let (mut states, mut kinds, mut kind_of) = (Vec::new(), Interner::default(), Vec::new());
        while states.len() < places.len() {
            let &[state, has_read, leading, trailing] = places.get(states.len() as u32) else {
                unreachable!("a place has four fields")
            };
            let mut arcs = Vec::new();
            for &arc in source.arcs(StateId(state)) {
                let mut add = |arc: Arc, has_read, leading, trailing| {
                    let target =
                        StateId(places.intern(&[arc.target.0, has_read, leading, trailing]));
                    arcs.push(Arc { target, ..arc });
                };
                match arc.input {
                    None => add(arc, has_read, leading, trailing),
                    Some(range) if range.first >= FIRST_ASSERTION => {
                        let output = match arc.output {
                            Output::Copy => Output::Nothing,
                            written => written,
                        };
                        for symbol in range.first..=range.last {
                            let bit = 1 << (symbol - FIRST_ASSERTION);
                            let sets = [(leading | bit, 0), (leading, trailing | bit)];
                            let (leading, trailing) = sets[has_read as usize];
                            add(
                                Arc::writing(output, arc.target),
                                has_read,
                                leading,
                                trailing,
                            );
                        }
                    }
                    Some(_) if trailing != 0 => return Ok(None),
                    Some(_) => add(arc, 1, leading, 0),
                }
            }
            budget.charge(STATE_WORK * (1 + arcs.len()))?;
            let accepting = source.is_accepting(StateId(state));
            kind_of.push(accepting.then(|| kinds.intern(&[leading, trailing])));
            states.push(State { arcs, accepting });
        }
        let mut parts = Vec::new();
        for kind in 0..kinds.len() as u32 {
            for (state, &own) in states.iter_mut().zip(&kind_of) {
                state.accepting = own == Some(kind);
            }
            let relation = Self::from_states(states.clone(), Tidiness::Unknown);
            parts.push(Asserted {
                leading: kinds.get(kind)[0],
                trailing: kinds.get(kind)[1],
                relation: relation.trimmed(budget)?.into_owned(),
            });
        }
        Ok(Some(parts))
    }

    /// The acceptor whose longest match in a text is the one that a backtracking search finds
    /// first, when it tries the arcs of each state in order. No accepting state may have arcs, and
    /// no state both silent ones and others.
    ///
    /// This is the subset construction on lists: a match drops the states that come behind it.
    pub fn first_matches(&self, budget: &Budget) -> Result<Self, LimitExceeded> {
        let (mut lists, mut states) = (Interner::<u32>::default(), Vec::new());
        let (mut sweep, mut seen) = (Sweep::default(), vec![NONE; self.state_count()]);
        let mut round = 0;
        let mut close = |mut pending: Vec<u32>| {
            let mut list = Vec::new();
            round += 1;
            while let Some(state) = pending.pop() {
                if std::mem::replace(&mut seen[state as usize], round) == round {
                    continue;
                }
                match self.arcs(StateId(state)) {
                    arcs @ [Arc { input: None, .. }, ..] => {
                        pending.extend(arcs.iter().rev().map(|arc| arc.target.0));
                    }
                    _ => list.push(state),
                }
                if self.is_accepting(StateId(state)) {
                    break;
                }
            }
            list
        };
        lists.intern(&close(vec![0]));
        while states.len() < lists.len() {
            let (edges, mut state) = (sweep.restart(), State::default());
            for (rank, &member) in (0..).zip(lists.get(states.len() as u32)) {
                state.accepting |= self.is_accepting(StateId(member));
                for arc in self.arcs(StateId(member)) {
                    let read = |range: crate::SymbolRange| {
                        Edge::new(range.first, range.last, rank, arc.target.0)
                    };
                    edges.extend(arc.input.map(read));
                }
            }
            while let Some(range) = sweep.advance() {
                sort_by(&mut sweep.active, |a, b| a.output > b.output);
                let list = close(sweep.active.iter().map(|edge| edge.target).collect());
                budget.charge(2 * STATE_WORK + list.len() * 2 * ARC_WORK)?;
                let target = StateId(lists.intern(&list));
                (state.arcs).push(Arc::reading(range.first, range.last, Output::Copy, target));
            }
            budget.check_states(lists.len())?;
            states.push(state);
        }
        Self::from_states(states, Tidiness::Unknown).minimal_acceptor(budget)
    }

    /// Adds a copy of `part` on the way from one state to another.
    pub fn add_between(
        &mut self,
        from: StateId,
        part: &Self,
        to: StateId,
        budget: &Budget,
    ) -> Result<(), LimitExceeded> {
        let states = self.states_mut();
        let start = part.append_to(states, budget)?;
        states[from.index()].arcs.push(Arc::silent(start));
        for state in &mut states[start.index()..] {
            if std::mem::take(&mut state.accepting) {
                state.arcs.push(Arc::silent(to));
            }
        }
        Ok(())
    }

    pub fn never_reads(&self, symbol: Symbol) -> bool {
        !self.has_arc(|arc| (arc.input).is_some_and(|it| (it.first..=it.last).contains(&symbol)))
    }

    /// Whether both have the same inputs.
    pub fn reads_the_same(&self, other: &Self, budget: &Budget) -> Result<bool, LimitExceeded> {
        let (ours, theirs) = (
            self.input_automaton(budget)?,
            other.input_automaton(budget)?,
        );
        Ok(ours.edges == theirs.edges && ours.bounds == theirs.bounds && ours.ends == theirs.ends)
    }

    /// Whether no input is the start of another, so that a match can end in only one place.
    pub fn is_prefix_free(&self, budget: &Budget) -> Result<bool, LimitExceeded> {
        let graph = self.input_automaton(budget)?;
        Ok((0..graph.len() as u32).all(|at| graph.end(at) == NONE || graph.row(at).is_empty()))
    }
}
