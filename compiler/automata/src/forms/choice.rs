//! Whether rules run better as a scanner or as one transducer.
//!
//! A scanner is cheap to build, and tells how much work the transducer is worth trying with.

use fst_base::options::Optimize;

use crate::machine::{Piece, Sequential, Stage};
use crate::scanner::{Scanner, frequency};

/// Work that takes about a quarter of a second unoptimised.
const MODEST_WORK: u64 = 5_000_000;
/// Dictionaries with more keys never fit that.
const MODEST_KEYS: usize = 2_000;
/// Escapes, and tables of single characters, have a vector kernel in one pass. It pays up to this
/// size, which holds a transliteration of all of Unicode, and takes up to thirty times the work.
const MOST_KEYS_FOR_KERNEL: usize = 100_000;
/// Keys that are longer than a character share fewer states, so fewer of them fit that work.
const MOST_ESCAPES_FOR_KERNEL: usize = 10_000;
const FEW_FIRST_BYTES: usize = 8;
/// A one-pass machine with fewer bytes stays in the cache, and no other form beats it.
const SMALL_BYTES: f64 = 100_000.0;

/// The times of the benchmarks `transduce` and `rules`, in cycles for each byte.
const ONE_PASS_CYCLES: f64 = 4.0;
const BIMACHINE_CYCLES: f64 = 9.0;
const SEARCH_CYCLES: f64 = 1.0;
/// For each place at which a scanner tries its rules.
const TRY_CYCLES: f64 = 35.0;
/// A state with its row of some 30 classes, and an arc of a dictionary with its rank.
const STATE_BYTES: f64 = 256.0;
const KEY_ARC_BYTES: f64 = 6.0;

impl Scanner {
    /// For each byte, whether a match can start with it. Classes of characters are left out.
    fn first_bytes(&self) -> [bool; 256] {
        let (mut first, threads) = ([false; 256], &self.matchers.threads);
        for entry in threads.row(0) {
            for edge in threads.row(entry.target) {
                first[edge.first.min(256) as usize..=edge.last.min(255) as usize].fill(true);
            }
        }
        for (_, dictionary) in &self.rules.dictionaries {
            for arc in dictionary.automaton.arcs(crate::StateId::START) {
                first[arc.label as usize] = true;
            }
        }
        first
    }

    fn key_count(&self) -> usize {
        let dictionaries = self.rules.dictionaries.iter();
        dictionaries.map(|(_, it)| it.keys.len()).sum()
    }

    fn suits_the_kernel(&self) -> bool {
        let (matchers, threads) = (&self.matchers, &self.matchers.threads);
        let is_tail = |label: u32| label & !0x3F == 0x80;
        let mut are_characters = true;
        for thread in 1..threads.len() as u32 {
            let is_first = thread == matchers.thread_at(0);
            are_characters &= is_first || threads.row(thread).iter().all(|it| is_tail(it.first));
        }
        for (_, dictionary) in &self.rules.dictionaries {
            let first_arcs = dictionary.automaton.arcs(crate::StateId::START).len();
            let later = &dictionary.automaton.all_arcs()[first_arcs..];
            are_characters &= later.iter().all(|arc| is_tail(arc.label));
        }
        let first_bytes = self.first_bytes().iter().filter(|&&is| is).count();
        let are_escapes = first_bytes <= FEW_FIRST_BYTES && self.rules.alphabet.is_none();
        // Without contexts, `left` has one state and `right` has only that for no context.
        let has_contexts = matchers.left.len() > 1 || matchers.right.len() > 2;
        let keys = self.key_count();
        !has_contexts
            && ((are_characters && keys <= MOST_KEYS_FOR_KERNEL)
                || (are_escapes && self.trails == 0 && keys <= MOST_ESCAPES_FOR_KERNEL))
    }

    /// The work to spend on a transducer for the same rules before this scanner is taken.
    pub fn work_for_a_transducer(&self, optimize: Optimize) -> u64 {
        let factor = match optimize {
            _ if self.suits_the_kernel() => 10 + self.key_count() as u64 / 5_000,
            _ if self.key_count() > MODEST_KEYS => 0,
            Optimize::Speed => 4,
            _ => 1,
        };
        factor * MODEST_WORK
    }

    /// Whether to take this scanner and not `stage`, which does the same.
    pub fn beats(&self, stage: &Stage, optimize: Optimize) -> bool {
        let bytes_of = |machine: &Sequential| machine.states.len() as f64 * STATE_BYTES;
        let (cycles, bytes) = match stage {
            Stage::OnePass(machine) => {
                // Users count on one pass to need no allocator and no memory for a stream.
                let can_stand_in = !self.needs_alloc() && self.streams_in_constant_memory();
                if !can_stand_in || bytes_of(machine) < SMALL_BYTES || self.suits_the_kernel() {
                    return false;
                }
                (ONE_PASS_CYCLES, bytes_of(machine))
            }
            Stage::Bimachine { lookahead, writer } => {
                // Such rules are tokens. A scanner reads each once, and reports it from its code.
                let pieces = writer.outputs.concatenated();
                if pieces.iter().any(|it| matches!(it, Piece::Action { .. })) {
                    return true;
                }
                let labelling = lookahead.states.len() as f64 * STATE_BYTES;
                (BIMACHINE_CYCLES, bytes_of(writer) + labelling)
            }
            Stage::Scanner(_) => return false,
        };
        let mut own_cycles = SEARCH_CYCLES;
        for (byte, is_first) in (0..=u8::MAX).zip(self.first_bytes()) {
            own_cycles += f64::from(u8::from(is_first)) * frequency(byte) / 1000.0 * TRY_CYCLES;
        }
        let mut own_bytes = self.matchers.threads.len() as f64 * STATE_BYTES;
        for (_, dictionary) in &self.rules.dictionaries {
            own_bytes += dictionary.automaton.all_arcs().len() as f64 * KEY_ARC_BYTES;
        }
        // As for other layouts, twice the bytes have to buy twice the speed.
        let cost = |cycles: f64, bytes: f64| match optimize {
            Optimize::Speed => cycles,
            Optimize::Size => bytes,
            _ => cycles * (bytes + SMALL_BYTES / 4.0),
        };
        cost(own_cycles, own_bytes) < cost(cycles, bytes)
    }
}
