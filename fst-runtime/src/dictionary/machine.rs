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

/// What answers an exact look-up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExactBy {
    /// The walker's table, perhaps after some code. A batch that walks it links no other.
    Table,
    /// A hash of the whole key.
    Hash,
    /// Code alone.
    Code,
}

/// Facts about the keys.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// The number of keys.
    pub len: usize,
    /// The length of the longest one, in bytes.
    pub longest: usize,
    /// How the keys in the tables are folded.
    pub case: Case,
    /// The way that exact look-ups go.
    pub exact_by: ExactBy,
}

/// The `M` of a [`Set`](super::Set), for functions that take any set. Only generated code
/// implements it.
///
/// ```
/// use fst_runtime::{Set, dictionary::SetMachine};
///
/// fn known<M: SetMachine>(words: &Set<M>, text: &str) -> usize {
///     text.split(' ').filter(|word| words.contains(word)).count()
/// }
/// fst_macros::transducer! {
///     static WORDS: Set = ["car", "card", "care", "cat"];
/// }
/// assert_eq!(known(&WORDS, "a cat in a car"), 2);
/// ```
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
///
/// ```
/// use fst_runtime::{Set, dictionary::Utf8Keys};
///
/// fn first<M: Utf8Keys>(words: &Set<M>) -> Option<String> {
///     words.key_at(0)
/// }
/// fst_macros::transducer! {
///     static WORDS: Set = ["car", "card", "care", "cat"];
/// }
/// assert_eq!(first(&WORDS).as_deref(), Some("car"));
/// ```
#[diagnostic::on_unimplemented(
    message = "this query yields `String`s, but some keys are not UTF-8",
    note = "use `iter_bytes`, `range_bytes`, `starting_with_bytes`, `fuzzy_bytes`, `nearest_bytes` or `key_bytes_at`"
)]
pub trait Utf8Keys: SetMachine {}

/// Names the type of a map's values.
///
/// ```
/// use fst_runtime::{Map, dictionary::MapMachine};
///
/// fn first<M: MapMachine>(map: &Map<M>) -> Option<M::Value> {
///     map.values().next()
/// }
/// fst_macros::transducer! {
///     static UNITS: Map<u32> = { "m" => 1, "mi" => 1609, "km" => 1000 };
/// }
/// assert_eq!(first(&UNITS), Some(&1000));
/// ```
pub trait ValueType {
    /// `&'static str` or `&'static T`.
    type Value: Copy;

    /// One of the distinct values.
    #[doc(hidden)]
    fn value(index: usize) -> Self::Value;

    /// Loads an integer that may not be wanted, so that the caller can read it without a branch.
    #[doc(hidden)]
    #[inline(always)]
    fn preload(_: Self::Value) {}
}

/// The `M` of a [`Map`](super::Map), for functions that take any map, as in
/// `M: MapMachine<Value = &'static str>`. Only generated code implements it.
///
/// ```
/// use fst_runtime::{Map, dictionary::MapMachine};
///
/// fn lemma<'w>(map: &Map<impl MapMachine<Value = &'static str>>, word: &'w str) -> &'w str {
///     map.get(word).unwrap_or(word)
/// }
/// fst_macros::transducer! {
///     static LEMMAS: Map = { "saw" => "see", "saw" => "saw", "went" => "go" };
/// }
/// assert_eq!([lemma(&LEMMAS, "went"), lemma(&LEMMAS, "home")], ["go", "home"]);
/// ```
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
///
/// ```
/// use fst_runtime::{ScalarMap, dictionary::ScalarMachine};
///
/// fn covers(map: &ScalarMap<impl ScalarMachine<Key = char>>, text: &str) -> bool {
///     text.chars().all(|letter| map.contains_key(letter))
/// }
/// fst_macros::transducer! {
///     static ROMAN: Map<char, u16> = { 'I' => 1, 'V' => 5, 'X' => 10 };
/// }
/// assert!(covers(&ROMAN, "XIV"));
/// ```
pub trait ScalarMachine: MapMachine {
    /// `char` or an integer type.
    type Key: Scalar;
}
