//! Sets and maps behind one interface, so that the checks are compiled only once.

use std::ops::Bound;

use fst_runtime::dictionary::{MapMachine, SetMachine};
use fst_runtime::{Map, Set};

/// A key with one of its values. In a set, the value is empty.
pub type Entry = (Vec<u8>, &'static str);

pub trait Subject: Sync {
    fn len(&self) -> usize;
    fn contains(&self, key: &[u8]) -> bool;
    fn values(&self, key: &[u8]) -> Vec<&'static str>;
    fn prefixes(&self, text: &[u8]) -> Vec<Entry>;
    fn longest_prefix(&self, text: &[u8]) -> Option<Entry>;
    fn index_of(&self, key: &[u8]) -> Option<usize>;
    fn key_at(&self, index: usize) -> Option<Entry>;
    fn range(&self, range: (Bound<&[u8]>, Bound<&[u8]>)) -> Vec<Entry>;
    fn starting_with(&self, prefix: &[u8]) -> Vec<Entry>;
    fn fuzzy(&self, key: &[u8], distance: usize) -> Vec<Entry>;
}

fn without_values<K: Into<Vec<u8>>>(keys: &mut dyn Iterator<Item = K>) -> Vec<Entry> {
    keys.map(|key| (key.into(), "")).collect()
}

fn with_values<K: Into<Vec<u8>>>(
    entries: &mut dyn Iterator<Item = (K, &'static str)>,
) -> Vec<Entry> {
    entries.map(|(key, value)| (key.into(), value)).collect()
}

impl<M: SetMachine> Subject for Set<M> {
    fn len(&self) -> usize {
        self.len()
    }

    fn contains(&self, key: &[u8]) -> bool {
        self.contains(key)
    }

    fn values(&self, key: &[u8]) -> Vec<&'static str> {
        vec![""; usize::from(self.contains(key))]
    }

    fn prefixes(&self, text: &[u8]) -> Vec<Entry> {
        without_values(&mut self.prefixes(text))
    }

    fn longest_prefix(&self, text: &[u8]) -> Option<Entry> {
        Some((self.longest_prefix(text)?.into(), ""))
    }

    fn index_of(&self, key: &[u8]) -> Option<usize> {
        self.index_of(key)
    }

    fn key_at(&self, index: usize) -> Option<Entry> {
        Some((self.key_bytes_at(index)?, ""))
    }

    fn range(&self, range: (Bound<&[u8]>, Bound<&[u8]>)) -> Vec<Entry> {
        without_values(&mut self.range_bytes(range))
    }

    fn starting_with(&self, prefix: &[u8]) -> Vec<Entry> {
        without_values(&mut self.starting_with_bytes(prefix))
    }

    fn fuzzy(&self, key: &[u8], distance: usize) -> Vec<Entry> {
        without_values(&mut self.fuzzy_bytes(key, distance))
    }
}

impl<M: MapMachine<Value = &'static str>> Subject for Map<M> {
    fn len(&self) -> usize {
        self.len()
    }

    fn contains(&self, key: &[u8]) -> bool {
        self.contains_key(key)
    }

    fn values(&self, key: &[u8]) -> Vec<&'static str> {
        let all = &mut self.get_all(key) as &mut dyn ExactSizeIterator<Item = _>;
        let (len, all) = (all.len(), Vec::from_iter(all));
        assert_eq!((len, self.get(key)), (all.len(), all.first().copied()));
        all
    }

    fn prefixes(&self, text: &[u8]) -> Vec<Entry> {
        with_values(&mut self.prefixes(text))
    }

    fn longest_prefix(&self, text: &[u8]) -> Option<Entry> {
        let (prefix, value) = self.longest_prefix(text)?;
        Some((prefix.into(), value))
    }

    fn index_of(&self, key: &[u8]) -> Option<usize> {
        self.index_of(key)
    }

    fn key_at(&self, index: usize) -> Option<Entry> {
        self.key_bytes_at(index)
    }

    fn range(&self, range: (Bound<&[u8]>, Bound<&[u8]>)) -> Vec<Entry> {
        with_values(&mut self.range_bytes(range))
    }

    fn starting_with(&self, prefix: &[u8]) -> Vec<Entry> {
        with_values(&mut self.starting_with_bytes(prefix))
    }

    fn fuzzy(&self, key: &[u8], distance: usize) -> Vec<Entry> {
        with_values(&mut self.fuzzy_bytes(key, distance))
    }
}
