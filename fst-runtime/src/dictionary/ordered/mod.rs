//! Queries that depend on the order of the keys, or visit many of them.

#[cfg(feature = "alloc")]
mod distances;
#[cfg(feature = "alloc")]
mod fuzzy;
mod graph;
#[cfg(feature = "alloc")]
mod iter;
#[cfg(feature = "alloc")]
mod range;
#[cfg(feature = "alloc")]
mod sorted;

pub use graph::Graph;
#[cfg(feature = "alloc")]
pub(super) use iter::{Shown, string};
#[cfg(feature = "alloc")]
pub use {
    iter::{Entries, Keys},
    range::KeyRange,
};

use super::case::Folded;
use super::machine::SetMachine;

/// Where `key` stands among the keys.
#[inline]
pub(super) fn locate<M: SetMachine>(key: &[u8]) -> graph::Position {
    M::GRAPH.locate(
        &M::RANKS,
        M::SHAPE.len,
        Folded::new(key, M::SHAPE.ignore_case),
    )
}
