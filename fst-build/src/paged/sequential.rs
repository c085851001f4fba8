//! The placements that ours is measured against: each state once, filling blocks depth first.

use fst_automata::StateId;
use fst_back::plan::order::order;
use fst_back::profile::corpus::Weighted;
use fst_base::options::StateOrder;

use super::blocks::{AddressOverflow, Blocks};
use super::graph::{Graph, NodeId};
use super::record::Encoder;

pub fn alphabetical(graph: &Graph) -> Vec<StateId> {
    depth_first(graph, StateOrder::Alphabetical, &vec![0; graph.arcs.len()])
}

/// The busiest arc first, as the paper on loading nodes on demand has it.
pub fn by_traffic(graph: &Graph, queries: &Weighted) -> Vec<StateId> {
    let mut traffic = vec![0u64; graph.arcs.len()];
    for (text, count) in queries.iter() {
        let mut node = 0;
        for &label in text {
            let Some(arc) = graph.find_arc(node, label) else {
                break;
            };
            traffic[arc] = traffic[arc].saturating_add(count);
            node = graph.arcs[arc].target;
        }
    }
    depth_first(graph, StateOrder::Traffic, &traffic)
}

/// Among arcs with equal `traffic`, the one with more keys beyond it counts as busier.
fn depth_first(graph: &Graph, method: StateOrder, traffic: &[u64]) -> Vec<StateId> {
    order(graph.nodes.len(), method, |StateId(node)| {
        let details = graph.node(node);
        let targets = graph.arcs(node).iter().map(|arc| arc.target);
        let arcs = targets.zip(&traffic[details.first_arc as usize..]);
        arcs.chain(details.continuation.map(|next| (next, &0)))
            .map(|(next, &traffic)| (StateId(next), (traffic, graph.node(next).weight)))
    })
}

/// Writes the nodes in `order`, and returns the address of the start state.
pub fn place(
    order: &[StateId],
    encoder: &Encoder,
    blocks: &mut Blocks,
) -> Result<u32, AddressOverflow> {
    let mut addresses = vec![0; order.len()];
    let (mut address, mut free) = (0, 0);
    for &StateId(node) in order {
        let len = encoder.len(node, blocks.address_width);
        if len > free {
            (address, free) = (blocks.add()?, blocks.capacity);
        }
        addresses[node as usize] = address;
        (address, free) = (address + len as u32, free - len);
    }
    let (mut record, address_of) = (Vec::new(), |node| addresses[node as usize]);
    for (node, &address) in addresses.iter().enumerate() {
        encoder.encode(node as NodeId, &address_of, None, &mut record);
        blocks.put(address, &record);
    }
    Ok(addresses[0])
}
