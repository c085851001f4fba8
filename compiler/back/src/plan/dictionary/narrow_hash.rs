//! A perfect hash of only the keys that fit one word, which leaves the others to the table.
//!
//! Most look-ups in text are that short, and their slots stay in the cache when those of all keys
//! would not.

use fst_base::collections::Strings;
use fst_runtime::__private::dictionary::hash::NARROW;

use super::Price;
use super::hash::{KeyHash, ranks_where};
use super::profiled::Profiled;
use crate::plan::cost::MISPREDICTION_CYCLES;

pub struct NarrowKeys {
    keys: Strings,
    /// The rank of each among all keys.
    ranks: Vec<u32>,
}

impl NarrowKeys {
    pub fn of(all: &Strings) -> Self {
        let ranks = ranks_where(all, |len| len <= NARROW);
        let keys = ranks.iter().map(|&rank| all.get(rank as usize)).collect();
        Self { keys, ranks }
    }

    pub fn price(&self, list_bits: u32, bytes: &Profiled, table: Price) -> Price {
        let (hash, wide) = (KeyHash::price(&self.keys, list_bits), wide_share(bytes));
        // The table's price is for a walk of average length.
        let long_walk = table.cycles * ((NARROW + 1) as f64 / bytes.steps).max(1.0);
        Price {
            cycles: (1.0 - wide) * hash.cycles
                + wide * long_walk
                + MISPREDICTION_CYCLES * wide.min(1.0 - wide),
            code_bytes: hash.code_bytes + table.code_bytes,
            table_bytes: hash.table_bytes + table.table_bytes,
        }
    }

    pub fn hash(&self) -> KeyHash {
        let mut hash = KeyHash::new(&self.keys);
        for rank in &mut hash.ranks {
            *rank = self.ranks.get(*rank as usize).copied().unwrap_or(0);
        }
        hash
    }
}

/// The share of look-ups that read more than [`NARROW`] bytes.
fn wide_share(bytes: &Profiled) -> f64 {
    let automaton = &bytes.automaton;
    let mut arriving = vec![0.0; automaton.state_count()];
    arriving[0] = 1.0;
    for _ in 0..=NARROW {
        let mut next = vec![0.0; arriving.len()];
        for (state, share) in automaton.states().zip(arriving) {
            if share > 0.0 {
                for (arc, traffic) in bytes.arcs(state) {
                    next[arc.target.index()] += share * bytes.traffic.share(state, traffic);
                }
            }
        }
        arriving = next;
    }
    arriving.iter().sum()
}
