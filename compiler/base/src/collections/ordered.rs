//! A map and a set that iterate in the order of their keys.
//!
//! The standard B-trees compile to thousands of lines for each type of key, which came to an eighth
//! of the compiler's code in a user's first build. Here the entries stay where they were pushed,
//! and their order is kept by code that is compiled once.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::ops::Index;

/// A full block is cut in two. Shifting this many numbers costs about as much as the search.
const BLOCK: usize = 1024;

/// The numbers of the entries in the order of their keys, in blocks that are never empty.
#[derive(Clone, Debug, Default)]
struct Order(Vec<Vec<u32>>);

/// Where a missing key belongs.
struct Gap {
    block: usize,
    at: usize,
}

impl Order {
    /// `compare` tells how an entry's key stands to the wanted one.
    fn find(&self, compare: &dyn Fn(usize) -> Ordering) -> Result<usize, Gap> {
        let blocks = self.0.as_slice();
        let (mut block, mut end) = (0, blocks.len());
        while block + 1 < end {
            let middle = (block + end) / 2;
            match compare(blocks[middle].as_slice()[0] as usize) {
                Ordering::Greater => end = middle,
                _ => block = middle,
            }
        }
        let numbers = blocks.get(block).map_or(&[][..], Vec::as_slice);
        let (mut at, mut end) = (0, numbers.len());
        while at < end {
            let middle = (at + end) / 2;
            match compare(numbers[middle] as usize) {
                Ordering::Less => at = middle + 1,
                Ordering::Equal => return Ok(numbers[middle] as usize),
                Ordering::Greater => end = middle,
            }
        }
        Err(Gap { block, at })
    }

    fn fill(&mut self, Gap { block, at }: Gap, entry: usize) {
        if self.0.is_empty() {
            self.0.push(Vec::new());
        }
        self.0[block].insert(at, entry as u32);
        if self.0[block].len() == BLOCK {
            let upper = self.0[block].split_off(BLOCK / 2);
            self.0.insert(block + 1, upper);
        }
    }
}

#[derive(Clone, Debug)]
pub struct OrderedMap<K, V> {
    entries: Vec<(K, V)>,
    order: Order,
}

impl<K, V> Default for OrderedMap<K, V> {
    fn default() -> Self {
        Self {
            entries: Vec::new(),
            order: Order::default(),
        }
    }
}

impl<K: Ord, V> OrderedMap<K, V> {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    fn find<Q: Ord + ?Sized>(&self, key: &Q) -> Result<usize, Gap>
    where
        K: Borrow<Q>,
    {
        let entries = self.entries.as_slice();
        self.order.find(&|entry| entries[entry].0.borrow().cmp(key))
    }

    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        match self.find(key) {
            Ok(entry) => Some(&self.entries.as_slice()[entry].1),
            Err(_) => None,
        }
    }

    pub fn contains_key<Q: Ord + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.find(key).is_ok()
    }

    /// The key's value, which is `first` if it had none.
    pub fn get_or_insert(&mut self, key: K, first: V) -> &mut V {
        let entry = match self.find(&key) {
            Ok(entry) => entry,
            Err(gap) => self.push(gap, key, first),
        };
        &mut self.entries.as_mut_slice()[entry].1
    }

    /// Returns the value that the key had.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.find(&key) {
            Ok(entry) => Some(std::mem::replace(
                &mut self.entries.as_mut_slice()[entry].1,
                value,
            )),
            Err(gap) => {
                self.push(gap, key, value);
                None
            }
        }
    }

    fn push(&mut self, gap: Gap, key: K, value: V) -> usize {
        self.order.fill(gap, self.entries.len());
        self.entries.push((key, value));
        self.entries.len() - 1
    }

    pub fn iter(&self) -> Iter<'_, K, V> {
        Iter {
            entries: &self.entries,
            blocks: &self.order.0,
            block: &[],
        }
    }

    pub fn keys(&self) -> Keys<'_, K, V> {
        Keys(self.iter())
    }

    pub fn values(&self) -> impl Iterator<Item = &V> {
        self.iter().map(|(_, value)| value)
    }

    /// In the order in which the keys were added.
    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut V> {
        self.entries.iter_mut().map(|(_, value)| value)
    }
}

pub struct Iter<'a, K, V> {
    entries: &'a [(K, V)],
    blocks: &'a [Vec<u32>],
    block: &'a [u32],
}

impl<'a, K, V> Iterator for Iter<'a, K, V> {
    type Item = (&'a K, &'a V);

    fn next(&mut self) -> Option<Self::Item> {
        if let ([], [block, later @ ..]) = (self.block, self.blocks) {
            (self.block, self.blocks) = (block, later);
        }
        let [entry, later @ ..] = self.block else {
            return None;
        };
        self.block = later;
        let (key, value) = &self.entries[*entry as usize];
        Some((key, value))
    }
}

pub struct Keys<'a, K, V>(Iter<'a, K, V>);

impl<'a, K, V> Iterator for Keys<'a, K, V> {
    type Item = &'a K;

    fn next(&mut self) -> Option<&'a K> {
        Some(self.0.next()?.0)
    }
}

impl<'a, K: Ord, V> IntoIterator for &'a OrderedMap<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = Iter<'a, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<K: Ord, V> FromIterator<(K, V)> for OrderedMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::new();
        for (key, value) in entries {
            map.insert(key, value);
        }
        map
    }
}

impl<K: Ord, V> Index<&K> for OrderedMap<K, V> {
    type Output = V;

    fn index(&self, key: &K) -> &V {
        self.get(key).expect("the key was inserted")
    }
}

#[derive(Clone, Debug)]
pub struct OrderedSet<T>(OrderedMap<T, ()>);

impl<T> Default for OrderedSet<T> {
    fn default() -> Self {
        Self(OrderedMap::default())
    }
}

impl<T: Ord> OrderedSet<T> {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains<Q: Ord + ?Sized>(&self, item: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.0.contains_key(item)
    }

    /// Returns whether the item is new.
    pub fn insert(&mut self, item: T) -> bool {
        self.0.insert(item, ()).is_none()
    }

    pub fn iter(&self) -> Keys<'_, T, ()> {
        self.0.keys()
    }
}

impl<'a, T: Ord> IntoIterator for &'a OrderedSet<T> {
    type Item = &'a T;
    type IntoIter = Keys<'a, T, ()>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T: Ord> PartialEq for OrderedSet<T> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|item| other.contains(item))
    }
}

impl<T: Ord> Extend<T> for OrderedSet<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        for item in items {
            self.insert(item);
        }
    }
}

impl<T: Ord> FromIterator<T> for OrderedSet<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut set = Self::new();
        set.extend(items);
        set
    }
}

#[test]
#[allow(clippy::disallowed_types, reason = "the standard map is the reference")]
fn agrees_with_the_standard_map_across_many_blocks() {
    let mut random = fastrand::Rng::with_seed(1);
    let (mut ours, mut reference) = (OrderedMap::new(), std::collections::BTreeMap::new());
    for step in 0..20 * BLOCK {
        let key = random.usize(..10 * BLOCK);
        assert_eq!(ours.get(&key), reference.get(&key));
        if random.bool() {
            assert_eq!(ours.insert(key, step), reference.insert(key, step));
        } else {
            assert_eq!(
                ours.get_or_insert(key, step),
                reference.entry(key).or_insert(step)
            );
        }
    }
    assert!(ours.iter().eq(&reference) && ours.len() == reference.len());
}
