//! Merging the states that behave alike.
//!
//! Blocks of states are split by their signatures. Only states with a successor that has changed
//! block are signed again, and the largest part of a block keeps its number, so that a state changes
//! block a logarithmic number of times, as in Hopcroft's algorithm.

use fst_base::collections::Interner;
use fst_base::sort::pair;

use super::flat::{Edge, Graph, Numbering, tidy_row};
use crate::budget::{ARC_WORK, Budget, Limited, STATE_WORK};

impl Graph {
    /// Merges states that have the same end and the same edges, up to merging. The result is
    /// numbered breadth first, and is minimal if the graph is deterministic and trimmed.
    pub fn merged(&self, budget: &Budget) -> Limited<Self> {
        budget.charge(self.len() * STATE_WORK + self.edges.len() * ARC_WORK)?;
        let mut partition = Partition::new(self);
        partition.split(0, &self.end_groups());
        partition.suspect_all();
        let incoming = self.reversed();
        while let Some(block) = partition.pending.pop() {
            let groups = partition.sign(block, budget)?;
            for state in partition.split(block, &groups) {
                partition.suspect_targets(incoming.row(state), budget)?;
            }
        }
        Ok(partition.quotient())
    }

    /// Numbers the distinct ends, and gives each state its end's number.
    pub fn end_groups(&self) -> Vec<u32> {
        let mut ends = Interner::default();
        self.ends.iter().map(|&end| ends.intern(&[end])).collect()
    }
}

/// A run of [`Partition::order`]. The states before `settled` may differ from the rest.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    settled: usize,
    end: usize,
}

struct Partition<'a> {
    graph: &'a Graph,
    /// The states, block by block.
    order: Vec<u32>,
    position: Vec<usize>,
    block_of: Vec<u32>,
    blocks: Vec<Block>,
    /// The blocks with states that are not settled.
    pending: Vec<u32>,
    row: Vec<Edge>,
    signature: Vec<u64>,
}

impl<'a> Partition<'a> {
    fn new(graph: &'a Graph) -> Self {
        let count = graph.len();
        Self {
            graph,
            order: (0..count as u32).collect(),
            position: (0..count).collect(),
            block_of: vec![0; count],
            blocks: vec![Block {
                start: 0,
                settled: count,
                end: count,
            }],
            pending: Vec::new(),
            row: Vec::new(),
            signature: Vec::new(),
        }
    }

    fn suspect_all(&mut self) {
        for (number, block) in self.blocks.iter_mut().enumerate() {
            if block.end - block.start > 1 {
                block.settled = block.end;
                self.pending.push(number as u32);
            }
        }
    }

    fn suspect_targets(&mut self, row: &[Edge], budget: &Budget) -> Limited<()> {
        let (order, position) = (self.order.as_mut_slice(), self.position.as_mut_slice());
        let (block_of, blocks) = (self.block_of.as_slice(), self.blocks.as_mut_slice());
        let mut at = 0;
        while at < row.len() {
            let state = row[at].target as usize;
            at += 1;
            let block = &mut blocks[block_of[state] as usize];
            if position[state] < block.settled || block.end - block.start == 1 {
                continue;
            }
            if block.settled == block.start {
                self.pending.push(block_of[state]);
            }
            let displaced = order[block.settled];
            order[position[state]] = displaced;
            position[displaced as usize] = position[state];
            order[block.settled] = state as u32;
            position[state] = block.settled;
            block.settled += 1;
        }
        budget.charge(ARC_WORK + row.len())
    }

    /// Groups the block's unsettled states by signature. Group 0 is that of the settled ones.
    fn sign(&mut self, block: u32, budget: &Budget) -> Limited<Vec<u32>> {
        let block = self.blocks[block as usize];
        let mut signatures = Interner::default();
        if block.settled < block.end {
            self.intern_signature(self.order[block.settled], &mut signatures, budget)?;
        }
        (block.start..block.settled)
            .map(|at| self.intern_signature(self.order[at], &mut signatures, budget))
            .collect()
    }

    fn intern_signature(
        &mut self,
        state: u32,
        signatures: &mut Interner<u64>,
        budget: &Budget,
    ) -> Limited<u32> {
        budget.charge(STATE_WORK + self.graph.row(state).len() * 2)?;
        self.load_row(state);
        self.signature.clear();
        let row = self.row.as_slice();
        let mut at = 0;
        while at < row.len() {
            self.signature.push(pair(row[at].first, row[at].last));
            self.signature.push(pair(row[at].output, row[at].target));
            at += 1;
        }
        Ok(signatures.intern(&self.signature))
    }

    /// Sets `self.row` to the state's edges, with blocks for targets.
    fn load_row(&mut self, state: u32) {
        self.row.clear();
        self.row.extend_from_slice(self.graph.row(state));
        let (row, block_of) = (self.row.as_mut_slice(), self.block_of.as_slice());
        let mut at = 0;
        while at < row.len() {
            row[at].target = block_of[row[at].target as usize];
            at += 1;
        }
        tidy_row(&mut self.row);
    }

    /// Makes a block of each group, and returns the states that changed block.
    fn split(&mut self, number: u32, groups: &[u32]) -> Vec<u32> {
        let parts = self.arrange(self.blocks[number as usize], groups);
        let largest = (0..parts.len()).max_by_key(|&part| parts[part].end - parts[part].start);
        let mut moved = Vec::new();
        for (index, &part) in parts.iter().enumerate() {
            if Some(index) == largest {
                self.blocks[number as usize] = part;
                continue;
            }
            for &state in &self.order[part.start..part.end] {
                self.block_of[state as usize] = self.blocks.len() as u32;
                moved.push(state);
            }
            self.blocks.push(part);
        }
        moved
    }

    /// Sorts the unsettled states by falling group, which puts group 0 beside the settled ones.
    fn arrange(&mut self, block: Block, groups: &[u32]) -> Vec<Block> {
        let mut sizes = vec![0];
        for &group in groups {
            if group as usize == sizes.len() {
                sizes.push(0);
            }
            sizes[group as usize] += 1;
        }
        let mut parts = Vec::with_capacity(sizes.len());
        let mut end = block.settled;
        for size in sizes {
            parts.push(Block {
                start: end - size,
                settled: end,
                end,
            });
            end -= size;
        }
        parts[0].end = block.end;
        let states = self.order[block.start..block.settled].to_vec();
        for (at, state) in states.into_iter().enumerate() {
            let part = &mut parts[groups[at] as usize];
            part.settled -= 1;
            self.order[part.settled] = state;
            self.position[state as usize] = part.settled;
        }
        parts
    }

    fn quotient(mut self) -> Graph {
        let mut numbering = Numbering::new(self.blocks.len(), self.block_of[0]);
        let mut result = Graph::default();
        while let Some(&block) = numbering.order.get(result.len()) {
            let state = self.order[self.blocks[block as usize].start];
            self.load_row(state);
            let row = self.row.as_mut_slice();
            let mut at = 0;
            while at < row.len() {
                row[at].target = numbering.number(row[at].target);
                at += 1;
            }
            result.push_state(row, self.graph.end(state));
        }
        result
    }
}
