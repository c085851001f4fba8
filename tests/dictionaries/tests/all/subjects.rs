//! Sets, maps and their handles behind one interface, so that the checks are compiled only once.

use std::ops::Bound;

use fst_runtime::dictionary::{MapMachine, SetMachine};
use fst_runtime::{DynMap, DynSet, Map, Set};

/// A key with one of its values. In a set, the value is empty.
pub type Entry = (Vec<u8>, &'static str);
pub type Entries = Box<dyn DoubleEndedIterator<Item = Entry>>;
pub type Bounds<'k> = (Bound<&'k [u8]>, Bound<&'k [u8]>);

pub trait Subject: Sync {
    fn len(&self) -> usize;
    fn contains(&self, key: &[u8]) -> bool;
    fn values(&self, key: &[u8]) -> Vec<&'static str>;
    fn all_values(&self) -> Vec<&'static str>;
    fn first_of_each(&self, keys: &[Vec<u8>]) -> Vec<Option<&'static str>>;
    fn prefixes(&self, text: &[u8]) -> Vec<Entry>;
    fn longest_prefix(&self, text: &[u8]) -> Option<Entry>;
    fn index_of(&self, key: &[u8]) -> Option<usize>;
    fn key_at(&self, index: usize) -> Option<Entry>;
    fn range(&self, range: Bounds) -> Entries;
    fn starting_with(&self, prefix: &[u8]) -> Entries;
    fn fuzzy(&self, key: &[u8], distance: usize) -> Entries;
    fn nearest(&self, key: &[u8], distance: usize) -> Vec<(Vec<u8>, usize)>;
    fn nearest_completions(&self, prefix: &[u8], distance: usize) -> Vec<(Vec<u8>, usize)>;
}

/// Unlike `collect` itself, this is not compiled again for each static.
fn collect<T>(items: &mut dyn Iterator<Item = T>) -> Vec<T> {
    items.collect()
}

fn no_value(key: impl Into<Vec<u8>>) -> Entry {
    (key.into(), "")
}

fn owned((key, value): (&[u8], &'static str)) -> Entry {
    (key.into(), value)
}

macro_rules! shared_queries {
    () => {
        fn len(&self) -> usize {
            self.len()
        }

        fn index_of(&self, key: &[u8]) -> Option<usize> {
            self.index_of(key)
        }

        fn nearest(&self, key: &[u8], distance: usize) -> Vec<(Vec<u8>, usize)> {
            collect(&mut self.nearest_bytes(key, distance))
        }

        fn nearest_completions(&self, prefix: &[u8], distance: usize) -> Vec<(Vec<u8>, usize)> {
            collect(&mut self.nearest_completions_bytes(prefix, distance))
        }
    };
}

macro_rules! set_queries {
    () => {
        shared_queries!();

        fn contains(&self, key: &[u8]) -> bool {
            self.contains(key)
        }

        fn values(&self, key: &[u8]) -> Vec<&'static str> {
            vec![""; usize::from(self.contains(key))]
        }

        fn all_values(&self) -> Vec<&'static str> {
            vec![""; self.len()]
        }

        fn first_of_each(&self, keys: &[Vec<u8>]) -> Vec<Option<&'static str>> {
            collect(&mut self.contains_each(keys).map(|found| found.then_some("")))
        }

        fn prefixes(&self, text: &[u8]) -> Vec<Entry> {
            collect(&mut self.prefixes(text).map(no_value))
        }

        fn longest_prefix(&self, text: &[u8]) -> Option<Entry> {
            self.longest_prefix(text).map(no_value)
        }

        fn key_at(&self, index: usize) -> Option<Entry> {
            self.key_bytes_at(index).map(no_value)
        }

        fn range(&self, range: Bounds) -> Entries {
            Box::new(self.range_bytes(range).map(no_value))
        }

        fn starting_with(&self, prefix: &[u8]) -> Entries {
            Box::new(self.starting_with_bytes(prefix).map(no_value))
        }

        fn fuzzy(&self, key: &[u8], distance: usize) -> Entries {
            Box::new(self.fuzzy_bytes(key, distance).map(no_value))
        }
    };
}

macro_rules! map_queries {
    () => {
        shared_queries!();

        fn contains(&self, key: &[u8]) -> bool {
            self.contains_key(key)
        }

        fn values(&self, key: &[u8]) -> Vec<&'static str> {
            let (len, all) = (self.get_all(key).len(), collect(&mut self.get_all(key)));
            assert_eq!((len, self.get(key)), (all.len(), all.first().copied()));
            all
        }

        fn all_values(&self) -> Vec<&'static str> {
            let mut backwards = collect(&mut self.values().rev());
            backwards.reverse();
            backwards
        }

        fn first_of_each(&self, keys: &[Vec<u8>]) -> Vec<Option<&'static str>> {
            collect(&mut self.get_each(keys))
        }

        fn prefixes(&self, text: &[u8]) -> Vec<Entry> {
            collect(&mut self.prefixes(text).map(owned))
        }

        fn longest_prefix(&self, text: &[u8]) -> Option<Entry> {
            self.longest_prefix(text).map(owned)
        }

        fn key_at(&self, index: usize) -> Option<Entry> {
            self.key_bytes_at(index)
        }

        fn range(&self, range: Bounds) -> Entries {
            Box::new(self.range_bytes(range))
        }

        fn starting_with(&self, prefix: &[u8]) -> Entries {
            Box::new(self.starting_with_bytes(prefix))
        }

        fn fuzzy(&self, key: &[u8], distance: usize) -> Entries {
            Box::new(self.fuzzy_bytes(key, distance))
        }
    };
}

impl<M: SetMachine> Subject for Set<M> {
    set_queries!();
}

impl Subject for DynSet {
    set_queries!();
}

impl<M: MapMachine<Value = &'static str> + 'static> Subject for Map<M> {
    map_queries!();
}

impl Subject for DynMap<&'static str> {
    map_queries!();
}
