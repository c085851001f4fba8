//! The filters on the first bytes of keys and other known texts. See [`rt::Grams`].

use fst_automata::scanner::Scanner;
use fst_base::collections::Strings;
use fst_runtime::__private::scanner::{self as rt, layout::FIRST_CLASS};

use super::starts::{Bytes, LEAST_GAIN, RARE, add_symbols, density};

const SHORTEST: usize = rt::Grams::SHORTEST;
const LONGEST: usize = rt::Grams::LONGEST;
const WORD: usize = rt::Grams::WORD;
/// With more prefixes nearly every place passes.
const MOST_PREFIXES: usize = 150_000;
/// The first table has this many places for each gram that is entered, up to the size of the first cache.
const PLACES_PER_GRAM: usize = 8;
const MOST_PLACES: usize = 1 << 15;
/// The second has so many bits for each prefix, of which one passes by chance, up to 32 KB.
const BITS_PER_PREFIX: usize = 32;
const MOST_BITS: usize = 1 << 18;
/// The paths of the automaton that stand in for keys: how many, and how wide an edge on one is.
const MOST_PATHS: usize = 20_000;
const WIDEST_EDGE: u32 = 4;

#[derive(Clone, Debug)]
pub struct Grams {
    exempt: Bytes,
    roles: Vec<u8>,
    prefixes: Vec<u8>,
    ignore_case: bool,
}

/// The starts of matches, each as its bytes and their number.
#[derive(Default)]
pub struct Prefixes {
    all: Vec<(u64, usize)>,
    ignore_case: bool,
}

impl Prefixes {
    /// `keys` are in order, and folded under `ignore_case`. Their first bytes are added to `first`.
    pub fn add_keys(&mut self, keys: &Strings, ignore_case: bool, first: &mut Bytes) {
        self.ignore_case |= ignore_case;
        let (mut own, mut previous) = ([false; 256], (0, WORD + 1));
        for index in 0..keys.len() {
            let (key, mut word, mut len) = (keys.get(index), 0, 0);
            while len < key.len() && len < WORD {
                word |= (key[len] as u64) << (8 * len);
                len += 1;
            }
            // Where a prefix starts with a shorter one, that lets the place through already.
            let is_covered =
                len >= previous.1 && word & (u64::MAX >> (64 - 8 * previous.1)) == previous.0;
            if len > 0 && !is_covered {
                own[key[0] as usize] = true;
                previous = (word, len);
                self.all.push(previous);
            }
        }
        add_cases(&mut own, ignore_case);
        (0..256).for_each(|byte| first[byte] |= own[byte]);
    }

    /// Adds the paths from the first threads, each as far as it stands for few texts.
    pub fn add_paths(&mut self, scanner: &Scanner, exempt: &mut Bytes) {
        let (matchers, threads) = (&scanner.matchers, &scanner.matchers.threads);
        let mut pending = Vec::from_iter(threads.row(0).iter().map(|it| (it.target, 0u64, 0)));
        let mut next = 0;
        while let Some(&(thread, word, len)) = pending.get(next) {
            next += 1;
            let (row, is_full) = (
                threads.row(thread),
                len == WORD || pending.len() > MOST_PATHS,
            );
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
    pub fn grams(mut self, first: &Bytes, mut exempt: Bytes) -> Option<Grams> {
        let (mut pairs, mut foreign, mut single) = (0, 0, [false; 256]);
        for &(word, len) in &self.all {
            pairs += (len == SHORTEST) as usize;
            foreign += (word & 0x80 != 0) as usize;
            single[word as u8 as usize] |= len < SHORTEST;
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
        self.all.retain(|&(word, _)| !exempt[word as u8 as usize]);
        if !pays || !(1..=MOST_PREFIXES).contains(&self.all.len()) {
            return None;
        }
        let entered = self.all.len() + pairs * rt::Grams::LAST_BYTES as usize;
        let size = |wanted: usize, most| wanted.next_power_of_two().clamp(256, most);
        let mut grams = Grams {
            exempt,
            roles: vec![0; size(PLACES_PER_GRAM * entered, MOST_PLACES)],
            prefixes: vec![0; size(BITS_PER_PREFIX * self.all.len(), MOST_BITS) / 8],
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
    fn fill(&mut self, all: &[(u64, usize)]) {
        let case_bits = rt::Grams::CASE_BITS * u64::from(self.ignore_case);
        let (roles, prefixes) = (self.roles.as_mut_slice(), self.prefixes.as_mut_slice());
        for &(word, len) in all {
            let len = if len < LONGEST { len } else { LONGEST };
            let (word, starts, size) = (word | case_bits, 1 << (len - SHORTEST), roles.len());
            roles[rt::Grams::hash_gram(word as u32, size)] |= starts;
            if len == SHORTEST {
                for last in 1..rt::Grams::LAST_BYTES {
                    roles[rt::Grams::hash_gram(word as u32 | last << 16, size)] |= starts;
                }
            } else if len > 3 {
                roles[rt::Grams::hash_gram((word >> (8 * (len - 3))) as u32, size)] |= starts << 3;
            }
        }
        // What follows a prefix in a text can only allow longer ones, which do not change the cut.
        prefixes[0] = 1;
        for &(word, len) in all {
            let mut word = word | case_bits;
            if len < WORD {
                let own = (2 << (len - SHORTEST)) - 1;
                word = rt::Grams::cut(word, rt::Grams::lengths(roles, word) & own);
            }
            let bit = rt::Grams::hash_prefix(word, 8 * prefixes.len());
            prefixes[bit / 8] |= 1 << (bit % 8);
        }
    }

    pub fn view(&self) -> rt::Grams<'_> {
        rt::Grams {
            exempt: rt::ByteSet::of(&self.exempt),
            roles: &self.roles,
            prefixes: &self.prefixes,
            ignore_case: self.ignore_case,
        }
    }
}
