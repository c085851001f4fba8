//! Queries that depend on the order of the keys, or visit many of them.

#[cfg(feature = "alloc")]
mod distances;
#[cfg(feature = "alloc")]
mod entries;
#[cfg(feature = "alloc")]
mod fuzzy;
mod graph;
#[cfg(feature = "alloc")]
mod keys;
#[cfg(feature = "alloc")]
mod nearest;
#[cfg(feature = "alloc")]
mod range;
#[cfg(feature = "alloc")]
mod sorted;

pub use graph::Graph;
#[cfg(feature = "alloc")]
pub(super) use keys::{Shown, string};
#[cfg(feature = "alloc")]
pub use {
    entries::{DynEntries, Entries},
    keys::Keys,
    nearest::Nearest,
    range::KeyRange,
};

use super::case::Folded;
use super::machine::{SetMachine, Shape};
use super::tables::{PackedInts, Texts};

/// The tables of the ordered queries, as a value, so that all dictionaries share the code.
pub(super) struct Order {
    pub shape: Shape,
    graph: Graph<'static>,
    /// For each arc of the graph, how many of its state's keys sort before it.
    ranks: PackedInts<'static>,
    #[cfg_attr(not(feature = "alloc"), expect(dead_code))]
    spellings: Option<Texts<'static, [u8]>>,
}

impl Order {
    pub const fn of<M: SetMachine>() -> Self {
        Self {
            shape: M::SHAPE,
            graph: M::GRAPH,
            ranks: M::RANKS,
            spellings: M::SPELLINGS,
        }
    }

    /// For a search that yields keys alone. It needs ranks only to find how keys were written,
    /// and otherwise leaves their table out of the program.
    #[cfg(feature = "alloc")]
    pub const fn of_keys<M: SetMachine>() -> Self {
        let mut order = Self::of::<M>();
        if order.spellings.is_none() {
            order.ranks = PackedInts {
                bytes: &[0; 8],
                bits: 0,
            };
        }
        order
    }

    /// Where `key` stands among the keys.
    #[inline]
    pub fn locate(&self, key: &[u8]) -> graph::Position {
        let folded = Folded::new(key, self.shape.case);
        self.graph.locate(&self.ranks, self.shape.len, folded)
    }

    /// The key of this rank as it was written.
    #[cfg(feature = "alloc")]
    #[inline]
    fn as_written<'k>(&self, folded: &'k [u8], rank: usize) -> &'k [u8] {
        match self.spellings.as_ref().map(|spellings| spellings.get(rank)) {
            None | Some([]) => folded,
            Some(written) => written,
        }
    }
}
