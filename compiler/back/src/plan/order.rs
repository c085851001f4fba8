//! The order of the states in memory.

use fst_automata::StateId;
use fst_base::options::StateOrder;
use fst_base::sort::Arrange;

/// Every state once, in its new order, the start state first.
///
/// `successors` gives a state's arcs in label order, each with its target and its traffic.
/// [`StateOrder::Traffic`] is depth first along the busiest arc, so that the state most likely to
/// come next lies next in memory. States that cannot be reached come last.
pub fn order<Arcs, Traffic>(
    state_count: usize,
    method: StateOrder,
    successors: impl Fn(StateId) -> Arcs,
) -> Vec<StateId>
where
    Arcs: IntoIterator<Item = (StateId, Traffic)>,
    Traffic: Copy + PartialOrd,
{
    match method {
        StateOrder::Traffic => depth_first(state_count, true, successors),
        StateOrder::Alphabetical => depth_first(state_count, false, successors),
        StateOrder::Shuffled => shuffled(state_count),
    }
}

fn depth_first<Arcs, Traffic>(
    state_count: usize,
    busiest_first: bool,
    successors: impl Fn(StateId) -> Arcs,
) -> Vec<StateId>
where
    Arcs: IntoIterator<Item = (StateId, Traffic)>,
    Traffic: Copy + PartialOrd,
{
    let mut order = Vec::with_capacity(state_count);
    let mut placed = vec![false; state_count];
    let placed = placed.as_mut_slice();
    let mut pending = Vec::from_iter((state_count > 0).then_some(StateId::START));
    let mut arcs = Vec::new();
    while let Some(state) = pending.pop() {
        if placed[state.index()] {
            continue;
        }
        placed[state.index()] = true;
        order.push(state);
        for arc in successors(state) {
            if !placed[arc.0.index()] {
                arcs.push(arc);
            }
        }
        if busiest_first && arcs.len() > 1 {
            arcs.arrange_by(|a, b| b.1.partial_cmp(&a.1).expect("traffic is a number"));
        }
        // The stack reverses them, so the first arc goes on last.
        while let Some((target, _)) = arcs.pop() {
            pending.push(target);
        }
    }
    if order.len() < state_count {
        let unreached = (0..state_count).filter(|&state| !placed[state]);
        order.extend(unreached.map(StateId::new));
    }
    order
}

/// The same permutation every time, since builds are reproducible.
fn shuffled(state_count: usize) -> Vec<StateId> {
    let mut order: Vec<_> = (0..state_count).map(StateId::new).collect();
    let mut random = 1u64;
    for last in (2..state_count).rev() {
        // The multiplier is that of Knuth's MMIX. Place 0 is never drawn: the start state stays first.
        random = random.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(1);
        order.swap(last, 1 + (random >> 32) as usize % last);
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    type Graph = Vec<Vec<(StateId, u64)>>;

    fn order_of(graph: &Graph, method: StateOrder) -> Vec<StateId> {
        order(graph.len(), method, |state| graph[state.index()].clone())
    }

    fn visit(graph: &Graph, state: StateId, method: StateOrder, seen: &mut Vec<StateId>) {
        if seen.contains(&state) {
            return;
        }
        seen.push(state);
        let mut arcs = graph[state.index()].clone();
        if method == StateOrder::Traffic {
            arcs.sort_by_key(|&(_, traffic)| std::cmp::Reverse(traffic));
        }
        for (target, _) in arcs {
            visit(graph, target, method, seen);
        }
    }

    #[test]
    fn agrees_with_a_recursive_walk() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let count = random.u32(1..12);
            let mut arcs = || {
                (0..random.usize(..4))
                    .map(|_| (StateId(random.u32(..count)), random.u64(..4)))
                    .collect()
            };
            let graph: Graph = (0..count).map(|_| arcs()).collect();
            for method in [StateOrder::Traffic, StateOrder::Alphabetical] {
                let mut expected = Vec::new();
                visit(&graph, StateId::START, method, &mut expected);
                let unreached: Vec<_> = (0..count)
                    .map(StateId)
                    .filter(|state| !expected.contains(state))
                    .collect();
                assert_eq!(order_of(&graph, method), [expected, unreached].concat());
            }
        }
    }

    #[test]
    fn a_long_chain_needs_no_stack() {
        let count = 300_000;
        let next = |state: StateId| [(StateId((state.0 + count - 1) % count), 1.0)];
        let order = order(count as usize, StateOrder::Traffic, next);
        assert_eq!(order[1], StateId(count - 1));
        assert_eq!(order.last(), Some(&StateId(1)));
    }

    #[test]
    fn shuffling_moves_every_state_but_the_start() {
        let mut order = order_of(&vec![Vec::new(); 100], StateOrder::Shuffled);
        assert_eq!(order[0], StateId::START);
        assert!(!order.is_sorted());
        order.sort();
        assert_eq!(order, Vec::from_iter((0..100).map(StateId)));
    }
}
