//! Transducers whose every edge reads one symbol and writes a text.

use fst_base::collections::Interner;

use super::flat::{Edge, Graph, NONE};
use super::nft::{Arc, Nft, Output, State, Tidiness};
use super::text::{
    COPY, COPY_ONLY, EMPTY, Mark, Texts, delay, is_action, mark_of, output_of, substitute,
};
use crate::StateId;
use crate::budget::{ARC_WORK, Budget, Limited, STATE_WORK};

/// A trimmed transducer without arcs that read nothing. It may be deterministic.
#[derive(Clone, Debug, Default)]
pub struct Realtime {
    /// Outputs and ends are numbers in `texts`.
    pub graph: Graph,
    pub texts: Texts,
    /// Written before anything is read. Only pushing makes it other than empty.
    pub initial: u32,
    pub has_actions: bool,
    /// For each state, another end or [`NONE`]. Empty unless the machine [forks](Self::forks).
    pub second_ends: Vec<u32>,
}

impl Realtime {
    /// Whether two texts can be written between the same places without reading. Such a machine
    /// is no function, and has only enough of its outputs here to show that for each input.
    pub fn forks(&self) -> bool {
        !self.second_ends.is_empty()
    }

    pub fn is_acceptor(&self) -> bool {
        let Graph { edges, ends, .. } = &self.graph;
        self.initial == EMPTY
            && edges.iter().all(|edge| edge.output == COPY_ONLY)
            && ends.iter().all(|&end| end == EMPTY || end == NONE)
    }

    /// With states merged that behave alike.
    pub fn reduced(mut self, budget: &Budget) -> Limited<Self> {
        if !self.forks() {
            self.graph = self.graph.merged(budget)?;
        }
        Ok(self)
    }

    pub fn to_nft(&self, budget: &Budget) -> Limited<Nft> {
        let marks = |edge: &Edge| 1 + self.texts.get(edge.output).len();
        let arcs: usize = self.graph.edges.iter().map(marks).sum();
        budget.charge(self.graph.len() * STATE_WORK + arcs * ARC_WORK)?;
        let states = self.spell_out();
        budget.check_states(states.len())?;
        Ok(Nft::from_states(states, Tidiness::Simplified))
    }

    /// The states of an equivalent [`Nft`]. No action may be delayed by more than one symbol.
    pub fn spell_out(&self) -> Vec<State> {
        let offset = u32::from(self.initial != EMPTY);
        let mut speller = Speller {
            states: vec![State::default(); self.graph.len() + offset as usize],
            links: Interner::default(),
        };
        if let [first, rest @ ..] = self.texts.get(self.initial) {
            let target = speller.writing(rest, StateId(offset));
            speller.states[0].arcs = vec![Arc::writing(output_of(*first), target)];
        }
        for state in 0..self.graph.len() as u32 {
            let row = self.graph.row(state);
            let mut arcs = Vec::with_capacity(row.len());
            for edge in row {
                let target = StateId(edge.target + offset);
                match edge.output {
                    COPY_ONLY => {
                        arcs.push(Arc::reading(edge.first, edge.last, Output::Copy, target))
                    }
                    text => speller.edge(*edge, self.texts.get(text), target, &mut arcs),
                }
            }
            let end = self.graph.end(state);
            if end != NONE && end != EMPTY {
                arcs.push(speller.ending(self.texts.get(end)));
            }
            let accepting = end == EMPTY;
            speller.states[(state + offset) as usize] = State { arcs, accepting };
        }
        speller.states
    }
}

/// Turns texts into chains of states, which share their tails.
struct Speller {
    states: Vec<State>,
    /// The states added so far, each as a key that tells its arc. They are the last of `states`.
    links: Interner<Mark>,
}

impl Speller {
    /// The state with just this arc, or the accepting state with none.
    fn state(&mut self, key: &[u64], arc: Option<Arc>) -> StateId {
        let base = self.states.len() - self.links.len();
        let state = base + self.links.intern(key) as usize;
        if state == self.states.len() {
            self.states.push(State {
                arcs: Vec::from_iter(arc),
                accepting: arc.is_none(),
            });
        }
        StateId::new(state)
    }

    /// A state that writes `marks` and leads to `target`.
    fn writing(&mut self, marks: &[Mark], mut target: StateId) -> StateId {
        for &mark in marks.iter().rev() {
            let arc = Arc::writing(output_of(mark), target);
            target = self.state(&[mark, target.0.into()], Some(arc));
        }
        target
    }

    fn ending(&mut self, marks: &[Mark]) -> Arc {
        let exit = self.state(&[], None);
        Arc::writing(output_of(marks[0]), self.writing(&marks[1..], exit))
    }

    fn edge(&mut self, edge: Edge, marks: &[Mark], target: StateId, arcs: &mut Vec<Arc>) {
        let copies = marks.iter().filter(|&&mark| mark == COPY).count();
        if copies > 1 {
            for symbol in edge.first..=edge.last {
                let mut marks = marks.to_vec();
                substitute(&mut marks, COPY, symbol.into());
                self.edge(Edge::new(symbol, symbol, 0, 0), &marks, target, arcs);
            }
            return;
        }
        let early = |mark: &Mark| is_action(*mark) && delay(*mark) > 0;
        let read_at = match marks.iter().position(|&mark| mark == COPY) {
            Some(copy) => copy,
            None => marks.iter().rposition(early).map_or(0, |at| at + 1),
        };
        let (before, after) = marks.split_at(read_at);
        let (output, after) = match after {
            [mark, rest @ ..] if !is_action(*mark) => (output_of(*mark), rest),
            _ => (Output::Nothing, after),
        };
        let read = Arc::reading(edge.first, edge.last, output, self.writing(after, target));
        let [first, before @ ..] = before else {
            return arcs.push(read);
        };
        let written = mark_of(output).unwrap_or(Mark::MAX);
        let key = [
            edge.first.into(),
            edge.last.into(),
            written,
            read.target.0.into(),
        ];
        let reader = self.state(&key, Some(read));
        arcs.push(Arc::writing(
            output_of(*first),
            self.writing(before, reader),
        ));
    }
}
