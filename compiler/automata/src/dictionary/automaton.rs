//! Acyclic automata, and the minimal one of a sorted list.

use std::ops::Range;

use fst_base::collections::{Sequences, Strings};

use crate::graph::sorted_paths::SortedPaths;
use crate::{StateId, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arc {
    /// A byte, unless the automaton was regrouped into characters.
    pub label: Symbol,
    pub target: StateId,
    /// How many of the source state's keys sort before those through this arc. Summed along a
    /// key's path, it is the key's rank.
    pub rank: u32,
}

/// A deterministic acceptor in which every arc leads to a state with a higher number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton {
    /// Where each state's arcs start, and where the last one's end.
    bounds: Vec<u32>,
    arcs: Vec<Arc>,
    accepting: Vec<bool>,
    key_counts: Vec<u32>,
}

impl Automaton {
    /// The minimal automaton of distinct keys in byte order.
    pub fn minimal(keys: &Strings) -> Self {
        Self::minimal_by_class(keys, &[])
    }

    /// As [`Self::minimal`], but keys end in the same state only if their classes are equal.
    pub fn minimal_by_class(keys: &Strings, classes: &[u32]) -> Self {
        let mut paths = SortedPaths::default();
        let mut previous: &[u8] = &[];
        for index in 0..keys.len() {
            let key = keys.get(index);
            let (mut shared, most) = (0, key.len().min(previous.len()));
            while shared < most && key[shared] == previous[shared] {
                shared += 1;
            }
            paths.branch(shared);
            while shared < key.len() {
                paths.push(key[shared] as Symbol);
                shared += 1;
            }
            paths.accept(if index < classes.len() {
                classes[index]
            } else {
                0
            });
            previous = key;
        }
        Self::from_signatures(&paths.finish())
    }

    /// Numbers the states backwards, since each was closed after all that it leads to.
    pub(super) fn from_signatures(signatures: &Sequences<u64>) -> Self {
        let count = signatures.len();
        let mut end = signatures.concatenated().len() - count;
        let unset = Arc {
            label: 0,
            target: StateId::START,
            rank: 0,
        };
        let mut all = Self {
            bounds: vec![end as u32; count + 1],
            arcs: vec![unset; end],
            accepting: vec![false; count],
            key_counts: vec![0; count],
        };
        let (arcs, key_counts) = (all.arcs.as_mut_slice(), all.key_counts.as_mut_slice());
        for number in 0..count {
            let (signature, state) = (signatures.get(number), count - 1 - number);
            end -= signature.len() - 1;
            let (mut rank, mut at) = (signature[0] as u32, 1);
            while at < signature.len() {
                let target = count - 1 - signature[at] as u32 as usize;
                let label = (signature[at] >> 32) as Symbol;
                arcs[end + at - 1] = Arc {
                    label,
                    target: StateId::new(target),
                    rank,
                };
                rank += key_counts[target];
                at += 1;
            }
            key_counts[state] = rank;
            all.bounds[state] = end as u32;
            all.accepting[state] = signature[0] != 0;
        }
        all
    }

    /// The same keys, which must be UTF-8, with an arc for each character. Also returns the state of
    /// this automaton that each new state was.
    pub fn in_characters(&self) -> (Self, Vec<StateId>) {
        let starts_character = |arc: &Arc| arc.label & 0xC0 != 0x80;
        let mut origins = Vec::new();
        let mut numbers = Vec::with_capacity(self.state_count());
        for state in self.states() {
            numbers.push(StateId::new(origins.len()));
            if self.arcs(state).first().is_none_or(starts_character) {
                origins.push(state);
            }
        }
        let (mut bounds, mut arcs) = (vec![0], Vec::new());
        for &state in &origins {
            for &lead in self.arcs(state) {
                // A lead byte counts its character's bytes in ones, and has its first bits below.
                let len = (lead.label as u8).leading_ones();
                let label = lead.label & (0x7F >> len);
                self.complete(Arc { label, ..lead }, len.saturating_sub(1), &mut arcs);
            }
            bounds.push(arcs.len() as u32);
        }
        for arc in &mut arcs {
            arc.target = numbers[arc.target.index()];
        }
        let characters = Self {
            bounds,
            arcs,
            accepting: origins
                .iter()
                .map(|&state| self.is_accepting(state))
                .collect(),
            key_counts: origins.iter().map(|&state| self.key_count(state)).collect(),
        };
        (characters, origins)
    }

    /// Adds an arc for each way to follow `start` with `missing` continuation bytes.
    fn complete(&self, start: Arc, missing: u32, arcs: &mut Vec<Arc>) {
        if missing == 0 {
            return arcs.push(start);
        }
        for next in self.arcs(start.target) {
            let label = start.label << 6 | next.label & 0x3F;
            let rank = start.rank + next.rank;
            self.complete(
                Arc {
                    label,
                    target: next.target,
                    rank,
                },
                missing - 1,
                arcs,
            );
        }
    }

    pub fn state_count(&self) -> usize {
        self.accepting.len()
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + use<> {
        (0..self.state_count() as u32).map(StateId)
    }

    /// The arcs of all states, state by state.
    pub fn all_arcs(&self) -> &[Arc] {
        &self.arcs
    }

    /// Where a state's arcs are in [`Self::all_arcs`].
    #[inline(always)]
    pub fn arc_range(&self, state: StateId) -> Range<usize> {
        let bounds = self.bounds.as_slice();
        bounds[state.index()] as usize..bounds[state.index() + 1] as usize
    }

    /// In label order.
    #[inline(always)]
    pub fn arcs(&self, state: StateId) -> &[Arc] {
        &self.arcs.as_slice()[self.arc_range(state)]
    }

    #[inline(always)]
    pub fn is_accepting(&self, state: StateId) -> bool {
        self.accepting.as_slice()[state.index()]
    }

    /// How many paths lead from `state` to acceptance.
    #[inline(always)]
    pub fn key_count(&self, state: StateId) -> u32 {
        self.key_counts.as_slice()[state.index()]
    }

    /// Where the arc that reads `label` is in [`Self::all_arcs`].
    pub fn find_arc(&self, state: StateId, label: Symbol) -> Option<usize> {
        let (Range { mut start, mut end }, arcs) = (self.arc_range(state), self.arcs.as_slice());
        while start < end {
            let middle = (start + end) / 2;
            if arcs[middle].label == label {
                return Some(middle);
            } else if arcs[middle].label < label {
                start = middle + 1;
            } else {
                end = middle;
            }
        }
        None
    }
}
