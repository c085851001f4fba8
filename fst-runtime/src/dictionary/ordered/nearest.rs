//! Keys in the order of their distance from a query.
//!
//! There is a walk for each distance, so a caller who stops early pays only for the near ones. Each
//! costs several times the one before, which makes the repeated work a small share.

use alloc::{string::String, vec::Vec};
use core::{fmt, iter::FusedIterator};

use super::Order;
use super::distances::{LEVELS, Letter};
use super::fuzzy::{Fuzzy, Measure, letters};

/// Keys with their distances, the nearest first and then in byte order. See
/// [`Set::nearest`](crate::Set::nearest).
///
/// ```
/// fst_macros::transducer! {
///     static WORDS: Set = ["car", "card", "care", "cat"];
/// }
/// assert_eq!(WORDS.nearest("cta", 2).next(), Some(("cat".into(), 1)));
/// ```
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct Nearest<K = String> {
    order: &'static Order,
    query: Vec<Letter>,
    measure: Measure,
    distance: usize,
    /// The edits of the keys that `walk` finds.
    edits: usize,
    walk: Fuzzy,
    /// The keys of the last walk, in reverse.
    far: Vec<(K, usize)>,
    own: fn(&[u8]) -> K,
}

impl Order {
    pub fn nearest<K>(
        &'static self,
        key: &[u8],
        distance: usize,
        own: fn(&[u8]) -> K,
    ) -> Nearest<K> {
        Nearest::new(self, key, distance, Measure::WithSwaps, own)
    }

    pub fn nearest_completions<K>(
        &'static self,
        prefix: &[u8],
        distance: usize,
        own: fn(&[u8]) -> K,
    ) -> Nearest<K> {
        Nearest::new(self, prefix, distance, Measure::Completion, own)
    }
}

impl<K> Nearest<K> {
    fn new(
        order: &'static Order,
        text: &[u8],
        distance: usize,
        measure: Measure,
        own: fn(&[u8]) -> K,
    ) -> Self {
        let query = letters(order, text);
        Self {
            order,
            walk: Fuzzy::new(order, query.clone(), 0..=0, measure),
            query,
            measure,
            distance,
            edits: 0,
            far: Vec::new(),
            own,
        }
    }

    fn next_of_walk(&mut self) -> Option<(K, usize)> {
        let hit = self.walk.next()?;
        let key = self.order.as_written(hit.key, hit.rank);
        Some(((self.own)(key), hit.edits))
    }

    /// Starts the walk for the next distance.
    fn widen(&mut self) {
        let fewest = self.edits + 1;
        // From here on a walk visits most of the dictionary, so one serves for all that remain.
        let is_last = fewest == LEVELS;
        self.edits = if is_last { self.distance } else { fewest };
        self.walk = Fuzzy::new(
            self.order,
            self.query.clone(),
            fewest..=self.edits,
            self.measure,
        );
        if is_last {
            self.far = core::iter::from_fn(|| self.next_of_walk()).collect();
            self.far.sort_by_key(|&(_, edits)| edits);
            self.far.reverse();
        }
    }
}

impl<K> Iterator for Nearest<K> {
    type Item = (K, usize);

    fn next(&mut self) -> Option<(K, usize)> {
        loop {
            let found = self.next_of_walk().or_else(|| self.far.pop());
            if found.is_some() || self.edits == self.distance {
                return found;
            }
            self.widen();
        }
    }
}

impl<K> FusedIterator for Nearest<K> {}

impl<K> fmt::Debug for Nearest<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Nearest").finish_non_exhaustive()
    }
}
