//! The filters that find the places where a match can start. See [`rt::Starts`].

use fst_automata::scanner::{NONE, Scanner, frequency};
use fst_base::collections::Strings;
use fst_runtime::__private::scanner::{self as rt, layout::FIRST_CLASS};

use super::required::required;

pub type Bytes = [bool; 256];

/// First bytes that are rarer than this need no further filter.
const RARE: f64 = 0.02;
/// A filter has to rule out at least this share of the places to be worth its time.
const LEAST_GAIN: f64 = 0.25;
/// With more keys nearly every place passes, and the tables would outgrow the cache.
const MOST_KEYS: usize = 150_000;
/// The first table has eight places for each key, up to what stays in the first cache.
const MOST_LENGTHS: usize = 1 << 15;
/// The second has 32 bits for each key, so that one place in 32 passes by chance.
const BITS_PER_KEY: usize = 32;
const MOST_BITS: usize = 1 << 20;
/// So many keys may be one byte short of the first hash, each taking 256 places.
const MOST_SHORT_KEYS: usize = 40;
/// The paths of the automaton that stand in for keys: how many, and how wide an edge on one is.
const MOST_PATHS: usize = 20_000;
const WIDEST_EDGE: u32 = 4;

#[derive(Clone, Debug)]
pub struct Starts {
    first: Bytes,
    previous: Option<rt::ByteSet>,
    required: Option<rt::Required>,
    grams: Option<Grams>,
}

#[derive(Clone, Debug)]
struct Grams {
    exempt: Bytes,
    width: u8,
    lengths: Vec<u8>,
    bits: Vec<u8>,
    ignore_case: bool,
}

/// The starts of matches, each as up to eight bytes and their number.
#[derive(Default)]
struct Prefixes {
    all: Vec<(u64, u8)>,
    ignore_case: bool,
}

/// The share of ordinary text that is one of `bytes`.
pub fn density(bytes: &Bytes) -> f64 {
    let (mut own, mut all) = (0.0, 0.0);
    for (byte, &is_member) in (0..=u8::MAX).zip(bytes) {
        all += frequency(byte);
        own += if is_member { frequency(byte) } else { 0.0 };
    }
    own / all
}

/// Adds the bytes that the symbols from `first` to `last` start with.
pub fn add_symbols(bytes: &mut Bytes, first: u32, last: u32, scanner: &Scanner) {
    bytes[first.min(256) as usize..=last.min(255) as usize].fill(true);
    let Some(alphabet) = scanner
        .rules
        .alphabet
        .as_ref()
        .filter(|_| last >= FIRST_CLASS)
    else {
        return;
    };
    let lead = |character: u32| match character as usize {
        small @ ..0x800 => 0xC0 | small >> 6,
        medium @ ..0x1_0000 => 0xE0 | medium >> 12,
        large => 0xF0 | large >> 18,
    };
    for (at, &class) in alphabet.classes.iter().enumerate() {
        let symbol = FIRST_CLASS + class as u32 - 1;
        if class != 0 && first <= symbol && symbol <= last {
            bytes[lead(alphabet.bounds[at])..=lead(alphabet.bounds[at + 1] - 1)].fill(true);
        }
    }
}

impl Prefixes {
    fn add_keys(&mut self, keys: &Strings, ignore_case: bool, first: &mut Bytes) {
        self.ignore_case |= ignore_case;
        let mut own = [false; 256];
        for index in 0..keys.len() {
            let (key, mut word, mut len) = (keys.get(index), 0, 0);
            while len < key.len() && len < 8 {
                word |= (key[len] as u64) << (8 * len);
                len += 1;
            }
            if len > 0 {
                own[key[0] as usize] = true;
                self.all.push((word, len as u8));
            }
        }
        add_cases(&mut own, ignore_case);
        (0..256).for_each(|byte| first[byte] |= own[byte]);
    }

    /// Adds the paths from the first threads, each as far as it stands for few texts.
    fn add_paths(&mut self, scanner: &Scanner, exempt: &mut Bytes) {
        let (matchers, threads) = (&scanner.matchers, &scanner.matchers.threads);
        let mut pending = Vec::from_iter(threads.row(0).iter().map(|it| (it.target, 0u64, 0u8)));
        let mut next = 0;
        while let Some(&(thread, word, len)) = pending.get(next) {
            next += 1;
            let (row, is_full) = (threads.row(thread), len == 8 || pending.len() > MOST_PATHS);
            let is_wide = |first, last| last >= FIRST_CLASS || last - first >= WIDEST_EDGE;
            let ends = is_full
                || !matchers.winners_at(thread).is_empty()
                || row.iter().any(|edge| is_wide(edge.first, edge.last));
            if len > 0 && ends {
                self.all.push((word, len));
                continue;
            }
            for edge in row {
                if is_wide(edge.first, edge.last) {
                    add_symbols(exempt, edge.first, edge.last, scanner);
                    continue;
                }
                for byte in edge.first..=edge.last {
                    pending.push((edge.target, word | u64::from(byte) << (8 * len), len + 1));
                }
            }
        }
    }

    /// `exempt` has the first bytes of the matches that are not among these.
    fn grams(mut self, first: &Bytes, mut exempt: Bytes) -> Option<Grams> {
        let (mut counts, mut foreign, mut single) = ([0; 9], 0, [false; 256]);
        for &(word, len) in &self.all {
            counts[len as usize] += 1;
            foreign += (word & 0x80 != 0) as usize;
            single[word as u8 as usize] |= len == 1;
        }
        add_cases(&mut single, self.ignore_case);
        (0..256).for_each(|byte| exempt[byte] |= single[byte]);
        // The frequencies know nothing of other scripts, whose letters share a few first bytes.
        let pays = match 2 * foreign > self.all.len() {
            true => !self.ignore_case,
            false => {
                density(first) > RARE && density(&exempt) < (1.0 - LEAST_GAIN) * density(first)
            }
        };
        let shortest = (2..=8).find(|&len| counts[len] > 0)?;
        if !pays || self.all.len() > MOST_KEYS {
            return None;
        }
        self.all.retain(|&(word, _)| !exempt[word as u8 as usize]);
        let widens = shortest < 4 && counts[shortest] <= MOST_SHORT_KEYS;
        let places = 8 * self.all.len() + if widens { 4096 * counts[shortest] } else { 0 };
        let mut grams = Grams {
            exempt,
            width: shortest as u8 + u8::from(widens),
            lengths: vec![0; places.next_power_of_two().clamp(256, MOST_LENGTHS)],
            bits: vec![
                0;
                (BITS_PER_KEY * self.all.len())
                    .next_power_of_two()
                    .clamp(256, MOST_BITS)
                    / 8
            ],
            ignore_case: self.ignore_case,
        };
        grams.fill(&self.all);
        Some(grams)
    }
}

/// Adds the first bytes of the other cases of the characters that start with one of `bytes`.
fn add_cases(bytes: &mut Bytes, ignore_case: bool) {
    if ignore_case {
        for capital in b'A' as usize..=b'Z' as usize {
            bytes[capital] |= bytes[capital + 0x20];
        }
        // The Kelvin sign folds to `k` and the long s to `s`.
        let has_others = bytes[0xC2..].contains(&true);
        bytes[0xE2] |= bytes[b'k' as usize];
        bytes[0xC5] |= bytes[b's' as usize];
        (0xC2..=0xF0).for_each(|lead| bytes[lead] |= has_others);
    }
}

impl Grams {
    fn fill(&mut self, prefixes: &[(u64, u8)]) {
        let case_bits = if self.ignore_case {
            rt::Grams::CASE_BITS
        } else {
            0
        };
        let (lengths, bits) = (self.lengths.as_mut_slice(), self.bits.as_mut_slice());
        // The second round hashes each prefix at the length that the first has settled on.
        for is_second in [false, true] {
            for &(word, len) in prefixes {
                let (mut next, last) = (0, if len < self.width { 255 } else { 0 });
                while next <= last {
                    let word = word | next << (8 * len % 64) | case_bits;
                    let least = &mut lengths[rt::Grams::hash(word, self.width, lengths.len())];
                    if is_second {
                        let bit = rt::Grams::hash(word, *least, 8 * bits.len());
                        bits[bit / 8] |= 1 << (bit % 8);
                    } else if *least == 0 || len < *least {
                        *least = len;
                    }
                    next += 1;
                }
            }
        }
    }
}

impl Starts {
    /// For the keys of a dictionary, which are folded under `ignore_case`.
    pub fn of_keys(keys: &Strings, ignore_case: bool) -> Self {
        let (mut prefixes, mut first) = (Prefixes::default(), [false; 256]);
        prefixes.add_keys(keys, ignore_case, &mut first);
        Self {
            grams: prefixes.grams(&first, [false; 256]),
            first,
            previous: None,
            required: None,
        }
    }

    /// `resets` has the state of the left contexts behind each byte, where that is known.
    pub fn of_scanner(scanner: &Scanner, resets: &[u32; 256]) -> Self {
        let (matchers, threads) = (&scanner.matchers, &scanner.matchers.threads);
        let (mut prefixes, mut first, mut exempt) =
            (Prefixes::default(), [false; 256], [false; 256]);
        for entry in threads.row(0) {
            for edge in threads.row(entry.target) {
                add_symbols(&mut first, edge.first, edge.last, scanner);
            }
        }
        for (_, dictionary) in &scanner.rules.dictionaries {
            let ignore_case = dictionary.case != rt::dictionary::Case::Exact;
            prefixes.add_keys(&dictionary.keys, ignore_case, &mut first);
        }
        prefixes.add_paths(scanner, &mut exempt);
        let previous = resets.map(|left| left == NONE || !matchers.enabled_at(left).is_empty());
        Self {
            previous: (density(&previous) < 1.0 - LEAST_GAIN).then(|| rt::ByteSet::of(&previous)),
            required: (density(&first) > RARE)
                .then(|| required(scanner, &first))
                .flatten(),
            grams: prefixes.grams(&first, exempt),
            first,
        }
    }

    /// About the share of the places in ordinary text at which the rules are tried.
    pub fn density(&self) -> f64 {
        let filters = usize::from(self.required.is_some()) + usize::from(self.grams.is_some());
        density(&self.first) * [1.0, 0.1, 0.03][filters]
    }

    pub fn view(&self) -> rt::Starts<'_> {
        rt::Starts {
            first: rt::ByteSet::of(&self.first),
            previous: self.previous,
            required: self.required,
            grams: self.grams.as_ref().map(|grams| rt::Grams {
                exempt: rt::ByteSet::of(&grams.exempt),
                width: grams.width,
                lengths: &grams.lengths,
                bits: &grams.bits,
                ignore_case: grams.ignore_case,
            }),
        }
    }
}
