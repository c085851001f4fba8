//! The values of a map.

use std::cmp::Reverse;

use fst_automata::dictionary::Dictionary;
use fst_back::profile::corpus::Weighted;
use fst_base::collections::{Interner, Strings};
use fst_base::diagnostic::Diagnostic;
use fst_base::entries::ValueType;
use fst_base::sort::Arrange;

use super::blocks::{AddressOverflow, Blocks};

/// The distinct lists of values that keys have. A set has none.
#[derive(Default)]
pub struct ValueLists {
    /// Each key's list, by rank.
    pub of_key: Vec<u32>,
    /// Each list as the file stores it.
    encoded: Strings,
    /// The lists, those that the profile asks for most first.
    order: Vec<usize>,
}

impl ValueLists {
    pub fn new(dictionary: &Dictionary, queries: &Weighted) -> Result<Self, Diagnostic> {
        let Some(values) = &dictionary.values else {
            return Ok(Self::default());
        };
        if matches!(values.ty, ValueType::Expression { .. }) {
            return Err(Diagnostic::new("a paged map cannot hold Rust expressions")
                .help("use text or integers as its values"));
        }
        let (mut lists, mut list) = (Interner::default(), Vec::new());
        let mut of_key = Vec::with_capacity(dictionary.keys.len());
        for rank in 0..dictionary.keys.len() {
            list.clear();
            let mut texts = values.texts(rank);
            while let Some(text) = texts.next() {
                // The lowest bit says whether another value follows.
                push_length(&mut list, text.len() << 1 | usize::from(texts.len() > 0));
                list.extend_from_slice(text);
            }
            of_key.push(lists.intern(&list));
        }
        let mut requests = vec![0u64; lists.len()];
        for (text, count) in queries.iter() {
            if let Some(rank) = rank(&dictionary.keys, text) {
                let total = &mut requests[of_key[rank] as usize];
                *total = total.saturating_add(count);
            }
        }
        let mut order: Vec<usize> = (0..lists.len()).collect();
        order.arrange_by_key(|&list| Reverse(requests[list]));
        Ok(Self {
            of_key,
            encoded: lists.into_sequences(),
            order,
        })
    }

    /// Writes the lists end to end in new blocks, and returns the address of each.
    pub fn write(&self, blocks: &mut Blocks) -> Result<Vec<u32>, AddressOverflow> {
        let mut addresses = vec![0; self.order.len()];
        let (mut address, mut free) = (0, 0);
        for &list in &self.order {
            let mut rest = self.encoded.get(list);
            // A short list is worth a gap, which saves it a second read. The gap is then at most
            // an eighth of the block.
            if free == 0 || (free < rest.len() && rest.len() <= blocks.capacity / 8) {
                (address, free) = (blocks.add()?, blocks.capacity);
            }
            addresses[list] = address;
            while rest.len() > free {
                blocks.put(address, &rest[..free]);
                rest = &rest[free..];
                (address, free) = (blocks.add()?, blocks.capacity);
            }
            blocks.put(address, rest);
            (address, free) = (address + rest.len() as u32, free - rest.len());
        }
        Ok(addresses)
    }
}

/// Seven bits a byte, the lowest first, with the top bit set in all bytes but the last.
fn push_length(list: &mut Vec<u8>, mut length: usize) {
    while length >= 0x80 {
        list.push(length as u8 | 0x80);
        length >>= 7;
    }
    list.push(length as u8);
}

fn rank(sorted: &Strings, key: &[u8]) -> Option<usize> {
    let (mut start, mut end) = (0, sorted.len());
    while start < end {
        let middle = start.midpoint(end);
        match sorted.get(middle).cmp(key) {
            std::cmp::Ordering::Less => start = middle + 1,
            std::cmp::Ordering::Equal => return Some(middle),
            std::cmp::Ordering::Greater => end = middle,
        }
    }
    None
}
