//! The bytes of one record.

use fst_runtime::paged::__support::{
    ACCEPTS, CONTINUES, COUNT, FAR, TRAILER_LEN, WIDTH_SHIFT, dead_end,
};

use super::graph::{DEAD_END, Graph, NodeId};

/// The most arcs with which a record fits a block, however wide its addresses.
pub fn most_arcs(block_size: usize) -> usize {
    const WIDEST_ADDRESS: usize = 4;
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
        let has_value = matches!(node.accepted, Some(_) if !self.values.is_empty());
        let addresses = has_value as usize + node.continuation.is_some() as usize;
        let count = node.arc_count as usize;
        1 + (count >= COUNT as usize) as usize
            + addresses * self.address_width
            + count * (1 + width)
    }

    /// Replaces `record` with the bytes of `node`.
    ///
    /// Its targets are distances if `room` is given and they all lie ahead in the same block.
    pub fn encode(
        &self,
        node: NodeId,
        address_of: &impl Fn(NodeId) -> u32,
        room: Option<Room>,
        record: &mut Vec<u8>,
    ) {
        let (arcs, details) = (self.graph.arcs(node), self.graph.node(node));
        let near = match room {
            Some(room) => self.near_width(node, address_of, room),
            None => None,
        };
        let (code, width, base) = match (near, room) {
            (Some(width), Some(room)) => (width as u8, width, room.record_end),
            _ => (FAR, self.address_width, 0),
        };
        record.clear();
        record.push(code << WIDTH_SHIFT);
        if arcs.len() < COUNT as usize {
            record[0] |= arcs.len() as u8;
        } else {
            record[0] |= COUNT;
            record.push((arcs.len() - 1) as u8);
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
        for arc in arcs {
            record.push(arc.label);
        }
        for arc in arcs {
            let target = match arc.target {
                DEAD_END => dead_end(width),
                target => address_of(target) - base,
            };
            push_number(record, target, width);
        }
    }

    /// The bytes that the distances to the targets need, unless one is in another block.
    fn near_width(
        &self,
        node: NodeId,
        address_of: &impl Fn(NodeId) -> u32,
        room: Room,
    ) -> Option<usize> {
        let (arcs, mut at, mut width) = (self.graph.arcs(node), 0, 0);
        while at < arcs.len() {
            let needed = match arcs[at].target {
                DEAD_END => 1,
                target => match address_of(target) {
                    far if far < room.record_end || far >= room.block_end => return None,
                    next if next == room.record_end => 0,
                    near if near - room.record_end < 0xFF => 1,
                    _ => 2,
                },
            };
            width = if needed > width { needed } else { width };
            at += 1;
        }
        Some(width)
    }
}

fn push_number(record: &mut Vec<u8>, mut number: u32, mut width: usize) {
    while width > 0 {
        record.push(number as u8);
        (number, width) = (number >> 8, width - 1);
    }
}
