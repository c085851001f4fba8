//! The search for a seed and pilots that give each key a slot of its own. See [`rt::Buckets`].

use fst_base::options::Optimize;
use fst_runtime::__private::dictionary as rt;
use fst_runtime::__private::dictionary::hash::mix;

/// On average. Fuller buckets take fewer pilots, but many more tries to place.
const MOST_KEYS_PER_BUCKET: usize = 4;
/// One slot in this many stays free, so that the last buckets soon find room.
const FREE_SLOT_EVERY: usize = 8;
/// Doing without pilots saves a load, and takes slots in proportion to the square of the keys.
/// These slots hold 78 keys.
const MOST_SLOTS_WITHOUT_PILOTS: usize = 512;
/// The same under `Speed`, for 156 keys. The table still fits the first-level cache.
const MOST_SLOTS_FOR_SPEED: usize = 2048;
/// Ten times as many as it takes on average.
const SEEDS_WITHOUT_PILOTS: usize = 4000;

/// For each slot, the index of its key.
type Slots = Vec<Option<u32>>;

#[derive(Clone, Debug)]
pub struct Buckets {
    pub seed: u64,
    pub pilots: Vec<u8>,
    pub range: u32,
}

/// At least four, so that some words pick a slot far from any given one.
pub fn range_for(keys: usize) -> usize {
    keys + keys / FREE_SLOT_EVERY + 4
}

/// A power of two, which turns a multiplication into a shift.
pub fn bucket_count(keys: usize) -> usize {
    keys.div_ceil(MOST_KEYS_PER_BUCKET).next_power_of_two()
}

/// Any two odd constants with well-mixed bits would do. A seed is odd, since it is also a multiplier.
fn next_seed(seed: u64) -> u64 {
    mix([seed, 0x2545_F491_4F6C_DD1D], 0x9E37_79B9_7F4A_7C15) | 1
}

impl Buckets {
    pub fn view(&self) -> rt::Buckets<'_> {
        rt::Buckets {
            seed: self.seed,
            pilots: &self.pilots,
            range: self.range,
        }
    }

    /// Puts each short key `shifts[key]` slots behind the one that its words pick.
    pub fn of_words(
        words: &[[u64; 2]],
        shifts: &[usize],
        most_shift: usize,
        optimize: Optimize,
    ) -> (Self, Slots) {
        Self::without_pilots(words, shifts, most_shift, optimize).unwrap_or_else(|| {
            Self::with_pilots(shifts, most_shift, |key, seed| mix(words[key], seed))
        })
    }

    fn without_pilots(
        words: &[[u64; 2]],
        shifts: &[usize],
        most_shift: usize,
        optimize: Optimize,
    ) -> Option<(Self, Slots)> {
        // With this many slots, about one seed in 400 is free of collisions.
        let range = range_for(words.len()).max(words.len().saturating_pow(2) / 12);
        let most = match optimize {
            Optimize::Speed => MOST_SLOTS_FOR_SPEED,
            _ => MOST_SLOTS_WITHOUT_PILOTS,
        };
        if range > most {
            return None;
        }
        let mut buckets = Self {
            seed: 0,
            pilots: Vec::new(),
            range: range.next_power_of_two() as u32,
        };
        for _ in 0..SEEDS_WITHOUT_PILOTS {
            buckets.seed = next_seed(buckets.seed);
            let mut slots = vec![None; buckets.range as usize + most_shift];
            let finds_room = |key: usize| {
                let slot = buckets.view().slot_of_words(words[key]) + shifts[key];
                slots[slot].replace(key as u32).is_none()
            };
            if (0..words.len()).all(finds_room) {
                return Some((buckets, slots));
            }
        }
        None
    }

    /// Puts each key `shifts[key]` slots behind the one that its hash picks.
    pub fn with_pilots(
        shifts: &[usize],
        most_shift: usize,
        hash: impl Fn(usize, u64) -> u64,
    ) -> (Self, Slots) {
        let (mut seed, mut range) = (0, range_for(shifts.len()) as u32);
        loop {
            seed = next_seed(seed);
            let hashes = Vec::from_iter((0..shifts.len()).map(|key| hash(key, seed)));
            let mut slots = vec![None; range as usize + most_shift];
            if let Some(pilots) = find_pilots(&hashes, shifts, range, &mut slots) {
                return (
                    Self {
                        seed,
                        pilots,
                        range,
                    },
                    slots,
                );
            }
            // More room makes sure that some seed succeeds.
            range += range / 16 + 1;
        }
    }
}

/// Places the fullest buckets first. Fails if some bucket has no pilot.
fn find_pilots(
    hashes: &[u64],
    shifts: &[usize],
    range: u32,
    slots: &mut [Option<u32>],
) -> Option<Vec<u8>> {
    let count = bucket_count(hashes.len());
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
    by_size.reverse();
    for bucket in by_size.concat() {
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
