//! The texts between the parts of a tree, as automata whose edges have a byte or none.

use alloc::{vec, vec::Vec};

use super::collections::{Index, mix};
use super::lattice::Lattice;
use super::outputs::Steps;
use super::symbols::NONE;

/// How far a part has read, and what it has written on the way: a node of either net.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Link {
    pub read: u32,
    pub written: u32,
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub byte: Option<u8>,
    pub weight: i64,
    pub target: u32,
    /// The edge before it from the same node, or [`NONE`].
    sibling: u32,
}

#[derive(Clone, Copy)]
struct Node {
    last_edge: u32,
    /// If a text ends here, how far the part that wrote it had read. Otherwise [`NONE`].
    read_at_end: u32,
    /// The use, the state and the node read that it stands for, if it was asked for by those.
    key: [u32; 3],
}

/// All the nets of one search. They share their storage, and no edge leads from one to another.
/// A method returns `None` if the steps run out.
pub struct Net<'s> {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    by_key: Index,
    uses: Index,
    use_count: u32,
    steps: &'s mut Steps,
}

impl<'s> Net<'s> {
    #[inline]
    pub fn new(steps: &'s mut Steps) -> Self {
        Self {
            nodes: Vec::new(),
            edges: Vec::new(),
            by_key: Index::default(),
            uses: Index::default(),
            use_count: 1,
            steps,
        }
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps.spend(steps)
    }

    #[inline]
    pub fn node(&mut self) -> Option<u32> {
        self.nodes.push(Node {
            last_edge: NONE,
            read_at_end: NONE,
            key: [NONE; 3],
        });
        self.spend(1).map(|()| self.nodes.len() as u32 - 1)
    }

    /// The node for a state of some use of a part, at a node that it reads, and whether it is new.
    #[inline]
    pub fn node_for(&mut self, place: u32, state: u32, read: u32) -> Option<(u32, bool)> {
        let (key, new) = ([place, state, read], self.nodes.len() as u32);
        let hash = key.iter().fold(0, |hash, &field| mix(hash, field.into()));
        let node =
            (self.by_key).find_or_add(hash, new, |known| self.nodes[known as usize].key == key);
        if node == new {
            self.node()?;
            self.nodes[new as usize].key = key;
        }
        Some((node, node == new))
    }

    /// Whether a repetition has not been at `link` before. Such a use has no states of its own.
    #[inline]
    pub fn is_first_visit(&mut self, place: u32, link: Link) -> bool {
        matches!(
            self.node_for(place, link.written, link.read),
            Some((_, true))
        )
    }

    /// The number of the use that is operand `index` of another.
    #[inline]
    pub fn use_inside(&mut self, outer: u32, index: u32) -> u32 {
        let number = self.uses.find_or_add_pair(outer, index, self.use_count);
        self.use_count += u32::from(number == self.use_count);
        number
    }

    /// Adds a path that writes `text`.
    #[inline]
    pub fn connect(&mut self, mut from: u32, text: &[u8], mut weight: i64, to: u32) -> Option<()> {
        for at in 0..text.len().max(1) {
            let target = if at + 1 < text.len() {
                self.node()?
            } else {
                to
            };
            let last_edge = &mut self.nodes[from as usize].last_edge;
            let sibling = core::mem::replace(last_edge, self.edges.len() as u32);
            let byte = text.get(at).copied();
            self.edges.push(Edge {
                byte,
                weight,
                target,
                sibling,
            });
            (from, weight) = (target, 0);
        }
        self.spend(1)
    }

    /// The same to a new node.
    #[inline]
    pub fn write(&mut self, from: u32, text: &[u8], weight: i64) -> Option<u32> {
        let to = self.node()?;
        self.connect(from, text, weight, to).map(|()| to)
    }

    #[inline]
    pub fn edges(&self, node: u32) -> impl Iterator<Item = Edge> + use<'_, 's> {
        let edge = |number: u32| self.edges.get(number as usize).copied();
        core::iter::successors(edge(self.nodes[node as usize].last_edge), move |it| {
            edge(it.sibling)
        })
    }

    #[inline]
    pub fn mark_end(&mut self, node: u32, read: u32) {
        self.nodes[node as usize].read_at_end = read;
    }

    #[inline]
    pub fn read_at_end(&self, node: u32) -> u32 {
        self.nodes[node as usize].read_at_end
    }

    #[inline]
    pub fn is_end(&self, node: u32) -> bool {
        self.read_at_end(node) != NONE
    }

    /// Each distinct text from `start` to an end, or else to any node, with its lowest weight and
    /// that node.
    #[inline]
    pub fn paths(&mut self, start: u32, only_to_ends: bool) -> Option<Vec<(Vec<u8>, i64, u32)>> {
        let is_wanted = |net: &Self, node| !only_to_ends || net.is_end(node);
        let useful = self.leading_to(start, is_wanted)?;
        let (mut found, mut text) = (Vec::new(), Vec::new());
        // Depth first: the length of a text, its last byte, and the nodes that it leads to.
        let mut pending = vec![(0, None, vec![(start, 0i64)])];
        while let Some((len, byte, mut reached)) = pending.pop() {
            text.truncate(len);
            text.extend(byte);
            self.close(&mut reached, &useful)?;
            let mut onward = Vec::new();
            for (node, weight) in reached {
                if is_wanted(self, node) {
                    self.spend(text.len())?;
                    found.push((text.clone(), weight, node));
                }
                let edges = self
                    .edges(node)
                    .filter(|it| it.byte.is_some() && useful.binary_search(&it.target).is_ok());
                onward
                    .extend(edges.map(|it| (it.byte, it.target, weight.saturating_add(it.weight))));
            }
            onward.sort_unstable();
            for same in onward.chunk_by(|a, b| a.0 == b.0) {
                pending.push((
                    text.len(),
                    same[0].0,
                    Vec::from_iter(same.iter().map(|it| (it.1, it.2))),
                ));
            }
        }
        Some(found)
    }

    /// Adds the useful nodes that edges without a byte lead to, and keeps each at its lowest weight.
    #[inline]
    fn close(&mut self, reached: &mut Vec<(u32, i64)>, useful: &[u32]) -> Option<()> {
        let mut pending = core::mem::take(reached);
        while let Some((node, weight)) = pending.pop() {
            self.spend(1)?;
            match reached.binary_search_by_key(&node, |it| it.0) {
                Ok(at) if reached[at].1 <= weight => continue,
                Ok(at) => reached[at].1 = weight,
                Err(at) => reached.insert(at, (node, weight)),
            }
            let silent = self
                .edges(node)
                .filter(|it| it.byte.is_none() && useful.binary_search(&it.target).is_ok());
            pending.extend(silent.map(|it| (it.target, weight.saturating_add(it.weight))));
        }
        Some(())
    }

    /// In order, the nodes on the way from `start` to one that is wanted.
    #[inline]
    fn leading_to(
        &mut self,
        start: u32,
        is_wanted: impl Fn(&Self, u32) -> bool,
    ) -> Option<Vec<u32>> {
        let (mut seen, mut reached, mut backwards) = (Index::default(), vec![start], Vec::new());
        seen.find_or_add_pair(0, start, 0);
        let mut next = 0;
        while let Some(&node) = reached.get(next) {
            for edge in self.edges(node) {
                let number = seen.find_or_add_pair(0, edge.target, reached.len() as u32);
                reached.extend((number as usize == reached.len()).then_some(edge.target));
                backwards.push((number as usize, next));
            }
            next += 1;
        }
        self.spend(backwards.len())?;
        backwards.sort_unstable();
        let (mut useful, mut is_useful) = (Vec::new(), vec![false; reached.len()]);
        let mut pending =
            Vec::from_iter((0..reached.len()).filter(|&it| is_wanted(self, reached[it])));
        while let Some(number) = pending.pop() {
            if !core::mem::replace(&mut is_useful[number], true) {
                useful.push(reached[number]);
                let incoming = &backwards[backwards.partition_point(|it| it.0 < number)..];
                pending.extend(
                    incoming
                        .iter()
                        .take_while(|it| it.0 == number)
                        .map(|it| it.1),
                );
            }
        }
        useful.sort_unstable();
        Some(useful)
    }

    /// The net that starts at node 0. Each of `ends` says whether its path lowered a capital.
    #[inline]
    pub fn into_lattice(self, ends: &[(u32, bool)]) -> Lattice {
        let rows = (0..self.nodes.len() as u32).map(|node| self.edges(node));
        Lattice::of_net(rows, ends)
    }
}
