//! The keys that start with a prefix.

use alloc::vec::Vec;

use super::{Dictionary, Error, Source, lock::lock};

pub(super) struct Completions<'d, S, B> {
    dictionary: &'d Dictionary<S, B>,
    /// The prefix, and after the first step the path to the state visited last.
    key: Vec<u8>,
    /// The arcs still to take, the next one last. `None` before the first step.
    pending: Option<Vec<Arc>>,
    /// With the header's longest key, this ends the walk through a forged file that has a cycle.
    keys_left: u32,
}

struct Arc {
    /// The length of the key before this arc.
    depth: usize,
    label: u8,
    target: u32,
}

impl<'d, S: Source, B: AsMut<[u8]>> Completions<'d, S, B> {
    pub fn new(dictionary: &'d Dictionary<S, B>, folded_prefix: Vec<u8>) -> Self {
        Self {
            dictionary,
            key: folded_prefix,
            pending: None,
            keys_left: dictionary.header.key_count,
        }
    }

    fn advance(&mut self) -> Result<Option<Vec<u8>>, Error<S::Error>> {
        let header = &self.dictionary.header;
        let mut reader = lock(&self.dictionary.reader);
        let mut first = None;
        if self.pending.is_none() && header.key_count > 0 {
            first = reader.walk(header.start, self.key.iter().copied())?;
        }
        let pending = self.pending.get_or_insert_default();
        while let Some(state) = first.take().or_else(|| take_arc(pending, &mut self.key)) {
            let (depth, below, mut accepts) = (self.key.len(), pending.len(), false);
            let mut seen = [false; 256];
            reader.records(state, |record| {
                accepts |= record.accepted.is_some();
                for (index, &label) in record.labels.iter().enumerate() {
                    let repeated = core::mem::replace(&mut seen[usize::from(label)], true);
                    if let Some(target) = record.target(index).filter(|_| !repeated) {
                        pending.push(Arc {
                            depth,
                            label,
                            target,
                        });
                    }
                }
                false
            })?;
            pending[below..].sort_unstable_by_key(|arc| core::cmp::Reverse(arc.label));
            let leads_nowhere = !accepts && pending.len() == below;
            if leads_nowhere || self.keys_left == 0 || depth > header.longest_key as usize {
                return Err(reader.damaged(state));
            }
            if accepts {
                self.keys_left -= 1;
                return Ok(Some(self.key.clone()));
            }
        }
        Ok(None)
    }
}

fn take_arc(pending: &mut Vec<Arc>, key: &mut Vec<u8>) -> Option<u32> {
    let arc = pending.pop()?;
    key.truncate(arc.depth);
    key.push(arc.label);
    Some(arc.target)
}

impl<S: Source, B: AsMut<[u8]>> Iterator for Completions<'_, S, B> {
    type Item = Result<Vec<u8>, Error<S::Error>>;

    fn next(&mut self) -> Option<Self::Item> {
        let key = self.advance();
        if key.is_err() {
            self.pending = Some(Vec::new());
        }
        key.transpose()
    }
}
