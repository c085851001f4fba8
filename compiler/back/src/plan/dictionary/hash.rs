//! Finding a perfect hash of the whole keys. See [`rt::KeyHash`].

use fst_base::collections::Strings;
use fst_base::options::Optimize;
use fst_runtime::__private::dictionary as rt;
use fst_runtime::__private::dictionary::hash::{CHUNK, WORD, one_word, two_words};

use super::Price;
use super::buckets::{Buckets, bucket_count, range_for};
use super::packed::push;
use crate::plan::cost::MISPREDICTION_CYCLES;
use crate::plan::cost::dictionary::{
    HASH_CHUNK_CYCLES, HASH_CODE_BYTES, HASH_CYCLES, cache_cycles,
};

/// The most chunks that are read without a loop.
const MOST_CHUNKS: usize = 8;
/// The offset and the length of a long key.
const SPAN_BYTES: usize = 8;

#[derive(Clone, Debug)]
pub struct KeyHash {
    pub one_word: Option<WordSlots>,
    pub two_words: Option<WordSlots>,
    pub long: Option<Buckets>,
    pub spans: Vec<u8>,
    pub text: Vec<u8>,
    pub chunks: usize,
    pub has_empty: bool,
    /// For each number that a look-up can give, the rank of its key.
    pub ranks: Vec<u32>,
}

#[derive(Clone, Debug)]
pub struct WordSlots {
    pub buckets: Buckets,
    pub words: Vec<u8>,
}

/// The ranks of the keys of one word, of two, and of more.
fn by_length(keys: &Strings) -> [Vec<u32>; 3] {
    let mut ranks = [Vec::new(), Vec::new(), Vec::new()];
    for rank in 0..keys.len() {
        match keys.get(rank).len() {
            0 => {}
            len => ranks[((len - 1) / WORD).min(2)].push(rank as u32),
        }
    }
    ranks
}

impl KeyHash {
    #[cfg(test)]
    pub fn view(&self) -> rt::KeyHash<'_> {
        let [one_word, two_words] = [&self.one_word, &self.two_words].map(|table| {
            table.as_ref().map(|table| rt::WordSlots {
                buckets: table.buckets.view(),
                words: &table.words,
            })
        });
        rt::KeyHash {
            one_word,
            two_words,
            long: self.long.as_ref().map(Buckets::view),
            spans: &self.spans,
            text: &self.text,
            chunks: self.chunks,
            has_empty: self.has_empty,
            ignore_case: false,
        }
    }

    /// `wide` is the share of look-ups that have more than one word.
    pub fn price(keys: &Strings, list_bits: u32, wide: f64) -> Price {
        let ranks = by_length(keys);
        let (mut long_bytes, mut code_bytes, mut bytes) = (0, 0.0, [0; 3]);
        for &rank in &ranks[2] {
            long_bytes += keys.get(rank as usize).len();
        }
        for table in 0..3 {
            let count = ranks[table].len();
            if count > 0 {
                let slot_bits = 8 * [WORD, CHUNK, SPAN_BYTES][table] + list_bits as usize;
                bytes[table] = (range_for(count) + WORD) * slot_bits / 8 + 2 * bucket_count(count);
                code_bytes += HASH_CODE_BYTES;
            }
        }
        let (wide_keys, wide_bytes) = (
            ranks[1].len() + ranks[2].len(),
            bytes[1] + bytes[2] + long_bytes,
        );
        let mut cycles = HASH_CYCLES + cache_cycles(1.0 - wide, bytes[0]);
        if wide_keys > 0 {
            let long = ranks[2].len() as f64 / wide_keys as f64;
            let chunks = long + (long_bytes / CHUNK) as f64 / wide_keys as f64;
            // A long key takes one load for its span and another for its text.
            cycles += wide * (HASH_CHUNK_CYCLES * chunks + cache_cycles(1.0 + long, wide_bytes))
                + MISPREDICTION_CYCLES * wide.min(1.0 - wide);
        }
        Price {
            cycles,
            code_bytes,
            table_bytes: bytes[0] + wide_bytes,
        }
    }

    pub fn new(keys: &Strings, optimize: Optimize) -> Self {
        let [one, two, long] = by_length(keys);
        let mut hash = Self {
            one_word: None,
            two_words: None,
            long: None,
            spans: Vec::new(),
            text: Vec::new(),
            chunks: usual_chunks(keys, &long),
            has_empty: !keys.is_empty() && keys.get(0).is_empty(),
            ranks: Vec::new(),
        };
        hash.one_word = hash.add_words(keys, &one, WORD, optimize);
        hash.two_words = hash.add_words(keys, &two, CHUNK, optimize);
        hash.add_long(keys, &long);
        // The empty key sorts first.
        hash.ranks.push(0);
        hash
    }

    /// The table of the keys whose words take `width` bytes.
    fn add_words(
        &mut self,
        keys: &Strings,
        ranks: &[u32],
        width: usize,
        optimize: Optimize,
    ) -> Option<WordSlots> {
        if ranks.is_empty() {
            return None;
        }
        let (mut words_of, mut shifts) = (Vec::new(), Vec::new());
        for &rank in ranks {
            let key = keys.get(rank as usize);
            words_of.push(words_in(width, key));
            shifts.push((key.len() - 1) % WORD);
        }
        // A look-up may shift by a whole word, for a key that is longer than any.
        let (buckets, slots) = Buckets::of_words(&words_of, &shifts, WORD, optimize);
        let (mut words, mut fillers) = (Vec::new(), Vec::new());
        for (slot, index) in slots.into_iter().enumerate() {
            let [a, b] = match index {
                Some(index) => words_of[index as usize],
                None => filler(slot, &buckets, width, &mut fillers),
            };
            push(&mut words, a, WORD);
            push(&mut words, b, width - WORD);
            self.ranks
                .push(index.map_or(0, |index| ranks[index as usize]));
        }
        Some(WordSlots { buckets, words })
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

/// Enough chunks for nine long keys in ten. Reading a chunk twice costs less than a wrong guess at
/// the end of a loop.
fn usual_chunks(keys: &Strings, long: &[u32]) -> usize {
    let fits = |chunks| {
        long.iter()
            .filter(|&&rank| keys.get(rank as usize).len() <= chunks * CHUNK)
            .count()
    };
    (2..MOST_CHUNKS)
        .find(|&chunks| 10 * fits(chunks) >= 9 * long.len())
        .unwrap_or(MOST_CHUNKS)
}

fn words_in(width: usize, key: &[u8]) -> [u64; 2] {
    if width == WORD {
        one_word(key)
    } else {
        two_words(key)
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
            // Each byte has its position in the high half, and a pseudo-random low half.
            let digits = (attempt as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            let key: [u8; CHUNK] =
                std::array::from_fn(|at| (at as u8) << 4 | (digits >> (4 * at)) as u8 & 0xF);
            let words = words_in(width, &key[..width]);
            tried.push((words, buckets.view().slot_of_words(words)));
        }
        let (words, picked) = tried[attempt];
        if slot != picked + WORD - 1 && slot != picked + WORD {
            return words;
        }
        attempt += 1;
    }
}
