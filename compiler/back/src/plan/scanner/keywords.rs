//! Finds a perfect hash of a lexer's keywords. See [`rt::Keywords`].

use fst_automata::dictionary::Case;
use fst_automata::scanner;
use fst_runtime::__private::scanner as rt;

use super::push_word;

/// The seeds to try before the table is doubled.
const SEEDS: u64 = 256;
/// Knuth's multiplier for a congruential generator of 64 bits. It keeps a seed odd.
const NEXT_SEED: u64 = 0x5851_F42D_4C95_7F2D;

#[derive(Clone, Debug)]
pub struct Keywords {
    hosts: [u32; 2],
    case: Case,
    seed: u64,
    slots: Vec<u8>,
    entries: Vec<u8>,
    texts: Vec<u8>,
}

impl Keywords {
    /// `tags` has the tag of each rule.
    pub fn new(keywords: &scanner::Keywords, tags: &[u32]) -> Self {
        let mut this = Self {
            hosts: keywords.hosts.map(|rule| tags[rule as usize]),
            case: keywords.case,
            seed: 1,
            slots: Vec::new(),
            // Entry 0 is for the free slots. No text equals it, since none is empty.
            entries: vec![0; rt::Keywords::ENTRY],
            texts: Vec::new(),
        };
        let is_long = |it: &scanner::Keyword| it.text.len() > rt::Keywords::KEPT_BYTES;
        let needs_texts =
            (keywords.all.iter()).any(|it| is_long(it) || it.look_alikes().next().is_some());
        for keyword in &keywords.all {
            let (text, tag) = (&keyword.text, tags[keyword.rule as usize]);
            let mut case_bits = [0; 16];
            for (bit, byte) in case_bits[..rt::Keywords::KEPT_BYTES].iter_mut().zip(text) {
                *bit = 0x20 * u8::from(keyword.case != Case::Exact && byte.is_ascii_lowercase());
            }
            this.entries.extend(keyword.key().to_le_bytes());
            this.entries.extend(case_bits);
            push_word(&mut this.entries, if is_long(keyword) { 0 } else { tag });
            if needs_texts {
                this.texts.extend([text.len() as u8, keyword.case as u8]);
                push_word(&mut this.texts, tag);
                this.texts.extend_from_slice(text);
            }
        }
        let keys = Vec::from_iter(keywords.all.iter().map(scanner::Keyword::key));
        // With a slot for every eight pairs of keys, one seed in 55 has no collision.
        let mut size = (keys.len() * keys.len() / 8).max(64).next_power_of_two();
        while !(0..SEEDS).any(|_| this.places_all(&keys, size)) {
            size *= 2;
        }
        this
    }

    /// Fills the slots under the next seed, unless two keys collide.
    fn places_all(&mut self, keys: &[u128], size: usize) -> bool {
        self.seed = self.seed.wrapping_mul(NEXT_SEED).wrapping_add(2);
        self.slots = vec![0; size];
        keys.iter().zip(1..).all(|(&key, entry)| {
            let slot = &mut self.slots[rt::Keywords::slot(key, self.case, self.seed, size)];
            std::mem::replace(slot, entry) == 0
        })
    }

    pub fn view(&self) -> rt::Keywords<'_> {
        rt::Keywords {
            hosts: self.hosts,
            seed: self.seed,
            slots: &self.slots,
            entries: &self.entries,
            case: self.case,
            texts: &self.texts,
        }
    }
}
