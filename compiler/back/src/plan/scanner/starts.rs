//! The filters that find the places where a match can start. See [`rt::Starts`].

use fst_automata::scanner::{NONE, Scanner, frequency};
use fst_base::collections::Strings;
use fst_runtime::__private::scanner::{self as rt, layout::FIRST_CLASS};

use super::backward::Backward;
use super::grams::{Grams, Prefixes};
use super::required::required;

pub type Bytes = [bool; 256];

/// First bytes that are rarer than this need no further filter.
pub const RARE: f64 = 0.02;
/// A filter has to rule out at least this share of the places to be worth its time.
pub const LEAST_GAIN: f64 = 0.25;

#[derive(Clone, Debug)]
pub struct Starts {
    first: Bytes,
    previous: Option<rt::ByteSet>,
    required: Option<rt::Required>,
    grams: Option<Grams>,
    backward: Option<Backward>,
    lowest: u8,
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

/// No key has a lower byte than this, in any case.
fn lowest_byte(keys: &Strings, ignore_case: bool) -> u8 {
    let (bytes, mut lowest, mut at) = (keys.concatenated(), u8::MAX, 0);
    while at < bytes.len() {
        if bytes[at] < lowest {
            lowest = bytes[at];
        }
        at += 1;
    }
    if ignore_case {
        lowest.min(b'A')
    } else {
        lowest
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
            backward: None,
            lowest: lowest_byte(keys, ignore_case),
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
        let mut lowest = u8::MAX;
        for (_, dictionary) in &scanner.rules.dictionaries {
            let ignore_case = dictionary.case != rt::dictionary::Case::Exact;
            prefixes.add_keys(&dictionary.keys, ignore_case, &mut first);
            lowest = lowest.min(lowest_byte(&dictionary.keys, ignore_case));
        }
        prefixes.add_paths(scanner, &mut exempt);
        let previous =
            resets.map(|left| left == NONE || matchers.enabled_at(left).next().is_some());
        let (grams, is_frequent) = (prefixes.grams(&first, exempt), density(&first) > RARE);
        Self {
            previous: (density(&previous) < 1.0 - LEAST_GAIN).then(|| rt::ByteSet::of(&previous)),
            required: is_frequent.then(|| required(scanner, &first)).flatten(),
            backward: (is_frequent && grams.is_none())
                .then(|| Backward::new(scanner, &first))
                .flatten(),
            grams,
            first,
            lowest,
        }
    }

    /// About the share of the places in ordinary text at which the rules are tried.
    pub fn density(&self) -> f64 {
        let filters = usize::from(self.required.is_some())
            + usize::from(self.grams.is_some() || self.backward.is_some());
        density(&self.first) * [1.0, 0.1, 0.03][filters]
    }

    pub fn view(&self) -> rt::Starts<'_> {
        rt::Starts {
            first: rt::ByteSet::of(&self.first),
            previous: self.previous,
            required: self.required,
            grams: self.grams.as_ref().map(Grams::view),
            backward: self.backward.as_ref().map(Backward::view),
            lowest: self.lowest,
        }
    }
}
