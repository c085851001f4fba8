//! The bytes of one record.

use fst_runtime::paged::__support::{
    ACCEPTS, ADJACENT, CONTINUES, COUNT, FAR, MIXED, NEAR, NOWHERE, TRAILER_LEN,
};

use super::graph::{DEAD_END, Graph, NodeId};

/// The most arcs with which a record fits a block, however wide its addresses.
pub fn most_arcs(block_size: usize) -> usize {
    const WIDEST_ADDRESS: usize = 4;
    // The first byte and the count, then the addresses of the values and of the continuation.
    const LONGEST_HEAD: usize = 2 + 2 * WIDEST_ADDRESS;
    (block_size - TRAILER_LEN - LONGEST_HEAD) / (1 + WIDEST_ADDRESS)
}

pub struct Encoder<'a> {
    pub graph: &'a Graph,
    /// The address of each list of values. Empty for a set.
    values: Vec<u32>,
    address_width: usize,
}

/// Where a record will end, and the address at which its block does.
#[derive(Clone, Copy)]
pub struct Room {
    pub record_end: u32,
    pub block_end: u32,
}

impl<'a> Encoder<'a> {
    pub fn new(graph: &'a Graph, values: Vec<u32>, address_width: usize) -> Self {
        Self {
            graph,
            values,
            address_width,
        }
    }

    /// The length of a record whose targets take `width` bytes each.
    pub fn len(&self, node: NodeId, width: usize) -> usize {
        let node = self.graph.node(node);
        let has_value = node.accepted.is_some() && !self.values.is_empty();
        let addresses = has_value as usize + node.continuation.is_some() as usize;
        let count = node.arc_count as usize;
        1 + (count >= COUNT as usize) as usize
            + addresses * self.address_width
            + count * (1 + width)
    }

    /// Replaces `record` with the bytes of `node`. It is never longer than with addresses alone.
    ///
    /// If `room` is given, the targets that lie a little ahead in the same block are distances.
    pub fn encode(
        &self,
        node: NodeId,
        address_of: &impl Fn(NodeId) -> u32,
        room: Option<Room>,
        record: &mut Vec<u8>,
    ) {
        let (arcs, details) = (self.graph.arcs(node), self.graph.node(node));
        let distance = |target| match (target, room) {
            (DEAD_END, _) => Some(NOWHERE.into()),
            (_, Some(room)) => room.distance(address_of(target)),
            (_, None) => None,
        };
        let (count, mut near, mut adjacent) = (arcs.len(), 0, 0);
        for arc in arcs {
            if let Some(distance) = distance(arc.target) {
                near += 1;
                adjacent += (distance == 0) as usize;
            }
        }
        let targets = match near {
            _ if adjacent == count => ADJACENT,
            _ if near == count => NEAR,
            0 => FAR,
            _ => MIXED,
        };

        record.clear();
        if count < COUNT as usize {
            record.push(targets | count as u8);
        } else {
            record.extend([targets | COUNT, (count - 1) as u8]);
        }
        if targets == MIXED {
            record.push(near as u8);
        }
        if let Some(list) = details.accepted {
            record[0] |= ACCEPTS;
            if !self.values.is_empty() {
                push_number(record, self.values[list as usize], self.address_width);
            }
        }
        if let Some(next) = details.continuation {
            record[0] |= CONTINUES;
            push_number(record, address_of(next), self.address_width);
        }

        // The labels of near targets come before the others, and so do their distances.
        let (labels, mut near_at, mut far_at) = (record.len(), 0, near);
        record.resize(
            labels + count + if targets == ADJACENT { 0 } else { near },
            0,
        );
        for arc in arcs {
            if let Some(distance) = distance(arc.target) {
                record[labels + near_at] = arc.label;
                if targets != ADJACENT {
                    record[labels + count + near_at] = distance as u8;
                }
                near_at += 1;
            } else {
                record[labels + far_at] = arc.label;
                push_number(record, address_of(arc.target), self.address_width);
                far_at += 1;
            }
        }
    }
}

impl Room {
    fn distance(self, target: u32) -> Option<u32> {
        let is_ahead = target >= self.record_end && target < self.block_end;
        match is_ahead && target - self.record_end < NOWHERE as u32 {
            true => Some(target - self.record_end),
            false => None,
        }
    }
}

fn push_number(record: &mut Vec<u8>, mut number: u32, mut width: usize) {
    while width > 0 {
        record.push(number as u8);
        (number, width) = (number >> 8, width - 1);
    }
}
