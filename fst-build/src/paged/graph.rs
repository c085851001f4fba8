//! The records that a file will hold, before they have addresses.

use fst_automata::dictionary::Automaton;

/// An index into [`Graph::nodes`].
pub type NodeId = u32;

/// The target of an arc that no key takes.
pub const DEAD_END: NodeId = NodeId::MAX;

/// The minimal automaton, followed by any copies of its hot paths.
///
/// Within each of those two parts, arcs and continuations lead to higher numbers. A hot node's
/// continuation is the state that it copies.
pub struct Graph {
    pub nodes: Vec<Node>,
    pub arcs: Vec<Arc>,
    /// How many nodes the automaton has. The first is its start state.
    pub cold_count: usize,
    /// The most arcs that fit one record.
    pub most_arcs: usize,
}

/// A state, or some of its arcs.
#[derive(Clone, Copy)]
pub struct Node {
    pub first_arc: u32,
    pub arc_count: u32,
    /// If a key ends here, its list of values, which in a set is 0.
    pub accepted: Option<u32>,
    /// The node that has the arcs that this one lacks.
    pub continuation: Option<NodeId>,
    /// How busy it is: the keys beyond a cold node, or the profile's visits to a hot one.
    pub weight: u64,
}

#[derive(Clone, Copy)]
pub struct Arc {
    pub label: u8,
    pub target: NodeId,
}

impl Graph {
    /// `lists` holds each key's list of values by rank, and is empty for a set.
    pub fn new(automaton: &Automaton, lists: &[u32], most_arcs: usize) -> Self {
        let (mut node_of, mut cold_count) = (Vec::with_capacity(automaton.state_count()), 0);
        for state in automaton.states() {
            node_of.push(cold_count as NodeId);
            cold_count += automaton.arcs(state).len().div_ceil(most_arcs).max(1);
        }
        let mut nodes = Vec::with_capacity(cold_count);
        let mut arcs = Vec::with_capacity(automaton.all_arcs().len());
        // For each state, the rank of the first key along one of the paths to it.
        let mut ranks = vec![0; automaton.state_count()];
        let (ranks, node_of) = (ranks.as_mut_slice(), node_of.as_slice());
        for state in automaton.states() {
            let (rank, mut first) = (ranks[state.index()], arcs.len());
            for arc in automaton.arcs(state) {
                ranks[arc.target.index()] = rank + arc.rank;
                arcs.push(Arc {
                    label: arc.label as u8,
                    target: node_of[arc.target.index()],
                });
            }
            let list = || lists.get(rank as usize).copied().unwrap_or(0);
            let mut accepted = automaton.is_accepting(state).then(list);
            loop {
                let continues = arcs.len() - first > most_arcs;
                let count = if continues {
                    most_arcs
                } else {
                    arcs.len() - first
                };
                nodes.push(Node {
                    first_arc: first as u32,
                    arc_count: count as u32,
                    accepted: accepted.take(),
                    continuation: continues.then_some(nodes.len() as NodeId + 1),
                    weight: automaton.key_count(state).into(),
                });
                first += count;
                if !continues {
                    break;
                }
            }
        }
        Self {
            nodes,
            arcs,
            cold_count,
            most_arcs,
        }
    }

    #[inline(always)]
    pub fn node(&self, node: NodeId) -> &Node {
        &self.nodes.as_slice()[node as usize]
    }

    #[inline(always)]
    pub fn arcs(&self, node: NodeId) -> &[Arc] {
        let node = self.node(node);
        &self.arcs.as_slice()[node.first_arc as usize..(node.first_arc + node.arc_count) as usize]
    }

    /// The index of the arc for `label` of the state whose first node is `node`.
    pub fn find_arc(&self, mut node: NodeId, label: u8) -> Option<usize> {
        loop {
            let (arcs, mut at) = (self.arcs(node), 0);
            while at < arcs.len() {
                if arcs[at].label == label {
                    return Some(self.node(node).first_arc as usize + at);
                }
                at += 1;
            }
            node = self.node(node).continuation?;
        }
    }
}
