//! Keys of consecutive ranks.

use alloc::vec::Vec;
use core::ops::Range;

use super::graph::Graph;
use crate::dictionary::tables::Packed;

/// A depth-first walk that can start at any rank.
#[derive(Clone)]
pub(super) struct Sorted {
    graph: &'static Graph<'static>,
    arc_ranks: &'static Packed<'static>,
    /// The ranks still to come.
    pub ranks: Range<usize>,
    /// The latest key.
    key: Vec<u8>,
    /// For each state along `key`, the arcs not yet taken. Empty when the walk has to seek.
    untaken: Vec<Range<usize>>,
}

impl Sorted {
    pub fn new(
        graph: &'static Graph<'static>,
        arc_ranks: &'static Packed<'static>,
        ranks: Range<usize>,
    ) -> Self {
        Self {
            graph,
            arc_ranks,
            ranks,
            key: Vec::new(),
            untaken: Vec::new(),
        }
    }

    /// Passes over `count` keys without visiting them.
    pub fn skip(&mut self, count: usize) {
        self.ranks.start += count.min(self.ranks.len());
        self.untaken.clear();
    }

    pub fn next(&mut self) -> Option<(&[u8], usize)> {
        let rank = self.ranks.next()?;
        if self.untaken.is_empty() {
            self.seek(rank)?;
        } else {
            self.advance()?;
        }
        Some((&self.key, rank))
    }

    fn seek(&mut self, mut rank: usize) -> Option<()> {
        self.key.clear();
        let mut state = 0;
        while rank > 0 || !self.graph.accepts(state) {
            let arcs = self.graph.arcs(state);
            let before = |arc| self.arc_ranks.get(arc) as usize;
            let arc = arcs.clone().take_while(|&arc| before(arc) <= rank).last()?;
            rank -= before(arc);
            self.untaken.push(arc + 1..arcs.end);
            self.key.push(self.graph.labels[arc]);
            state = self.graph.target(arc);
        }
        self.untaken.push(self.graph.arcs(state));
        Some(())
    }

    fn advance(&mut self) -> Option<()> {
        loop {
            let Some(arc) = self.untaken.last_mut()?.next() else {
                self.untaken.pop();
                self.key.pop();
                continue;
            };
            let state = self.graph.target(arc);
            self.key.push(self.graph.labels[arc]);
            self.untaken.push(self.graph.arcs(state));
            if self.graph.accepts(state) {
                return Some(());
            }
        }
    }
}
