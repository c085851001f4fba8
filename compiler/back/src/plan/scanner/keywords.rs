//! Finds a perfect hash of a lexer's keywords. See [`rt::Keywords`].

use fst_automata::scanner;
use fst_runtime::__private::scanner as rt;

use super::push_word;

/// The seeds to try before the table is doubled.
const SEEDS: u64 = 256;

#[derive(Clone, Debug)]
pub struct Keywords {
    host: u32,
    seed: u64,
    slots: Vec<u8>,
    entries: Vec<u8>,
}

impl Keywords {
    /// `tags` has the tag of each rule.
    pub fn new(keywords: &scanner::Keywords, tags: &[u32]) -> Self {
        let host = tags[keywords.host as usize];
        // Entry 0 is for the free slots. No text equals it, since none is empty.
        let (mut keys, mut entries) = (Vec::new(), vec![0; rt::Keywords::ENTRY]);
        for (text, &rule) in keywords.texts.iter().zip(&keywords.rules) {
            let mut block = [0; 16];
            block[..text.len()].copy_from_slice(text);
            let key = rt::Keywords::key(&block, text.len());
            keys.push(key);
            entries.extend_from_slice(&key.to_le_bytes());
            push_word(&mut entries, tags[rule as usize]);
        }
        // With a slot for every eight pairs of keys, one seed in 55 has no collision.
        let mut size = (keys.len() * keys.len() / 8).max(64).next_power_of_two();
        let mut seed = 1u64;
        loop {
            for _ in 0..SEEDS {
                seed = seed.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(2);
                let mut slots = vec![0; size];
                let mut place = |(number, &key)| {
                    let slot = &mut slots[rt::Keywords::slot(key, seed, size)];
                    std::mem::replace(slot, number as u8 + 1) == 0
                };
                if keys.iter().enumerate().all(&mut place) {
                    return Self {
                        host,
                        seed,
                        slots,
                        entries,
                    };
                }
            }
            size *= 2;
        }
    }

    pub fn view(&self) -> rt::Keywords<'_> {
        rt::Keywords {
            host: self.host,
            seed: self.seed,
            slots: &self.slots,
            entries: &self.entries,
        }
    }
}
