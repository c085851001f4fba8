//! Fitting regions into blocks.
//!
//! A block fills from its end, targets before their sources, so that a record's distances are known
//! when it is written and a chain of states needs none.

use super::blocks::{AddressOverflow, Blocks};
use super::graph::NodeId;
use super::record::{Encoder, Room};

/// More of them leave smaller gaps, but mix regions that have less in common.
const MOST_OPEN_BLOCKS: usize = 4;
const UNWRITTEN: u32 = u32::MAX;

pub struct Packer<'a> {
    encoder: &'a Encoder<'a>,
    blocks: &'a mut Blocks,
    /// The address of each node's first copy.
    addresses: Vec<u32>,
    /// The newest last.
    open: Vec<OpenBlock>,
    /// A block without bounds, for measuring.
    scratch: OpenBlock,
}

struct OpenBlock {
    start: u32,
    room: Room,
    /// For each node, the address of its copy if that is within this block.
    copies: Vec<u32>,
}

impl<'a> Packer<'a> {
    pub fn new(encoder: &'a Encoder, blocks: &'a mut Blocks) -> Self {
        let addresses = vec![UNWRITTEN; encoder.graph.nodes.len()];
        Self {
            encoder,
            blocks,
            open: Vec::new(),
            scratch: OpenBlock::new(0, UNWRITTEN, addresses.clone()),
            addresses,
        }
    }

    pub fn address(&self, node: NodeId) -> u32 {
        self.addresses[node as usize]
    }

    /// The bytes that `region` takes in an empty block.
    pub fn measure(&mut self, region: &[NodeId]) -> usize {
        let draft = self.scratch.draft(region, self.encoder, |_| UNWRITTEN);
        self.scratch.undo(&draft);
        draft.len
    }

    /// Writes `region`, whose targets outside it are written, to the newest block that has room.
    pub fn write(&mut self, region: &[NodeId]) -> Result<(), AddressOverflow> {
        for index in (0..self.open.len()).rev() {
            if self.open[index].free() >= region.len() && self.try_write(region, index) {
                return Ok(());
            }
        }
        self.open_block()?;
        let fits = self.try_write(region, self.open.len() - 1);
        assert!(fits, "a region fits an empty block");
        Ok(())
    }

    /// Keeps later regions out of the blocks so far.
    pub fn close_blocks(&mut self) {
        self.open.clear();
    }

    fn open_block(&mut self) -> Result<(), AddressOverflow> {
        let fullest = (0..self.open.len()).min_by_key(|&index| self.open[index].free());
        let copies = match fullest {
            Some(index) if self.open.len() == MOST_OPEN_BLOCKS => self.open.remove(index).copies,
            _ => vec![UNWRITTEN; self.addresses.len()],
        };
        let start = self.blocks.add()?;
        let end = start + self.blocks.capacity as u32;
        self.open.push(OpenBlock::new(start, end, copies));
        Ok(())
    }

    fn try_write(&mut self, region: &[NodeId], index: usize) -> bool {
        let (block, addresses) = (&mut self.open[index], self.addresses.as_mut_slice());
        let draft = block.draft(region, self.encoder, |node| addresses[node as usize]);
        if !draft.is_complete {
            block.undo(&draft);
            return false;
        }
        let mut records = draft.records.as_slice();
        let mut end = block.room.record_end + draft.len as u32;
        for &node in &draft.nodes {
            let address = block.copies.as_slice()[node as usize];
            let (record, rest) = records.split_at((end - address) as usize);
            self.blocks.put(address, record);
            (records, end) = (rest, address);
            if addresses[node as usize] == UNWRITTEN {
                addresses[node as usize] = address;
            }
        }
        true
    }
}

/// The nodes of a region that a block lacked, as far as they fit.
struct Draft {
    nodes: Vec<NodeId>,
    /// Their records in the same order, which is the reverse of the block's.
    records: Vec<u8>,
    len: usize,
    is_complete: bool,
}

impl OpenBlock {
    fn new(start: u32, end: u32, copies: Vec<u32>) -> Self {
        let room = Room {
            record_end: end,
            block_end: end,
        };
        Self {
            start,
            room,
            copies,
        }
    }

    fn free(&self) -> usize {
        (self.room.record_end - self.start) as usize
    }

    /// Gives the nodes of `region` addresses here, which stand unless the draft is undone.
    fn draft(
        &mut self,
        region: &[NodeId],
        encoder: &Encoder,
        elsewhere: impl Fn(NodeId) -> u32,
    ) -> Draft {
        let (mut nodes, mut records, mut record) = (Vec::new(), Vec::new(), Vec::new());
        let (start, end, copies) = (self.start, self.room.block_end, self.copies.as_mut_slice());
        let mut left = region.len();
        while left > 0 {
            let node = region[left - 1];
            if copies[node as usize] < start || copies[node as usize] >= end {
                let address_of = |target: NodeId| match copies[target as usize] {
                    here if here >= start && here < end => here,
                    _ => elsewhere(target),
                };
                encoder.encode(node, &address_of, Some(self.room), &mut record);
                if record.len() > (self.room.record_end - start) as usize {
                    break;
                }
                self.room.record_end -= record.len() as u32;
                copies[node as usize] = self.room.record_end;
                nodes.push(node);
                records.extend_from_slice(&record);
            }
            left -= 1;
        }
        Draft {
            nodes,
            len: records.len(),
            records,
            is_complete: left == 0,
        }
    }

    fn undo(&mut self, draft: &Draft) {
        self.room.record_end += draft.len as u32;
        for &node in &draft.nodes {
            self.copies.as_mut_slice()[node as usize] = UNWRITTEN;
        }
    }
}
