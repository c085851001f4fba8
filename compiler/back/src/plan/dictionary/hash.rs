//! Finding a perfect hash of the whole keys. See [`rt::KeyHash`].

use fst_base::collections::Strings;
use fst_runtime::__private::dictionary as rt;
use fst_runtime::__private::dictionary::hash::{NARROW, SHORT, ends, words};

use super::Price;
use super::buckets::{Buckets, bucket_count, range_for};
use super::packed::push;
use crate::plan::cost::dictionary::{HASH_CHUNK_CYCLES, HASH_CODE_BYTES, HASH_CYCLES};

/// The most chunks that are read without a loop.
const MOST_CHUNKS: usize = 8;
const SPAN_BYTES: usize = 8;

#[derive(Clone, Debug)]
pub struct KeyHash {
    pub short: Option<Buckets>,
    pub words: Vec<u8>,
    pub width: usize,
    pub long: Option<Buckets>,
    pub spans: Vec<u8>,
    pub text: Vec<u8>,
    pub chunks: usize,
    pub has_empty: bool,
    /// For each number that a look-up can give, the rank of its key.
    pub ranks: Vec<u32>,
}

impl KeyHash {
    #[cfg(test)]
    pub fn view(&self) -> rt::KeyHash<'_> {
        rt::KeyHash {
            short: self.short.as_ref().map(Buckets::view),
            words: &self.words,
            width: self.width,
            long: self.long.as_ref().map(Buckets::view),
            spans: &self.spans,
            text: &self.text,
            chunks: self.chunks,
            has_empty: self.has_empty,
            ignore_case: false,
        }
    }

    pub fn price(keys: &Strings, list_bits: u32) -> Price {
        let long = ranks_where(keys, |len| len > SHORT);
        let long_bytes: usize = long.iter().map(|&rank| keys.get(rank as usize).len()).sum();
        let chunks = (long_bytes / SHORT + long.len()) as f64 / keys.len().max(1) as f64;
        Price {
            cycles: HASH_CYCLES + HASH_CHUNK_CYCLES * chunks,
            code_bytes: HASH_CODE_BYTES * if long.is_empty() { 1.0 } else { 2.0 },
            table_bytes: width(keys) * (range_for(keys.len() - long.len()) + SHORT)
                + SPAN_BYTES * range_for(long.len())
                + long_bytes
                + 2 * bucket_count(keys.len())
                + range_for(keys.len()) * list_bits as usize / 8,
        }
        .with_loads(1.0 + long.len() as f64 / keys.len().max(1) as f64)
    }

    pub fn new(keys: &Strings) -> Self {
        let long = ranks_where(keys, |len| len > SHORT);
        let mut hash = Self {
            short: None,
            words: Vec::new(),
            width: width(keys),
            long: None,
            spans: Vec::new(),
            text: Vec::new(),
            chunks: usual_chunks(keys, &long),
            has_empty: !keys.is_empty() && keys.get(0).is_empty(),
            ranks: Vec::new(),
        };
        hash.add_short(keys, &ranks_where(keys, |len| 0 < len && len <= SHORT));
        hash.add_long(keys, &long);
        hash.ranks.push(0);
        hash
    }

    fn add_short(&mut self, keys: &Strings, ranks: &[u32]) {
        if ranks.is_empty() {
            return;
        }
        let width = self.width;
        let words_of = Vec::from_iter(
            ranks
                .iter()
                .map(|&rank| words_in(width, keys.get(rank as usize))),
        );
        let shifts = Vec::from_iter(ranks.iter().map(|&rank| keys.get(rank as usize).len() - 1));
        let (buckets, slots) = Buckets::of_words(&words_of, &shifts, width);
        let mut fillers = Vec::new();
        for (slot, index) in slots.into_iter().enumerate() {
            let [a, b] = match index {
                Some(index) => words_of[index as usize],
                None => filler(slot, &buckets, width, &mut fillers),
            };
            push(&mut self.words, a, NARROW);
            push(&mut self.words, b, width - NARROW);
            self.ranks
                .push(index.map_or(0, |index| ranks[index as usize]));
        }
        self.short = Some(buckets);
    }

    fn add_long(&mut self, keys: &Strings, ranks: &[u32]) {
        if ranks.is_empty() {
            return;
        }
        let key = |index: usize| keys.get(ranks[index] as usize);
        let hash = |index, seed| rt::hash::hash_long(key(index), seed, self.chunks, false);
        let (buckets, slots) = Buckets::with_pilots(&vec![0; ranks.len()], 0, hash);
        for index in slots {
            let text = index.map_or(&[][..], |index| key(index as usize));
            push(
                &mut self.spans,
                (text.len() as u64) << 32 | self.text.len() as u64,
                SPAN_BYTES,
            );
            self.text.extend_from_slice(text);
            self.ranks
                .push(index.map_or(0, |index| ranks[index as usize]));
        }
        self.long = Some(buckets);
    }
}

pub(super) fn ranks_where(keys: &Strings, has_len: impl Fn(usize) -> bool) -> Vec<u32> {
    (0..keys.len() as u32)
        .filter(|&rank| has_len(keys.get(rank as usize).len()))
        .collect()
}

/// Enough chunks for nine long keys in ten. Reading a chunk twice costs less than a wrong guess at
/// the end of a loop.
fn usual_chunks(keys: &Strings, long: &[u32]) -> usize {
    let fits = |chunks| {
        long.iter()
            .filter(|&&rank| keys.get(rank as usize).len() <= chunks * SHORT)
            .count()
    };
    (2..MOST_CHUNKS)
        .find(|&chunks| 10 * fits(chunks) >= 9 * long.len())
        .unwrap_or(MOST_CHUNKS)
}

fn width(keys: &Strings) -> usize {
    match keys.iter().all(|key| key.len() <= NARROW) {
        true => NARROW,
        false => SHORT,
    }
}

fn words_in(width: usize, key: &[u8]) -> [u64; 2] {
    if width == NARROW {
        [ends(key), 0]
    } else {
        words(key)
    }
}

/// Words to put in a free slot, which no look-up can find there. `tried` remembers the candidates,
/// each with the slot that it picks.
///
/// Only a key of `width` bytes or more has such words, since they have no byte twice.
fn filler(
    slot: usize,
    buckets: &Buckets,
    width: usize,
    tried: &mut Vec<([u64; 2], usize)>,
) -> [u64; 2] {
    let mut attempt = 0;
    loop {
        if attempt == tried.len() {
            let digits = (attempt as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            let key: [u8; SHORT] =
                std::array::from_fn(|at| (at as u8) << 4 | (digits >> (4 * at)) as u8 & 0xF);
            let words = words_in(width, &key[..width]);
            tried.push((words, buckets.view().slot_of_words(words)));
        }
        let (words, picked) = tried[attempt];
        if slot != picked + width - 1 && slot != picked + width {
            return words;
        }
        attempt += 1;
    }
}
