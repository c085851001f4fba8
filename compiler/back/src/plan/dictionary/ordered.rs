//! The tables behind ordered queries and values, which are the same under every layout.

use fst_automata::dictionary::{Automaton, Values};

use super::packed::PackedVec;

/// The tables of the runtime's `Graph`, and the ranks that go with it.
#[derive(Clone, Debug)]
pub struct Graph {
    pub states: PackedVec,
    pub labels: Vec<u8>,
    pub targets: PackedVec,
    pub ranks: PackedVec,
}

impl Graph {
    pub fn new(automaton: &Automaton) -> Self {
        let count = automaton.all_arcs().len();
        let mut states = Vec::with_capacity(automaton.state_count() + 1);
        for state in automaton.states() {
            states.push(
                (automaton.arc_range(state).start as u32) << 1
                    | automaton.is_accepting(state) as u32,
            );
        }
        states.push((count as u32) << 1);
        let mut labels = Vec::with_capacity(count);
        let (mut targets, mut ranks) = (Vec::with_capacity(count), Vec::with_capacity(count));
        for arc in automaton.all_arcs() {
            labels.push(arc.label as u8);
            targets.push(arc.target.0);
            ranks.push(arc.rank);
        }
        Self {
            states: PackedVec::new(&states),
            labels,
            targets: PackedVec::new(&targets),
            ranks: PackedVec::new(&ranks),
        }
    }
}

/// The contents of the runtime's `ValueLists`.
#[derive(Clone, Debug)]
pub struct ValueLists {
    /// Each key's list.
    pub of_rank: Vec<u32>,
    /// Absent if every key has one value.
    pub members: Option<PackedVec>,
}

impl ValueLists {
    /// Keys with the same values share a list.
    pub fn new(values: &Values) -> Self {
        let (lists, all) = (&values.of_key, values.of_key.concatenated());
        if all.len() == lists.len() {
            return Self {
                of_rank: all.to_vec(),
                members: None,
            };
        }
        let mut distinct = fst_base::collections::Interner::<u32>::default();
        let (mut of_rank, mut starts, mut members) = (Vec::new(), Vec::new(), Vec::new());
        for list in lists.iter() {
            let number = distinct.intern(list) as usize;
            if number == starts.len() {
                starts.push(members.len() as u32);
                members.extend(list.iter().map(|value| value << 1 | 1));
                *members.last_mut().expect("a key has a value") -= 1;
            }
            of_rank.push(starts[number]);
        }
        Self {
            of_rank,
            members: Some(PackedVec::new(&members)),
        }
    }

    /// The table from ranks to lists, unless each rank is its own list.
    pub fn table(&self) -> Option<PackedVec> {
        let is_identity = self
            .of_rank
            .iter()
            .zip(0..)
            .all(|(&list, rank)| list == rank);
        (!is_identity).then(|| PackedVec::new(&self.of_rank))
    }
}
