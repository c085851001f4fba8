//! The languages that a relation reads and writes.

use fst_base::collections::{Interner, Strings};
use fst_base::sort::Arrange;
use rustc_hash::FxHashMap;

use crate::budget::{ARC_WORK, Budget, LimitExceeded, Limited, STATE_WORK};
use crate::decide::square::readable;
use crate::graph::flat::{Edge, Graph, NONE, gaps};
use crate::graph::nft::{Arc, Nft, Output, State, Tidiness};
use crate::graph::realtime::Realtime;
use crate::{StateId, Symbol, SymbolRange};

impl Nft {
    /// The minimal deterministic acceptor of the inputs. Its arcs are sorted, and its states are
    /// numbered breadth first, so equal languages give equal machines.
    pub fn minimal_acceptor(&self, budget: &Budget) -> Result<Self, LimitExceeded> {
        if self.tidiness() == Tidiness::MinimalAcceptor {
            return Ok(self.clone());
        }
        let states = acceptor_states(&self.input_automaton(budget)?);
        Ok(Self::from_states(states, Tidiness::MinimalAcceptor))
    }

    /// A trimmed automaton for the inputs, which need not be deterministic.
    pub(crate) fn input_graph(&self, budget: &Budget) -> Limited<Graph> {
        if self.is_acceptor() {
            return Ok(Realtime::of(self, budget)?.graph);
        }
        Ok(Realtime::of(&self.inputs(budget)?, budget)?.graph)
    }

    /// The minimal deterministic automaton for the inputs.
    pub(crate) fn input_automaton(&self, budget: &Budget) -> Limited<Graph> {
        self.input_graph(budget)?.minimal_acceptor(budget)
    }

    /// The acceptor of the inputs, which is minimal if that comes cheap.
    pub fn small_inputs(&self, budget: &Budget) -> Result<Self, LimitExceeded> {
        let graph = self.input_graph(budget)?.deterministic_if_small(budget)?;
        Ok(Self::from_states(
            acceptor_states(&graph),
            Tidiness::Simplified,
        ))
    }

    /// Whether every input of `other` is one of this.
    pub fn includes(&self, other: &Self, budget: &Budget) -> Result<bool, LimitExceeded> {
        Ok(other.subtract(self, budget)?.is_empty())
    }

    /// The texts that a machine on bytes writes for `input`, and whether they are all. No more than
    /// `most` are followed through one state. Unlike [`Self::outputs_for`], it looks only at the states that the input reaches.
    pub fn some_outputs(
        &self,
        input: &[u8],
        most: usize,
        budget: &Budget,
    ) -> Result<(Vec<Vec<u8>>, bool), LimitExceeded> {
        // A text is a shorter one and a byte. A run is a state, the bytes read and a text.
        let (mut texts, mut runs) = (Interner::<u32>::default(), Interner::<u32>::default());
        let (mut arrivals, mut ends, mut are_all) = (FxHashMap::default(), Vec::new(), true);
        runs.intern(&[0, 0, texts.intern(&[])]);
        let mut next = 0;
        while next < runs.len() {
            let &[state, read, text] = runs.get(next as u32) else {
                unreachable!("a run has three fields")
            };
            next += 1;
            let count: &mut usize = arrivals.entry((state, read)).or_default();
            *count += 1;
            if *count > most {
                are_all = false;
                continue;
            }
            let (state, byte) = (
                StateId(state),
                input.get(read as usize).map(|&it| it.into()),
            );
            budget.charge(2 * STATE_WORK + self.arcs(state).len())?;
            if byte.is_none() && self.is_accepting(state) && !ends.contains(&text) {
                ends.push(text);
            }
            for arc in self.arcs(state) {
                let read = match (arc.input, byte) {
                    (None, _) => read,
                    (Some(range), Some(byte)) if (range.first..=range.last).contains(&byte) => {
                        read + 1
                    }
                    _ => continue,
                };
                let text = match (arc.output, byte) {
                    (Output::Copy, Some(byte)) | (Output::Symbol(byte), _) => {
                        texts.intern(&[text, byte])
                    }
                    _ => text,
                };
                runs.intern(&[arc.target.0, read, text]);
            }
        }
        let spelt = |mut text: u32| {
            let mut bytes = Vec::new();
            while let &[shorter, byte] = texts.get(text) {
                bytes.push(byte as u8);
                text = shorter;
            }
            bytes.reverse();
            bytes
        };
        Ok((ends.into_iter().map(spelt).collect(), are_all))
    }

    /// The symbols on the first path to acceptance that a search breadth first finds.
    pub fn some_input(&self, budget: &Budget) -> Result<Option<Vec<Symbol>>, LimitExceeded> {
        // Each state that was reached, with the place here of the one before it and the symbol read.
        let mut reached = vec![(StateId::START, 0, None)];
        let (mut is_reached, mut at) = (vec![false; self.state_count()], 0);
        while let Some(&(state, ..)) = reached.get(at) {
            if self.is_accepting(state) {
                let mut input = Vec::new();
                while at > 0 {
                    input.extend(reached[at].2);
                    at = reached[at].1;
                }
                input.reverse();
                return Ok(Some(input));
            }
            budget.charge(self.arcs(state).len())?;
            for arc in self.arcs(state) {
                if !std::mem::replace(&mut is_reached[arc.target.index()], true) {
                    reached.push((arc.target, at, arc.input.map(readable)));
                }
            }
            at += 1;
        }
        Ok(None)
    }

    /// The acceptor of all strings of symbols that are not inputs.
    pub(crate) fn rejected_inputs(&self, budget: &Budget) -> Limited<Self> {
        let graph = self.input_automaton(budget)?;
        let mut states = acceptor_states(&graph);
        let sink = StateId::new(states.len());
        states.push(State::default());
        for (index, state) in states.iter_mut().enumerate() {
            let row = (index < graph.len()).then(|| graph.row(index as u32));
            for gap in gaps(row.unwrap_or_default(), Symbol::MAX) {
                let arc = Arc::reading(gap.first, gap.last, Output::Copy, sink);
                state.arcs.push(arc);
            }
            state.accepting = !state.accepting;
        }
        Ok(Self::from_states(states, Tidiness::Unknown))
    }

    /// The inputs of a machine on bytes, in byte order, or `None` if they are infinitely many.
    pub fn finite_words(&self, budget: &Budget) -> Result<Option<Strings>, LimitExceeded> {
        let graph = self.input_automaton(budget)?;
        let Some(paths) = count_paths(&graph) else {
            return Ok(None);
        };
        budget.spend(paths.saturating_mul(2 * ARC_WORK as u64))?;
        let (mut words, mut word) = (Strings::default(), Vec::new());
        let mut pending = vec![(0, 0, None)];
        while let Some((state, depth, byte)) = pending.pop() {
            word.truncate(depth);
            word.extend(byte);
            if graph.end(state) != NONE {
                budget.charge(word.len() / 2)?;
                words.push(&word);
            }
            for edge in graph.row(state).iter().rev() {
                for byte in (edge.first..=edge.last).rev() {
                    pending.push((edge.target, word.len(), Some(byte as u8)));
                }
            }
        }
        Ok(Some(words))
    }

    /// The first `most` outputs for `input`, shortest first, as symbols and actions.
    pub fn outputs_for(
        &self,
        input: &[Symbol],
        most: usize,
        budget: &Budget,
    ) -> Result<Vec<Vec<Output>>, LimitExceeded> {
        let writer = input.iter().map(|&symbol| (None, Output::Symbol(symbol)));
        let image = Self::chain(writer).compose(self, budget)?;
        let arcs = image.states().iter().flat_map(|state| &state.arcs);
        let mut alphabet: Vec<Output> = arcs.map(|arc| arc.output).collect();
        alphabet.retain(|&output| output != Output::Nothing);
        alphabet.arrange();
        alphabet.dedup();
        let letters = image.projected(budget, |arc| {
            let letter = alphabet.binary_search(&arc.output).ok()?;
            Some(SymbolRange::single(letter as Symbol))
        })?;
        let words = first_words(&letters.input_automaton(budget)?, most, budget)?;
        let symbols_of = |word: Vec<Symbol>| word.iter().map(|&at| alphabet[at as usize]).collect();
        Ok(words.into_iter().map(symbols_of).collect())
    }
}

pub(crate) fn acceptor_states(graph: &Graph) -> Vec<State> {
    let arc = |edge: &Edge| Arc::reading(edge.first, edge.last, Output::Copy, StateId(edge.target));
    (0..graph.len() as u32)
        .map(|state| State {
            arcs: graph.row(state).iter().map(arc).collect(),
            accepting: graph.end(state) != NONE,
        })
        .collect()
}

/// How many strings lead anywhere from the start, or `None` if there is a cycle.
pub(crate) fn count_paths(graph: &Graph) -> Option<u64> {
    let mut waiting = vec![0u32; graph.len()];
    for edge in &graph.edges {
        waiting[edge.target as usize] += 1;
    }
    let mut paths = vec![0u64; graph.len()];
    paths[0] = 1;
    let mut ready = Vec::from_iter((waiting[0] == 0).then_some(0));
    let (mut total, mut visited) = (0u64, 0);
    while let Some(state) = ready.pop() {
        let here = paths[state as usize];
        total = total.saturating_add(here);
        visited += 1;
        for edge in graph.row(state) {
            let target = edge.target as usize;
            let added = here.saturating_mul(u64::from(edge.last - edge.first) + 1);
            paths[target] = paths[target].saturating_add(added);
            waiting[target] -= 1;
            if waiting[target] == 0 {
                ready.push(edge.target);
            }
        }
    }
    (visited == graph.len()).then_some(total)
}

/// The first `most` words of a deterministic graph, by length and then by symbols.
fn first_words(graph: &Graph, most: usize, budget: &Budget) -> Limited<Vec<Vec<Symbol>>> {
    // A prefix that is not among the first `most` at its state starts none of the first words.
    let mut visits = vec![0; graph.len()];
    let mut prefixes = vec![(0, 0, 0)];
    let (mut words, mut at) = (Vec::new(), 0);
    while at < prefixes.len() && words.len() < most {
        let (state, _, _) = prefixes[at];
        if graph.end(state) != NONE {
            let ancestors = std::iter::successors(Some(at), |&at| Some(prefixes[at].1));
            let symbols = ancestors.take_while(|&at| at != 0).map(|at| prefixes[at].2);
            let mut word: Vec<Symbol> = symbols.collect();
            word.reverse();
            budget.charge(word.len() * ARC_WORK)?;
            words.push(word);
        }
        for edge in graph.row(state) {
            let visits = &mut visits[edge.target as usize];
            for symbol in (edge.first..=edge.last).take(most - *visits) {
                budget.charge(STATE_WORK)?;
                *visits += 1;
                prefixes.push((edge.target, at, symbol));
            }
        }
        at += 1;
    }
    Ok(words)
}
