//! The symbols that can be read next from each state.

use fst_automata::flat::{Graph, NONE};
use fst_automata::relation::{NO_INPUT, Relation};
use fst_base::sort::sort_set;
use fst_runtime::__private::relation::layout::{guard_bit, is_sign};

/// Each state's guard for any input, and for an input without signs.
pub fn of(relation: &Relation) -> [Vec<u64>; 2] {
    let graph = &relation.graph;
    // Texts may share a symbol, which is a sign only if they all are.
    let mut signs = Vec::new();
    for wanted in [true, false] {
        for (text, symbol) in &relation.spellings {
            signs.resize(signs.len().max(*symbol as usize + 1), false);
            if is_sign(text) == wanted {
                signs[*symbol as usize] = wanted;
            }
        }
    }
    let (mut plain, mut can_end) = (Graph::default(), Vec::new());
    for state in 0..graph.len() as u32 {
        for edge in graph.row(state) {
            if edge.first as usize >= signs.len() || !signs[edge.first as usize] {
                plain.edges.push(*edge);
            }
        }
        plain.push_state(&[], NONE);
        can_end.push(graph.row(state).is_empty());
    }
    let accepts = can_end.clone();
    plain.reversed().spread(&mut can_end);
    [
        readable_next(graph, &accepts, &vec![true; graph.len()]),
        readable_next(&plain, &accepts, &can_end),
    ]
}

/// Along the arcs to states that `can_end`. It looks past those that read nothing, as if no flag
/// barred any.
fn readable_next(graph: &Graph, accepts: &[bool], can_end: &[bool]) -> Vec<u64> {
    let (mut masks, mut empty_arcs) = (vec![0; graph.len()], Graph::default());
    for state in 0..graph.len() as u32 {
        let mask = &mut masks[state as usize];
        if accepts[state as usize] {
            *mask = u64::MAX;
        }
        for edge in graph.row(state) {
            match edge.first {
                NO_INPUT => empty_arcs.edges.push(*edge),
                symbol if can_end[edge.target as usize] => *mask |= guard_bit(symbol),
                _ => {}
            }
        }
        empty_arcs.push_state(&[], NONE);
    }
    // A state comes up again only when its mask has gained a bit, so at most 64 times.
    let (incoming, mut pending) = (empty_arcs.reversed(), Vec::new());
    for edge in &empty_arcs.edges {
        pending.push(edge.target);
    }
    sort_set(&mut pending);
    while let Some(state) = pending.pop() {
        for edge in incoming.row(state) {
            let source = edge.target as usize;
            if masks[state as usize] & !masks[source] != 0 {
                masks[source] |= masks[state as usize];
                pending.push(edge.target);
            }
        }
    }
    masks
}
