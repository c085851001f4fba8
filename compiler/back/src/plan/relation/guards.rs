//! The symbols that can be read next from each state.

use fst_automata::flat::{Graph, NONE};
use fst_automata::relation::NO_INPUT;
use fst_base::sort::sort_set;
use fst_runtime::__private::relation::layout::guard_bit;

/// As guards. They look past the arcs that read nothing, as if no flag barred any.
pub fn readable_next(graph: &Graph) -> Vec<u64> {
    let (mut masks, mut empty_arcs) = (vec![0; graph.len()], Graph::default());
    for state in 0..graph.len() as u32 {
        let (row, mask) = (graph.row(state), &mut masks[state as usize]);
        if row.is_empty() {
            *mask = u64::MAX;
        }
        for edge in row {
            match edge.first {
                NO_INPUT => empty_arcs.edges.push(*edge),
                symbol => *mask |= guard_bit(symbol),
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
