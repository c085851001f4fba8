//! The places that an input reaches, each once, and the cheapest way on from each.

use alloc::{vec, vec::Vec};

use super::{
    collections::{Heap, Index, mix},
    net,
    outputs::Steps,
    step::{Move, Moves, Place, Settings, step},
    symbols::{Input, NONE},
    tables::Tables,
};

/// A weight, and then the length of the output. The length decides between equal weights, so even
/// a loop that writes for free has a first output, a second one and so on.
pub type Cost = (i64, u64);

/// The cost from a node that leads nowhere.
pub const ENDLESS: Cost = (i64::MAX, u64::MAX);

#[inline(always)]
pub fn sum(a: Cost, b: Cost) -> Cost {
    (a.0.saturating_add(b.0), a.1.saturating_add(b.1))
}

pub struct Node {
    pub place: Place,
    pub accepts: bool,
    /// The lowest cost from here to the end.
    pub rest: Cost,
    /// Where its edges end. They start where those of the node before it end.
    edges_end: u32,
    /// The last edge that leads here, or [`NONE`].
    incoming: u32,
}

impl Node {
    #[inline(always)]
    fn at(place: Place) -> Self {
        Self {
            place,
            accepts: false,
            rest: ENDLESS,
            edges_end: 0,
            incoming: NONE,
        }
    }
}

pub struct Edge {
    source: u32,
    pub target: u32,
    /// An effect of the tables and the token that it read, or else the index of a net's edge.
    effect: u32,
    read: u32,
    /// The edge before it with the same target, or [`NONE`].
    sibling: u32,
}

/// What taking an edge adds to a path.
pub struct Written<'a> {
    weight: i64,
    pub texts: [&'a [u8]; 2],
}

impl Written<'_> {
    #[inline(always)]
    pub fn cost(&self) -> Cost {
        (
            self.weight,
            (self.texts[0].len() + self.texts[1].len()) as u64,
        )
    }
}

/// It starts at node 0.
#[derive(Default)]
pub struct Lattice {
    pub nodes: Vec<Node>,
    edges: Vec<Edge>,
    /// Empty unless it was made from a net.
    net_edges: Vec<net::Edge>,
}

impl Lattice {
    /// Returns `None` if the steps run out.
    #[inline]
    pub fn build(
        tables: &Tables,
        input: &Input,
        settings: &mut Settings,
        steps: &mut Steps,
    ) -> Option<Self> {
        settings.reset(tables);
        let mut lattice = Self::default();
        let (mut index, mut moves) = (Index::default(), Moves::default());
        lattice.node_at(Place::default(), tables, settings, &mut index);
        let mut source = 0;
        while let Some(&Node { place, .. }) = lattice.nodes.get(source) {
            let known_settings = settings.len();
            moves.count = 0;
            let accepts = step(tables, input, settings, (place, source as u32), &mut moves);
            // Sixteen settings take about as much memory as an edge.
            steps.spend(moves.count + (settings.len() - known_settings) / 16)?;
            for &Move {
                to,
                effect,
                read,
                from,
            } in moves.all()
            {
                let target = lattice.node_at(to, tables, settings, &mut index);
                lattice.add_edge(from, target, effect, read);
            }
            let node = &mut lattice.nodes[source];
            (node.accepts, node.edges_end) = (accepts, lattice.edges.len() as u32);
            source += 1;
        }
        Some(lattice)
    }

    /// `rows` has the edges of each node. Each of `ends` says whether its path lowered a capital.
    #[inline]
    pub(super) fn of_net(
        rows: impl ExactSizeIterator<Item = impl Iterator<Item = net::Edge>>,
        ends: &[(u32, bool)],
    ) -> Self {
        let mut lattice = Self::default();
        (lattice.nodes).resize_with(rows.len(), || Node::at(Place::default()));
        for (source, row) in (0..).zip(rows) {
            for edge in row {
                lattice.add_edge(source, edge.target, lattice.edges.len() as u32, 0);
                lattice.net_edges.push(edge);
            }
            lattice.nodes[source as usize].edges_end = lattice.edges.len() as u32;
        }
        for &(end, has_lowered) in ends {
            let node = &mut lattice.nodes[end as usize];
            (node.accepts, node.place.context) = (true, has_lowered.into());
        }
        lattice
    }

    #[inline(always)]
    fn add_edge(&mut self, source: u32, target: u32, effect: u32, read: u32) {
        let incoming = &mut self.nodes[target as usize].incoming;
        let sibling = core::mem::replace(incoming, self.edges.len() as u32);
        self.edges.push(Edge {
            source,
            target,
            effect,
            read,
            sibling,
        });
    }

    #[inline(always)]
    pub fn written<'a>(&'a self, edge: &Edge, tables: &Tables, input: &'a Input) -> Written<'a> {
        if let Some(net::Edge { byte, weight, .. }) = self.net_edges.get(edge.effect as usize) {
            return Written {
                weight: *weight,
                texts: [byte.as_slice(), &[]],
            };
        }
        let effect = tables.effect(edge.effect);
        let copied = if effect.copies {
            input.text_of(edge.read)
        } else {
            &[]
        };
        Written {
            weight: effect.weight,
            texts: [copied, effect.text],
        }
    }

    #[inline]
    fn node_at(
        &mut self,
        place: Place,
        tables: &Tables,
        settings: &Settings,
        index: &mut Index,
    ) -> u32 {
        let key = |it: Place| {
            (
                it.state,
                it.token,
                it.has_lowered(),
                settings.of(tables, it.context),
            )
        };
        let wanted = key(place);
        let hash = mix(0, u64::from(place.state) << 32 | u64::from(place.token));
        let hash = wanted
            .3
            .iter()
            .fold(hash, |hash, &setting| mix(hash, setting.into()));
        let new = self.nodes.len() as u32;
        let node = index.find_or_add(hash, new, |known| {
            let known = self.nodes[known as usize].place;
            (known.state, known.token, known.context) == (place.state, place.token, place.context)
                || key(known) == wanted
        });
        if node == new {
            self.nodes.push(Node::at(place));
        }
        node
    }

    #[inline(always)]
    pub fn edges(&self, node: usize) -> &[Edge] {
        let start = node
            .checked_sub(1)
            .map_or(0, |before| self.nodes[before].edges_end);
        &self.edges[start as usize..self.nodes[node].edges_end as usize]
    }

    /// Finds each node's `rest`, or returns `None` if the steps run out.
    ///
    /// Arcs that read lead forwards, so the tokens are taken last to first, whatever the signs of
    /// those arcs' weights. At one token the cheapest node is taken first, as Dijkstra does. A node
    /// is taken again only if a negative arc that reads nothing has made it cheaper.
    #[inline]
    pub fn find_costs(&mut self, tables: &Tables, input: &Input, steps: &mut Steps) -> Option<()> {
        let precedes = |a: &(u32, Cost, u32), b: &(u32, Cost, u32)| (b.0, a.1) < (a.0, b.1);
        let mut pending = Heap(vec![]);
        for (number, node) in self.nodes.iter_mut().enumerate() {
            if node.accepts {
                node.rest = (0, 0);
                pending.push((node.place.token, node.rest, number as u32), precedes);
            }
        }
        while let Some((_, rest, node)) = pending.pop(precedes) {
            let node = &self.nodes[node as usize];
            let mut next = if node.rest == rest {
                node.incoming
            } else {
                NONE
            };
            while let Some(edge) = self.edges.get(next as usize) {
                steps.spend(1)?;
                let cost = sum(self.written(edge, tables, input).cost(), rest);
                let source = &mut self.nodes[edge.source as usize];
                if cost < source.rest {
                    source.rest = cost;
                    pending.push((source.place.token, cost, edge.source), precedes);
                }
                next = edge.sibling;
            }
        }
        Some(())
    }
}
