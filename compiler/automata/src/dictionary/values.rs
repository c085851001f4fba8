//! The values of a map, each stored once.

use fst_base::collections::{Interner, Sequences, Strings};
use fst_base::entries::{Entries, ValueType};

#[derive(Clone, Debug)]
pub struct Values {
    /// Its `expressions`, if it has any, go with `distinct`.
    pub ty: ValueType,
    /// As text, in the order in which the sorted keys first use them.
    pub distinct: Strings,
    /// For each key by rank, its values as indices into `distinct`, in the user's order.
    pub of_key: Sequences<u32>,
}

impl Values {
    /// `groups` holds the indices of each key's entries. An entry that repeats another is dropped.
    pub(super) fn gather(entries: &Entries, ty: &ValueType, groups: &Sequences<u32>) -> Self {
        let mut distinct = Interner::<u8>::default();
        let mut of_key = Sequences::default();
        // For each distinct value, the first entry and the latest key that have it.
        let (mut first_entries, mut latest_keys) = (Vec::new(), Vec::new());
        let mut own = Vec::new();
        for rank in 0..groups.len() {
            own.clear();
            for &entry in groups.get(rank) {
                let value = distinct.intern(entries.values.get(entry as usize));
                if value as usize == first_entries.len() {
                    first_entries.push(entry as usize);
                    latest_keys.push(usize::MAX);
                }
                if std::mem::replace(&mut latest_keys[value as usize], rank) != rank {
                    own.push(value);
                }
            }
            of_key.push(&own);
        }
        let ty = match ty {
            ValueType::Expression { ty, expressions } => ValueType::Expression {
                ty: ty.clone(),
                expressions: first_entries
                    .iter()
                    .map(|&entry| expressions[entry].clone())
                    .collect(),
            },
            plain => plain.clone(),
        };
        Self {
            ty,
            distinct: distinct.into_sequences(),
            of_key,
        }
    }

    /// The values of the key with this rank, as text.
    pub fn texts(&self, rank: usize) -> impl ExactSizeIterator<Item = &[u8]> {
        self.of_key
            .get(rank)
            .iter()
            .map(|&value| self.distinct.get(value as usize))
    }
}
