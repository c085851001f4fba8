//! Containers that stay fast at `opt-level = 0`, where build scripts and macros run.
//!
//! Unoptimised, every iterator adaptor and every `HashMap` probe is a chain of calls, so these
//! use index loops and flat storage.

mod ordered;

pub use ordered::{OrderedMap, OrderedSet};

/// Many sequences in one allocation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sequences<T> {
    items: Vec<T>,
    /// Where each sequence starts, and where the last one ends.
    bounds: Vec<usize>,
}

pub type Strings = Sequences<u8>;

impl<T> Default for Sequences<T> {
    fn default() -> Self {
        Self {
            items: Vec::new(),
            bounds: vec![0],
        }
    }
}

impl<T: Copy> Sequences<T> {
    pub fn push(&mut self, sequence: &[T]) {
        self.items.extend_from_slice(sequence);
        self.bounds.push(self.items.len());
    }

    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn get(&self, index: usize) -> &[T] {
        let bounds = self.bounds.as_slice();
        &self.items.as_slice()[bounds[index]..bounds[index + 1]]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    /// All the sequences, end to end.
    pub fn concatenated(&self) -> &[T] {
        &self.items
    }
}

impl<T: Copy, S: AsRef<[T]>> FromIterator<S> for Sequences<T> {
    fn from_iter<I: IntoIterator<Item = S>>(sequences: I) -> Self {
        let mut all = Self::default();
        for sequence in sequences {
            all.push(sequence.as_ref());
        }
        all
    }
}

/// What an [`Interner`] can hold sequences of.
pub trait Element: Copy + PartialEq {
    fn hash(sequence: &[Self]) -> u64;
}

macro_rules! elements {
    ($($integer:ty),*) => {$(
        impl Element for $integer {
            fn hash(sequence: &[Self]) -> u64 {
                let (mut hash, mut at, len) = (1u64, 0, sequence.len());
                while at < len {
                    // The factor is 2⁶⁴ over the golden ratio. Multiplying only carries bits upwards,
                    // so the shift brings the high ones down again.
                    hash = ((hash >> 29) ^ hash ^ sequence[at] as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
                    at += 1;
                }
                hash
            }
        }
    )*};
}
elements!(u8, u32, u64);

/// Numbers distinct sequences 0, 1, 2… in the order in which they first appear.
#[derive(Clone, Debug)]
pub struct Interner<T> {
    sequences: Sequences<T>,
    /// Open addressing: the hash's high half above the number plus one, or 0 for a free slot.
    slots: Vec<u64>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self {
            sequences: Sequences::default(),
            slots: vec![0; 16],
        }
    }
}

impl<T: Element> Interner<T> {
    /// The sequence's number, which is the previous `len()` if it is new.
    pub fn intern(&mut self, sequence: &[T]) -> u32 {
        let tag = T::hash(sequence) >> 32;
        let slot = self.probe(sequence, tag);
        let entry = self.slots[slot];
        if entry != 0 {
            return entry as u32 - 1;
        }
        self.sequences.push(sequence);
        let count = self.sequences.len();
        self.slots[slot] = tag << 32 | count as u64;
        // Linear probing stays short while half of the slots are free.
        if count * 2 > self.slots.len() {
            self.grow();
        }
        count as u32 - 1
    }

    pub fn find(&self, sequence: &[T]) -> Option<u32> {
        let entry = self.slots[self.probe(sequence, T::hash(sequence) >> 32)];
        (entry as u32).checked_sub(1)
    }

    pub fn get(&self, number: u32) -> &[T] {
        self.sequences.get(number as usize)
    }

    pub fn len(&self) -> usize {
        self.sequences.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn into_sequences(self) -> Sequences<T> {
        self.sequences
    }

    /// The slot that holds `sequence`, or the free one where it belongs.
    fn probe(&self, sequence: &[T], tag: u64) -> usize {
        let slots = self.slots.as_slice();
        let mask = slots.len() - 1;
        let mut slot = tag as usize & mask;
        loop {
            let entry = slots[slot];
            if entry == 0 || (entry >> 32 == tag && self.get(entry as u32 - 1) == sequence) {
                return slot;
            }
            slot = (slot + 1) & mask;
        }
    }

    fn grow(&mut self) {
        // Fourfold, to move each entry fewer times. Its tag gives its slot, so nothing is hashed again.
        let mut larger = vec![0; self.slots.len() * 4];
        let slots = larger.as_mut_slice();
        let mask = slots.len() - 1;
        for &entry in &self.slots {
            if entry != 0 {
                let mut slot = (entry >> 32) as usize & mask;
                while slots[slot] != 0 {
                    slot = (slot + 1) & mask;
                }
                slots[slot] = entry;
            }
        }
        self.slots = larger;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn interner_numbers_sequences_by_first_appearance() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut interner = Interner::<u32>::default();
        let mut seen: Vec<Vec<u32>> = Vec::new();
        for _ in 0..3000 {
            let sequence: Vec<u32> = (0..random.usize(..5)).map(|_| random.u32(..5)).collect();
            let known = seen
                .iter()
                .position(|other| *other == sequence)
                .map(|at| at as u32);
            assert_eq!(interner.find(&sequence), known);
            assert_eq!(
                interner.intern(&sequence),
                known.unwrap_or(seen.len() as u32)
            );
            if known.is_none() {
                seen.push(sequence);
            }
        }
        assert_eq!(interner.into_sequences(), seen.iter().collect());
    }
}
