//! What a form costs, as far as that can be told before it is planned.
//!
//! A scanner is cheap to build, and tells how much work a transducer for its rules is worth.

use fst_base::options::Optimize;

use crate::graph::flat::{Edge, Graph, NONE};
use crate::machine::{Piece, Sequential, Stage};
use crate::scanner::{Effect, Scanner, Treatment, frequency};
use crate::tree::{Cost, Node, Tree};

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
/// One pass needs a state for each text that it holds back, and a state takes hundreds of steps to
/// make. So the default limit on work allows fewer than this.
const MOST_HELD_TEXTS: u64 = 500_000;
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

    /// Whether one pass would have to hold back more different texts than it can have states. Those
    /// are the starts of matches that a rule drops: until the match is whole, they may be copied.
    pub fn holds_back_too_much(&self) -> bool {
        let (matchers, threads) = (&self.matchers, &self.matchers.threads);
        let drops = |&rule: &u32| {
            let effect = &self.rules.effects[self.rules.written[rule as usize] as usize];
            matches!(
                effect,
                Effect::Write {
                    text: Treatment::Drop,
                    ..
                }
            )
        };
        let (mut undecided, mut row) = (Graph::default(), Vec::<Edge>::new());
        for thread in 0..threads.len() as u32 {
            let winners = if thread == 0 {
                &[]
            } else {
                matchers.winners_at(thread)
            };
            row.clear();
            if thread == 0 || matchers.sure_winner(thread).is_none() {
                row.extend_from_slice(threads.row(thread));
            }
            let is_dropped = !winners.is_empty() && winners.iter().all(drops);
            undecided.push_state(&row, if is_dropped { 0 } else { NONE });
        }
        let texts = crate::algebra::language::count_paths(&undecided.trimmed());
        texts.is_none_or(|texts| texts > MOST_HELD_TEXTS)
    }

    fn cost(&self) -> Cost {
        let mut cycles = SEARCH_CYCLES;
        for (byte, is_first) in (0..=u8::MAX).zip(self.first_bytes()) {
            cycles += f64::from(u8::from(is_first)) * frequency(byte) / 1000.0 * TRY_CYCLES;
        }
        let mut bytes = self.matchers.threads.len() as f64 * STATE_BYTES;
        for (_, dictionary) in &self.rules.dictionaries {
            bytes += dictionary.automaton.all_arcs().len() as f64 * KEY_ARC_BYTES;
        }
        Cost { cycles, bytes }
    }
}

impl Stage {
    fn cost(&self) -> Cost {
        let bytes_of = |machine: &Sequential| machine.states.len() as f64 * STATE_BYTES;
        let (cycles, bytes) = match self {
            Self::OnePass(machine) => (ONE_PASS_CYCLES, bytes_of(machine)),
            Self::Bimachine { lookahead, writer } => {
                let labelling = lookahead.states.len() as f64 * STATE_BYTES;
                (BIMACHINE_CYCLES, bytes_of(writer) + labelling)
            }
        };
        Cost { cycles, bytes }
    }
}

impl Cost {
    /// Ranks forms, the best lowest. As for other layouts, twice the bytes have to buy twice the speed.
    pub fn rank(self, optimize: Optimize) -> f64 {
        match optimize {
            Optimize::Speed => self.cycles,
            Optimize::Size => self.bytes,
            Optimize::Balanced => self.cycles * (self.bytes + SMALL_BYTES / 4.0),
        }
    }
}

impl Tree {
    /// The sum of its own cost and its parts'.
    pub fn cost(&self) -> Cost {
        let mut cost = match &self.node {
            Node::Automaton { stage, .. } => stage.cost(),
            Node::Scanner(scanner, _) => scanner.cost(),
            Node::Split(split, _) => (split.effect.splitter())
                .map_or_else(Cost::default, |splitter| splitter.stage.cost()),
            _ => Cost::default(),
        };
        // A byte goes through every stage of a pipeline, but through about one part of any other node.
        let mut in_parts = 0.0;
        for part in self.parts() {
            let Cost { cycles, bytes } = part.cost();
            cost.bytes += bytes;
            in_parts = match self.node {
                Node::Pipeline(_) | Node::Shortest(_) => in_parts + cycles,
                _ => cycles.max(in_parts),
            };
        }
        cost.cycles += in_parts;
        cost
    }

    /// Whether to take this tree and not `fused`, which does the same with fewer nodes.
    pub fn beats(&self, fused: &Self, optimize: Optimize) -> bool {
        let scanner = match &self.node {
            Node::Scanner(scanner, _) => Some(scanner),
            _ => None,
        };
        match fused.stage() {
            Some(Stage::OnePass(_)) => {
                let is_fast = fused.cost().bytes < SMALL_BYTES
                    || scanner.is_some_and(|scanner| scanner.suits_the_kernel());
                // Users count on one pass to need no allocator and no memory for a stream.
                if is_fast || !self.can_stand_in_for_one_pass() {
                    return false;
                }
            }
            Some(Stage::Bimachine { writer, .. }) if scanner.is_some() => {
                // Such rules are tokens. A scanner reads each once, and reports it from its code.
                let pieces = writer.outputs.concatenated();
                if pieces.iter().any(|it| matches!(it, Piece::Action { .. })) {
                    return true;
                }
            }
            _ => {}
        }
        self.cost().rank(optimize) < fused.cost().rank(optimize)
    }
}
