//! A hash table and a heap whose items are compared through the caller's own storage.

use alloc::{vec, vec::Vec};

/// Mixes `value` into a hash. For one `hash`, distinct values give distinct results.
#[inline(always)]
pub fn mix(hash: u64, value: u64) -> u64 {
    // 2⁶⁴ over the golden ratio. It is odd, so the product loses nothing.
    (hash.rotate_left(23) ^ value).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// Numbers by their hashes, with open addressing.
#[derive(Default)]
pub struct Index {
    /// A hash and its number plus one, or zeros. The length is a power of two.
    slots: Vec<(u64, u32)>,
    count: usize,
}

impl Index {
    #[inline]
    pub fn clear(&mut self) {
        if self.count > 0 {
            self.slots.clear();
            self.count = 0;
        }
    }

    /// The number with this hash for which `is_same` holds. If there is none, adds `new`.
    #[inline]
    pub fn find_or_add(&mut self, hash: u64, new: u32, is_same: impl Fn(u32) -> bool) -> u32 {
        if 2 * self.count >= self.slots.len() {
            self.grow();
        }
        let slot = self.probe(hash, is_same);
        if self.slots[slot].1 == 0 {
            self.slots[slot] = (hash, new + 1);
            self.count += 1;
        }
        self.slots[slot].1 - 1
    }

    /// The same for a pair of numbers, which its hash tells from all others.
    #[inline]
    pub fn find_or_add_pair(&mut self, high: u32, low: u32, new: u32) -> u32 {
        self.find_or_add(mix(0, u64::from(high) << 32 | u64::from(low)), new, |_| {
            true
        })
    }

    #[inline(always)]
    fn probe(&self, hash: u64, is_same: impl Fn(u32) -> bool) -> usize {
        // The top bits of a product are its best mixed.
        let mut slot = (hash >> (64 - self.slots.len().trailing_zeros())) as usize;
        loop {
            match self.slots[slot] {
                (_, 0) => return slot,
                (known, number) if known == hash && is_same(number - 1) => return slot,
                _ => slot = (slot + 1) & (self.slots.len() - 1),
            }
        }
    }

    #[cold]
    #[inline]
    fn grow(&mut self) {
        if self.slots.is_empty() {
            return self.slots.resize(32, (0, 0));
        }
        let larger = vec![(0, 0); 4 * self.slots.len()];
        for (hash, number) in core::mem::replace(&mut self.slots, larger) {
            if number != 0 {
                let slot = self.probe(hash, |_| false);
                self.slots[slot] = (hash, number);
            }
        }
    }
}

/// A set of texts.
#[derive(Default)]
pub struct Seen {
    index: Index,
    texts: Vec<u8>,
    ranges: Vec<(usize, usize)>,
}

impl Seen {
    #[inline]
    pub fn clear(&mut self) {
        self.index.clear();
        self.texts.clear();
        self.ranges.clear();
    }

    /// Returns whether the text is new.
    #[inline]
    pub fn add(&mut self, text: &[u8]) -> bool {
        let (words, tail) = text.as_chunks();
        let hash = words
            .iter()
            .fold(1, |hash, &word| mix(hash, u64::from_le_bytes(word)));
        let hash = tail.iter().fold(hash, |hash, &byte| mix(hash, byte.into()));
        let new = self.ranges.len() as u32;
        let is_same = |known: u32| {
            let (start, end) = self.ranges[known as usize];
            self.texts[start..end] == *text
        };
        if self.index.find_or_add(hash, new, is_same) != new {
            return false;
        }
        self.ranges
            .push((self.texts.len(), self.texts.len() + text.len()));
        self.texts.extend_from_slice(text);
        true
    }
}

/// A binary heap. Every call has to be given the same order.
pub struct Heap<T>(pub Vec<T>);

impl<T: Copy> Heap<T> {
    #[inline]
    pub fn push(&mut self, item: T, precedes: impl Fn(&T, &T) -> bool) {
        let mut at = self.0.len();
        self.0.push(item);
        while at > 0 && precedes(&item, &self.0[(at - 1) / 2]) {
            self.0.swap(at, (at - 1) / 2);
            at = (at - 1) / 2;
        }
    }

    #[inline]
    pub fn pop(&mut self, precedes: impl Fn(&T, &T) -> bool) -> Option<T> {
        let first = *self.0.first()?;
        self.0.swap_remove(0);
        let (items, mut at) = (&mut self.0[..], 0);
        while 2 * at + 1 < items.len() {
            let mut child = 2 * at + 1;
            child +=
                usize::from(child + 1 < items.len() && precedes(&items[child + 1], &items[child]));
            if !precedes(&items[child], &items[at]) {
                break;
            }
            items.swap(at, child);
            at = child;
        }
        Some(first)
    }
}
