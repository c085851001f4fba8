//! What generated code supplies.
//!
//! Each table is behind a constant of its own, so the linker keeps only those that a program's
//! queries name.

use super::case::Case;
use super::layout::Walker;
use super::ordered::Graph;
use super::scalar::Scalar;
use super::tables::{PackedInts, Texts};
use super::values::ValueLists;

/// Facts about the keys.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// The number of keys.
    pub len: usize,
    /// The length of the longest one, in bytes.
    pub longest: usize,
    /// How the keys in the tables are folded.
    pub case: Case,
    /// Whether exact look-ups go through the walker's table, so that a batch of them links no other.
    pub exact_by_table: bool,
}

/// The `M` of a [`Set`](super::Set), for functions that take any set. Only generated code
/// implements it.
pub trait SetMachine {
    /// The layout that prefix queries walk.
    #[doc(hidden)]
    type Walker: Walker;
    #[doc(hidden)]
    const SHAPE: Shape;
    /// Need not count ranks.
    #[doc(hidden)]
    const WALKER: Self::Walker;
    /// The automaton that ordered queries walk.
    #[doc(hidden)]
    const GRAPH: Graph<'static>;
    /// For each arc of the graph, how many of its state's keys sort before it.
    #[doc(hidden)]
    const RANKS: PackedInts<'static>;
    /// By rank, each key as it was written, or nothing where folding did not change it.
    #[doc(hidden)]
    const SPELLINGS: Option<Texts<'static, [u8]>>;
    /// Where in a text a key can start.
    #[doc(hidden)]
    const STARTS: &'static crate::scanner::Starts<'static>;
    #[doc(hidden)]
    const IS_UTF8: bool;

    /// The exact look-up. Under `ignore_case` it folds ASCII only.
    #[doc(hidden)]
    fn contains(key: &[u8]) -> bool;
}

/// Marks the dictionaries whose keys are all UTF-8.
#[diagnostic::on_unimplemented(
    message = "this query yields `String`s, but some keys are not UTF-8",
    note = "use `iter_bytes`, `range_bytes`, `starting_with_bytes`, `fuzzy_bytes`, `nearest_bytes` or `key_bytes_at`"
)]
pub trait Utf8Keys: SetMachine {}

/// Names the type of a map's values.
pub trait ValueType {
    /// `&'static str` or `&'static T`.
    type Value: Copy;

    /// One of the distinct values.
    #[doc(hidden)]
    fn value(index: usize) -> Self::Value;
}

/// The `M` of a [`Map`](super::Map), for functions that take any map, as in
/// `M: MapMachine<Value = &'static str>`. Only generated code implements it.
pub trait MapMachine: SetMachine + ValueType {
    /// As `WALKER`, but counts ranks.
    #[doc(hidden)]
    const RANKED_WALKER: Self::Walker;
    /// Each key's list of values.
    #[doc(hidden)]
    const LISTS: ValueLists<'static>;

    /// As `contains`, but gives the key's list.
    #[doc(hidden)]
    fn find(key: &[u8]) -> Option<u32>;

    /// As `find`, but gives the first value. A layout may have a shorter way to it.
    #[doc(hidden)]
    #[inline(always)]
    fn first_value(key: &[u8]) -> Option<Self::Value> {
        Self::find(key).map(|list| Self::value(Self::LISTS.split(list).0))
    }
}

/// The `M` of a [`ScalarMap`](super::ScalarMap), for functions that take any such map. Only
/// generated code implements it.
pub trait ScalarMachine: MapMachine {
    /// `char` or an integer type.
    type Key: Scalar;
}
