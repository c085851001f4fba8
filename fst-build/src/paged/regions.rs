//! Cutting the graph into regions that each fit a block, so that a path crosses few of them.
//!
//! A region grows from its root, always by the busiest node next to it. What it leaves out become
//! the roots of other regions. A small shared ending, such as `ing`, is copied into every block
//! that needs it.

use std::{cmp::Reverse, collections::BinaryHeap, ops::Range};

use fst_base::collections::Sequences;
use fst_base::sort::Arrange;

use super::blocks::{AddressOverflow, Blocks};
use super::graph::{DEAD_END, Graph, NodeId};
use super::packer::Packer;
use super::record::Encoder;

/// A shared state is copied into the regions that reach it if at most this many arcs lie beyond it.
/// More would grow the file faster than it saves reads.
const MOST_COPIED_ARCS: u32 = 3;
/// A state that fewer paths lead to is best kept with one of them.
const WIDELY_SHARED: u32 = 16;

/// Writes the whole graph, and returns the address of the start state.
pub fn place(encoder: &Encoder, blocks: &mut Blocks) -> Result<u32, AddressOverflow> {
    let graph = encoder.graph;
    let (cold_count, count) = (graph.cold_count as NodeId, graph.nodes.len() as NodeId);
    let mut cutter = Cutter::new(encoder, blocks);
    let mut packer = Packer::new(encoder, blocks);

    // Either key puts targets before their sources. The first gathers the endings that many words
    // share, and the second keeps neighbours in the alphabet together.
    let cold = cutter.cut(0..cold_count, &mut packer);
    let (mut cold, sharing): (Vec<_>, _) = (cold.iter().collect(), sharing(graph));
    cold.arrange_by_key(|region| Reverse((sharing[region[0] as usize], region[0])));
    for region in cold {
        packer.write(region)?;
    }
    if cold_count == count {
        return Ok(packer.address(0));
    }

    // Here too, since no node is busier than its parent. Equally busy regions share blocks.
    let hot = cutter.cut(cold_count..count, &mut packer);
    let mut hot: Vec<&[NodeId]> = hot.iter().collect();
    hot.arrange_by_key(|region| (graph.node(region[0]).weight, Reverse(region[0])));
    packer.close_blocks();
    for region in hot {
        packer.write(region)?;
    }
    Ok(packer.address(cold_count))
}

struct Cutter<'a> {
    encoder: &'a Encoder<'a>,
    capacity: usize,
    address_width: usize,
    /// Whether a node may be in a region of which it is not the root.
    may_join: Vec<bool>,
    /// For each node, the root of the latest region that it was next to.
    reached_from: Vec<NodeId>,
    frontier: BinaryHeap<u64>,
}

impl<'a> Cutter<'a> {
    fn new(encoder: &'a Encoder, blocks: &Blocks) -> Self {
        Self {
            encoder,
            capacity: blocks.capacity,
            address_width: blocks.address_width,
            may_join: may_join(encoder.graph),
            reached_from: vec![DEAD_END; encoder.graph.nodes.len()],
            frontier: BinaryHeap::new(),
        }
    }

    /// The regions that cover `nodes` from the first, by root. Each is sorted, so its root is first.
    fn cut(&mut self, nodes: Range<NodeId>, packer: &mut Packer) -> Sequences<NodeId> {
        let graph = self.encoder.graph;
        let mut is_root = vec![false; graph.nodes.len()];
        let mut member_of = vec![DEAD_END; graph.nodes.len()];
        let (is_root, member_of) = (is_root.as_mut_slice(), member_of.as_mut_slice());
        is_root[nodes.start as usize] = true;
        let mut regions = Sequences::default();
        for root in nodes {
            if !is_root[root as usize] {
                continue;
            }
            let region = self.largest_region(root, packer);
            for &node in &region {
                member_of[node as usize] = root;
            }
            for &node in &region {
                for arc in graph.arcs(node) {
                    if arc.target != DEAD_END && member_of[arc.target as usize] != root {
                        is_root[arc.target as usize] = true;
                    }
                }
                if let Some(next) = graph.node(node).continuation {
                    is_root[next as usize] = true;
                }
            }
            regions.push(&region);
        }
        regions
    }

    fn largest_region(&mut self, root: NodeId, packer: &mut Packer) -> Vec<NodeId> {
        let (mut busiest_first, longest) = self.grow(root);
        loop {
            let mut region = busiest_first.clone();
            region.arrange();
            if longest <= self.capacity {
                return region;
            }
            let len = packer.measure(&region);
            if len <= self.capacity {
                return region;
            }
            // Shrink in proportion to the excess. A single record always fits.
            busiest_first.truncate((region.len() * self.capacity / len).max(1));
        }
    }

    /// The nodes that might fit a block, and the most bytes that they can take.
    fn grow(&mut self, root: NodeId) -> (Vec<NodeId>, usize) {
        let (graph, mut nodes) = (self.encoder.graph, Vec::new());
        let (mut likely, mut longest) = (0, 0);
        self.frontier.clear();
        self.frontier.push(priority(graph, root));
        while likely < self.capacity
            && let Some(busiest) = self.frontier.pop()
        {
            let node = !(busiest as NodeId);
            nodes.push(node);
            likely += self.encoder.len(node, 1);
            longest += self.encoder.len(node, self.address_width);
            for arc in graph.arcs(node) {
                let target = arc.target as usize;
                if arc.target != DEAD_END
                    && self.may_join[target]
                    && self.reached_from[target] != root
                {
                    self.reached_from[target] = root;
                    self.frontier.push(priority(graph, arc.target));
                }
            }
        }
        (nodes, longest)
    }
}

/// A node's weight above its inverted number, so that the earlier of two equals wins. The bits of
/// a positive `f32` sort as it does, which fits any weight into 32.
fn priority(graph: &Graph, node: NodeId) -> u64 {
    u64::from((graph.node(node).weight as f32).to_bits()) << 32 | u64::from(!node)
}

/// A node with one source joins that source's region. A shared one is copied only if it is small.
fn may_join(graph: &Graph) -> Vec<bool> {
    let count = graph.nodes.len();
    let (mut sources, mut arcs_beyond) = (vec![0u32; count], vec![0u32; count]);
    for node in (0..graph.cold_count).rev() {
        for arc in graph.arcs(node as NodeId) {
            sources[arc.target as usize] += 1;
            let through = arcs_beyond[arc.target as usize] + 1;
            arcs_beyond[node] = (arcs_beyond[node] + through).min(MOST_COPIED_ARCS + 1);
        }
    }
    let small_or_private = |node| sources[node] <= 1 || arcs_beyond[node] <= MOST_COPIED_ARCS;
    (0..count).map(small_or_private).collect()
}

/// For each cold node, a class that grows with the logarithm of the number of paths to it.
fn sharing(graph: &Graph) -> Vec<u32> {
    let mut all = vec![0u32; graph.cold_count];
    let paths = all.as_mut_slice();
    paths[0] = 1;
    for node in 0..graph.cold_count {
        for arc in graph.arcs(node as NodeId) {
            paths[arc.target as usize] += paths[node];
        }
        if let Some(next) = graph.node(node as NodeId).continuation {
            paths[next as usize] += paths[node];
        }
        paths[node] = u32::BITS - (paths[node] / WIDELY_SHARED).leading_zeros();
    }
    all
}
