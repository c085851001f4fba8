//! Finding a perfect hash of the whole keys. See [`rt::KeyHash`].

use fst_runtime::__private::dictionary as rt;
use fst_runtime::__private::dictionary::hash::{SHORT, mix, words};

use super::Price;
use super::packed::push;
use crate::collections::Strings;
use crate::plan::cost::dictionary::{HASH_CHUNK_CYCLES, HASH_CODE_BYTES, HASH_CYCLES};

const KEYS_PER_BUCKET: usize = 3;
/// One slot in this many stays free, so that the last buckets soon find room.
const FREE_SLOT_EVERY: usize = 8;
/// The most chunks that are read without a loop.
const MOST_CHUNKS: usize = 8;
const SPAN_BYTES: usize = 8;

/// The tables of [`rt::Buckets`].
#[derive(Clone, Debug)]
pub struct Buckets {
    pub seed: u64,
    pub pilots: Vec<u8>,
    pub range: u32,
}

#[derive(Clone, Debug)]
pub struct KeyHash {
    pub short: Option<Buckets>,
    pub words: Vec<u8>,
    pub long: Option<Buckets>,
    pub spans: Vec<u8>,
    pub text: Vec<u8>,
    pub chunks: usize,
    pub has_empty: bool,
    /// For each number that a look-up can give, the rank of its key.
    pub ranks: Vec<u32>,
}

impl Buckets {
    fn view(&self) -> rt::Buckets<'_> {
        rt::Buckets {
            seed: self.seed,
            pilots: &self.pilots,
            range: self.range,
        }
    }
}

impl KeyHash {
    #[cfg(test)]
    pub fn view(&self) -> rt::KeyHash<'_> {
        rt::KeyHash {
            short: self.short.as_ref().map(Buckets::view),
            words: &self.words,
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
            table_bytes: SHORT * (range_for(keys.len() - long.len()) + SHORT)
                + SPAN_BYTES * range_for(long.len())
                + long_bytes
                + 2 * keys.len() / KEYS_PER_BUCKET
                + range_for(keys.len()) * list_bits as usize / 8,
        }
    }

    pub fn new(keys: &Strings) -> Self {
        let long = ranks_where(keys, |len| len > SHORT);
        let mut hash = Self {
            short: None,
            words: Vec::new(),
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
        let words_of = Vec::from_iter(ranks.iter().map(|&rank| words(keys.get(rank as usize))));
        let shifts = Vec::from_iter(ranks.iter().map(|&rank| keys.get(rank as usize).len() - 1));
        let (buckets, slots) = solve(&shifts, SHORT - 1, |index, seed| mix(words_of[index], seed));
        let fillers = fillers(&buckets);
        for (slot, index) in slots.into_iter().enumerate() {
            let [a, b] = match index {
                Some(index) => words_of[index as usize],
                None => fillers[usize::from(fillers[0].1 == slot)].0,
            };
            push(&mut self.words, a, 8);
            push(&mut self.words, b, 8);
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
        let (buckets, slots) = solve(&vec![0; ranks.len()], 0, hash);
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

fn ranks_where(keys: &Strings, has_len: impl Fn(usize) -> bool) -> Vec<u32> {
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

fn range_for(count: usize) -> usize {
    count + count / FREE_SLOT_EVERY + 2
}

/// Two pairs of words to put in free slots, each with the only slot in which it could be found.
///
/// No shorter key has these words, since its quarters would overlap and these have no byte twice.
fn fillers(buckets: &Buckets) -> [([u64; 2], usize); 2] {
    let view = buckets.view();
    let mut fillers = (0..).map(|attempt: u32| {
        let key: [u8; SHORT] =
            std::array::from_fn(|at| (at as u8) << 4 | (attempt >> (at % 8 * 4)) as u8 & 0xF);
        (
            words(&key),
            view.slot(mix(words(&key), view.seed)) + SHORT - 1,
        )
    });
    let first = fillers.next().expect("attempts do not end");
    [
        first,
        fillers
            .find(|other| other.1 != first.1)
            .expect("there are two slots or more"),
    ]
}

/// Gives each key a slot of its own, `shifts[key]` behind the one that its hash picks.
fn solve(
    shifts: &[usize],
    most_shift: usize,
    hash: impl Fn(usize, u64) -> u64,
) -> (Buckets, Vec<Option<u32>>) {
    let (mut seed, mut range) = (0u64, range_for(shifts.len()));
    loop {
        seed = mix([seed, 0x2545_F491_4F6C_DD1D], 0x9E37_79B9_7F4A_7C15) | 1;
        let hashes = Vec::from_iter((0..shifts.len()).map(|index| hash(index, seed)));
        let mut slots = vec![None; range + most_shift];
        if let Some(pilots) = find_pilots(&hashes, shifts, range as u32, &mut slots) {
            return (
                Buckets {
                    seed,
                    pilots,
                    range: range as u32,
                },
                slots,
            );
        }
        range += range / 16 + 1;
    }
}

/// Places the fullest buckets first. Fails if some bucket has no pilot.
fn find_pilots(
    hashes: &[u64],
    shifts: &[usize],
    range: u32,
    slots: &mut [Option<u32>],
) -> Option<Vec<u8>> {
    let count = hashes.len().div_ceil(KEYS_PER_BUCKET);
    let mut members = vec![Vec::new(); count];
    for (index, &hash) in hashes.iter().enumerate() {
        members[rt::Buckets::bucket(hash, count)].push(index);
    }
    let mut by_size: Vec<Vec<usize>> = Vec::new();
    for (bucket, members) in members.iter().enumerate() {
        by_size.resize(by_size.len().max(members.len() + 1), Vec::new());
        by_size[members.len()].push(bucket);
    }
    let mut pilots = vec![0; 2 * count];
    for &bucket in by_size.iter().rev().flatten() {
        let members = members[bucket].as_slice();
        let slot = |at: usize, pilot| {
            rt::Buckets::displace(hashes[members[at]], pilot, range) + shifts[members[at]]
        };
        let (mut pilot, mut placed) = (1u16, 0);
        while placed < members.len() {
            let wanted = &mut slots[slot(placed, pilot)];
            if wanted.is_none() {
                *wanted = Some(members[placed] as u32);
                placed += 1;
                continue;
            }
            while placed > 0 {
                placed -= 1;
                slots[slot(placed, pilot)] = None;
            }
            pilot = pilot.checked_add(2)?;
        }
        pilots[2 * bucket..][..2].copy_from_slice(&pilot.to_le_bytes());
    }
    Some(pilots)
}
