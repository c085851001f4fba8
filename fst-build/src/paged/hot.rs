//! Private copies of the paths that the profile takes.
//!
//! In a minimal automaton a frequent word shares its last states with thousands of others, and its
//! first states are mostly arcs that are seldom taken. The copies form a trie with only the arcs
//! that the profile takes, so that many frequent words fit in a block from start to end. For any
//! other byte, a copy continues in the state that it stands for.

use std::{cmp::Reverse, ops::Range};

use fst_back::profile::corpus::Weighted;
use fst_base::sort::Arrange;

use super::graph::{Arc, DEAD_END, Graph, Node, NodeId};

/// The copies may have one arc for this many arcs of the automaton. More would add little but
/// words that the profile has once, which dilute the busy blocks.
const COLD_ARCS_PER_HOT_ARC: usize = 16;

/// A prefix of some queries.
struct Prefix {
    label: u8,
    /// The node of the automaton that it leads to.
    original: NodeId,
    visits: u64,
    /// The prefixes that are a byte longer.
    children: Range<usize>,
}

/// Appends the busiest paths of `queries` to `graph`, their start first.
pub fn copy_paths(graph: &mut Graph, queries: &Weighted) {
    let prefixes = prefixes(graph, queries);
    let mut visits: Vec<u64> = prefixes.iter().map(|prefix| prefix.visits).collect();
    let budget = graph.arcs.len() / COLD_ARCS_PER_HOT_ARC;
    visits.arrange_by(|a, b| b.cmp(a));
    // Prefixes with equal visits are all copied or all left, so their order plays no part.
    let too_few = visits.get(budget).copied().unwrap_or(0);
    if prefixes[0].visits <= too_few {
        return;
    }
    // Each prefix to copy, with the arc that is to lead to it.
    let mut pending: Vec<(&Prefix, Option<usize>)> = vec![(&prefixes[0], None)];
    while let Some((prefix, arc)) = pending.pop() {
        if let Some(arc) = arc {
            graph.arcs[arc].target = graph.nodes.len() as NodeId;
        }
        let mut children: Vec<_> = prefixes[prefix.children.clone()].iter().collect();
        children.retain(|child| child.visits > too_few);
        children.arrange_by_key(|child| Reverse(child.visits));
        children.truncate(graph.most_arcs);
        let first_arc = add_copy(graph, prefix, &children);
        let arcs = children.into_iter().enumerate().rev();
        let live = arcs.filter(|(_, child)| child.original != DEAD_END);
        pending.extend(live.map(|(index, child)| (child, Some(first_arc + index))));
    }
}

/// Adds a node whose arcs are all dead ends for now, and returns the index of the first.
fn add_copy(graph: &mut Graph, prefix: &Prefix, children: &[&Prefix]) -> usize {
    let (original, first_arc) = (*graph.node(prefix.original), graph.arcs.len());
    let live = children.iter().filter(|child| child.original != DEAD_END);
    let complete = original.continuation.is_none() && live.count() == original.arc_count as usize;
    graph.arcs.extend(children.iter().map(|child| Arc {
        label: child.label,
        target: DEAD_END,
    }));
    graph.nodes.push(Node {
        first_arc: first_arc as u32,
        arc_count: children.len() as u32,
        accepted: original.accepted,
        continuation: (!complete).then_some(prefix.original),
        weight: prefix.visits,
    });
    first_arc
}

/// The trie of `queries`, each as far as the first byte with which it fails. The root comes first.
fn prefixes(graph: &Graph, queries: &Weighted) -> Vec<Prefix> {
    let mut sorted: Vec<(&[u8], u64)> = queries.iter().collect();
    sorted.arrange();
    let prefix = |label, original, below: &[(&[u8], u64)]| Prefix {
        label,
        original,
        visits: below
            .iter()
            .fold(0, |sum, query| sum.saturating_add(query.1)),
        children: 0..0,
    };
    let mut prefixes = vec![prefix(0, 0, &sorted)];
    let mut pending = vec![(0, 0, sorted.as_slice())];
    while let Some((index, depth, below)) = pending.pop() {
        let (original, first_child) = (prefixes[index].original, prefixes.len());
        for group in below.chunk_by(|a, b| a.0.get(depth) == b.0.get(depth)) {
            if let Some(&label) = group[0].0.get(depth) {
                let arc = graph.find_arc(original, label);
                let target = arc.map_or(DEAD_END, |arc| graph.arcs[arc].target);
                if target != DEAD_END {
                    pending.push((prefixes.len(), depth + 1, group));
                }
                prefixes.push(prefix(label, target, group));
            }
        }
        prefixes[index].children = first_child..prefixes.len();
    }
    prefixes
}
