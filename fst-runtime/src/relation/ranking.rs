//! The distinct outputs of a lattice, one by one, the cheapest first.
//!
//! This is A* search over pairs of a node and the text written on the way to it. The cost from each
//! node to the end is known exactly, so only pairs that lead to the next output are taken up. Each is
//! taken once, however many paths reach it.

use alloc::{vec, vec::Vec};
use core::cmp::Ordering;

use super::{
    collections::{Heap, Index},
    lattice::{Cost, ENDLESS, Lattice, sum},
    outputs::Steps,
    symbols::Input,
    tables::Tables,
};

/// Stand for a node when a text is complete. They are above all nodes, and in the order in which
/// `paths` gives outputs that are otherwise equal.
const COMPLETE: u32 = u32::MAX - 1;
const COMPLETE_AND_LOWERED: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Pair {
    /// Of the cheapest output that it leads to.
    cost: Cost,
    text: u32,
    node: u32,
}

pub struct Ranking {
    lattice: Lattice,
    pending: Heap<Pair>,
    taken: Index,
    taken_count: u32,
    texts: Texts,
}

impl Ranking {
    /// The costs of `lattice` must have been found.
    #[inline]
    pub fn new(lattice: Lattice) -> Self {
        let (cost, text, node) = (lattice.nodes[0].rest, 0, 0);
        let start = (cost != ENDLESS).then_some(Pair { cost, text, node });
        Self {
            lattice,
            pending: Heap(Vec::from_iter(start)),
            taken: Index::default(),
            taken_count: 0,
            texts: Texts {
                prefixes: vec![Prefix::default()],
                index: Index::default(),
            },
        }
    }

    /// Puts the next output in `text`, and returns its weight and whether its path lowered a capital.
    #[inline]
    pub fn next(
        &mut self,
        tables: &Tables,
        input: &Input,
        steps: &mut Steps,
        text: &mut Vec<u8>,
    ) -> Option<(i64, bool)> {
        loop {
            let pair = self.pending.pop(|a, b| self.texts.precedes(a, b))?;
            if self
                .taken
                .find_or_add_pair(pair.text, pair.node, self.taken_count)
                != self.taken_count
            {
                continue;
            }
            self.taken_count += 1;
            if pair.node < COMPLETE {
                self.extend(pair, tables, input, steps)?;
                continue;
            }
            self.texts.write(pair.text, text);
            steps.spend(text.len())?;
            return Some((pair.cost.0, pair.node == COMPLETE_AND_LOWERED));
        }
    }

    #[inline]
    fn extend(
        &mut self,
        pair: Pair,
        tables: &Tables,
        input: &Input,
        steps: &mut Steps,
    ) -> Option<()> {
        let from = &self.lattice.nodes[pair.node as usize];
        if from.accepts {
            let node = COMPLETE + u32::from(from.place.has_lowered());
            self.pending
                .push(Pair { node, ..pair }, |a, b| self.texts.precedes(a, b));
        }
        let so_far = (
            pair.cost.0.saturating_sub(from.rest.0),
            pair.cost.1 - from.rest.1,
        );
        for edge in self.lattice.edges(pair.node as usize) {
            let rest = self.lattice.nodes[edge.target as usize].rest;
            if rest == ENDLESS {
                continue;
            }
            let written = self.lattice.written(edge, tables, input);
            let own = written.cost();
            steps.spend(1 + own.1 as usize)?;
            let written = written.texts.into_iter().flatten();
            let next = Pair {
                cost: sum(sum(so_far, own), rest),
                text: written.fold(pair.text, |text, &byte| self.texts.extended(text, byte)),
                node: edge.target,
            };
            self.pending.push(next, |a, b| self.texts.precedes(a, b));
        }
        Some(())
    }
}

/// A text, as a shorter one and a byte.
#[derive(Clone, Copy, Default)]
struct Prefix {
    parent: u32,
    /// A further ancestor. The jumps have the lengths 1, 1, 3, 1, 1, 3, 7 and so on, which reach
    /// any ancestor in logarithmic time (Myers, *An Applicative Random-Access Stack*, 1983).
    jump: u32,
    length: u32,
    byte: u8,
}

/// Texts as a trie, so that equal ones have one number. The empty text is 0.
struct Texts {
    prefixes: Vec<Prefix>,
    index: Index,
}

impl Texts {
    #[inline(always)]
    fn get(&self, text: u32) -> Prefix {
        self.prefixes[text as usize]
    }

    #[inline]
    fn extended(&mut self, parent: u32, byte: u8) -> u32 {
        let new = self.prefixes.len() as u32;
        let text = self.index.find_or_add_pair(parent, byte.into(), new);
        if text == new {
            let (length, first) = (self.get(parent).length, self.get(self.get(parent).jump));
            let are_equal = length - first.length == first.length - self.get(first.jump).length;
            self.prefixes.push(Prefix {
                parent,
                jump: if are_equal { first.jump } else { parent },
                length: length + 1,
                byte,
            });
        }
        text
    }

    #[inline]
    fn write(&self, mut text: u32, bytes: &mut Vec<u8>) {
        bytes.clear();
        while text != 0 {
            bytes.push(self.get(text).byte);
            text = self.get(text).parent;
        }
        bytes.reverse();
    }

    #[inline]
    fn precedes(&self, a: &Pair, b: &Pair) -> bool {
        let order = a
            .cost
            .cmp(&b.cost)
            .then_with(|| self.compare(a.text, b.text));
        order.then(a.node.cmp(&b.node)).is_lt()
    }

    /// In byte order.
    #[inline]
    fn compare(&self, a: u32, b: u32) -> Ordering {
        let lengths = [a, b].map(|text| self.get(text).length);
        let [mut a, mut b] = [a, b].map(|text| self.cut(text, lengths[0].min(lengths[1])));
        if a == b {
            return lengths[0].cmp(&lengths[1]);
        }
        loop {
            let (first, second) = (self.get(a), self.get(b));
            (a, b) = match (first.parent == second.parent, first.jump == second.jump) {
                (true, _) => return first.byte.cmp(&second.byte),
                (false, true) => (first.parent, second.parent),
                (false, false) => (first.jump, second.jump),
            };
        }
    }

    /// The first `length` bytes of a text.
    #[inline]
    fn cut(&self, mut text: u32, length: u32) -> u32 {
        while self.get(text).length > length {
            let Prefix { parent, jump, .. } = self.get(text);
            text = if self.get(jump).length >= length {
                jump
            } else {
                parent
            };
        }
        text
    }
}
