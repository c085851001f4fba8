//! Obeying flag diacritics at build time, by a copy of each node for each setting of the features.

use fst_automata::flat::{self, NONE};
use fst_automata::{Budget, LimitExceeded};
use fst_base::collections::Interner;
use fst_runtime::__private::relation::{Flag, Operation, Setting, UNSET};

use super::graph::{Edge, Graph, Node};
use crate::syntax::att::flags::Flags;
use crate::syntax::att::symbols::Label;

/// The paths that the flags allow, without the flags.
pub fn obey(graph: Graph, flags: &Flags, budget: &Budget) -> Result<Graph, LimitExceeded> {
    let features = flags.feature_count();
    if features == 0 {
        return Ok(graph);
    }
    let tested_later = tested_later(&graph, flags, budget)?;
    // A key is the setting of each feature, then a node.
    let mut keys = Interner::<u32>::default();
    keys.intern(&vec![UNSET.into(); features + 1]);
    let (mut obedient, mut next) = (Graph::default(), Vec::new());
    while obedient.nodes.len() < keys.len() {
        let key = keys.get(obedient.nodes.len() as u32).to_vec();
        let settings = Vec::from_iter(key[..features].iter().map(|&setting| setting as Setting));
        let node = &graph.nodes[key[features] as usize];
        budget.check_states(keys.len())?;
        budget.spend((key.len() * (1 + node.edges.len())) as u64)?;
        let mut edges = Vec::new();
        for edge in &node.edges {
            next.clone_from(&key);
            let mut input = edge.input;
            if let Label::Flag(id) = input {
                let flag = flags.get(id);
                let Some(setting) = flag.apply(&settings) else {
                    continue;
                };
                (next[usize::from(flag.feature)], input) = (setting.into(), Label::Empty);
            }
            next[features] = edge.target;
            for feature in 0..features {
                if next[feature] != UNSET.into() && !tested_later[feature][edge.target as usize] {
                    next[feature] = UNSET.into();
                }
            }
            let target = keys.intern(&next);
            edges.push(Edge {
                input,
                target,
                ..*edge
            });
        }
        let end = node.end;
        obedient.nodes.push(Node { edges, end });
    }
    Ok(obedient)
}

/// For each feature, the nodes from which a path tests it before setting it. Elsewhere its setting
/// is forgotten, so that settings do not multiply the states.
fn tested_later(
    graph: &Graph,
    flags: &Flags,
    budget: &Budget,
) -> Result<Vec<Vec<bool>>, LimitExceeded> {
    // An edge's first symbol is the number of its flag.
    let mut links = flat::Graph::default();
    for node in &graph.nodes {
        for edge in &node.edges {
            let id = if let Label::Flag(id) = edge.input {
                id
            } else {
                NONE
            };
            links.edges.push(flat::Edge::new(id, id, 0, edge.target));
        }
        links.push_state(&[], NONE);
    }
    budget.spend((flags.feature_count() * links.size()) as u64)?;
    let (incoming, mut all) = (links.reversed(), Vec::new());
    for feature in 0..flags.feature_count() as u16 {
        let (mut backwards, mut is_tested) = (incoming.clone(), vec![false; graph.nodes.len()]);
        for edge in &mut backwards.edges {
            if edge.first == NONE {
                continue;
            }
            let Flag {
                operation,
                operand,
                feature: own,
            } = flags.get(edge.first);
            if own == feature && operation == Operation::Set {
                // The edge now leads back to where it starts, so nothing spreads through it.
                edge.target = links.edges[edge.output as usize].target;
            } else if own == feature || (operation == Operation::Equal && operand == feature) {
                is_tested[edge.target as usize] = true;
            }
        }
        backwards.spread(&mut is_tested);
        all.push(is_tested);
    }
    Ok(all)
}
