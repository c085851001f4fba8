//! Keys of consecutive ranks.

use alloc::vec::Vec;
use core::ops::Range;

use super::Order;

/// A depth-first walk that can start at any rank.
#[derive(Clone)]
pub(super) struct Sorted {
    order: &'static Order,
    /// The ranks still to come.
    pub ranks: Range<usize>,
    /// The latest key.
    key: Vec<u8>,
    /// For each state along `key`, the arcs not yet taken. Empty when the walk has to seek.
    untaken: Vec<Range<usize>>,
}

impl Sorted {
    #[inline]
    pub fn new(order: &'static Order, ranks: Range<usize>) -> Self {
        Self {
            order,
            ranks,
            key: Vec::new(),
            untaken: Vec::new(),
        }
    }

    /// Passes over `count` keys without visiting them.
    #[inline]
    pub fn skip(&mut self, count: usize) {
        self.ranks.start += count.min(self.ranks.len());
        self.untaken.clear();
    }

    #[inline]
    pub fn next(&mut self) -> Option<(&[u8], usize)> {
        let rank = self.ranks.next()?;
        if self.untaken.is_empty() {
            self.seek(rank)?;
        } else {
            self.advance()?;
        }
        Some((&self.key, rank))
    }

    /// Seeks each key from the start state.
    #[inline]
    pub fn next_back(&mut self) -> Option<(&[u8], usize)> {
        let rank = self.ranks.next_back()?;
        self.seek(rank)?;
        // The walk from the front has lost its place.
        self.untaken.clear();
        Some((&self.key, rank))
    }

    #[inline]
    fn seek(&mut self, mut rank: usize) -> Option<()> {
        self.untaken.clear();
        self.key.clear();
        let mut state = 0;
        while rank > 0 || !self.order.graph.accepts(state) {
            let arcs = self.order.graph.arcs(state);
            let before = |arc| self.order.ranks.get(arc) as usize;
            let arc = arcs.clone().take_while(|&arc| before(arc) <= rank).last()?;
            rank -= before(arc);
            self.untaken.push(arc + 1..arcs.end);
            self.key.push(self.order.graph.labels[arc]);
            state = self.order.graph.target(arc);
        }
        self.untaken.push(self.order.graph.arcs(state));
        Some(())
    }

    #[inline]
    fn advance(&mut self) -> Option<()> {
        loop {
            let Some(arc) = self.untaken.last_mut()?.next() else {
                self.untaken.pop();
                self.key.pop();
                continue;
            };
            let state = self.order.graph.target(arc);
            self.key.push(self.order.graph.labels[arc]);
            self.untaken.push(self.order.graph.arcs(state));
            if self.order.graph.accepts(state) {
                return Some(());
            }
        }
    }
}
