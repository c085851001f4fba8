//! Builds the automaton that finds the starts of matches from right to left. See [`rt::Backward`].
//!
//! Each of its states is the set of threads from which the text to the right may lead to a match.

use fst_automata::scanner::{NONE, Scanner};
use fst_base::collections::Interner;
use fst_runtime::__private::scanner as rt;

use super::starts::{Bytes, density};

/// A thread that is so many symbols from the start counts as a match. Each is tried in turn, until
/// the automaton is small enough.
const DEPTHS: [u32; 6] = [u32::MAX, 12, 9, 7, 5, 3];
/// Threads times classes of bytes. Each state takes so many steps, and all of them together about
/// a tenth of a second unoptimised.
const MOST_STEPS: usize = 12_000;
/// The filter has to rule out at least this share of the first bytes to be worth its time.
const LEAST_GAIN: f64 = 0.75;

#[derive(Clone, Debug)]
pub struct Backward {
    classes: [u8; 256],
    targets: Vec<u8>,
    last_start: u8,
}

impl Backward {
    /// `first` has the first bytes of matches.
    pub fn new(scanner: &Scanner, first: &Bytes) -> Option<Self> {
        let (matchers, threads) = (&scanner.matchers, &scanner.matchers.threads);
        if !scanner.rules.dictionaries.is_empty() || threads.len() > MOST_STEPS / 16 {
            return None;
        }
        let mut at_once = [false; 256];
        for entry in threads.row(0) {
            for edge in threads.row(entry.target) {
                if !matchers.winners_at(edge.target).is_empty() {
                    at_once[edge.first.min(256) as usize..=edge.last.min(255) as usize].fill(true);
                }
            }
        }
        if density(&at_once) > (1.0 - LEAST_GAIN) * density(first) {
            return None;
        }
        // For each class, the target from each thread. Class 0 has the bytes beyond ASCII, behind
        // which anything is taken to be possible.
        let (mut columns, mut classes) = (Interner::<u32>::default(), [0; 256]);
        columns.intern(&[]);
        for byte in 0..0x80 {
            let targets = (0..threads.len() as u32).map(|thread| threads.target(thread, byte));
            classes[byte as usize] = columns.intern(&Vec::from_iter(targets)) as u8;
        }
        if threads.len() * columns.len() > MOST_STEPS {
            return None;
        }
        let depths = depths(scanner);
        for most in DEPTHS {
            let is_match = |thread: u32| {
                depths[thread as usize] >= most || !matchers.winners_at(thread).is_empty()
            };
            let matches = Vec::from_iter((0..threads.len() as u32).map(is_match));
            if let Some((targets, last_start)) = targets(scanner, &columns, &matches) {
                return Some(Self {
                    classes,
                    targets,
                    last_start,
                });
            }
        }
        None
    }

    pub fn view(&self) -> rt::Backward<'_> {
        rt::Backward {
            classes: &self.classes,
            rows: None,
            last_start: self.last_start,
            targets: &self.targets,
        }
    }
}

/// The fewest symbols that lead to each thread. Threads are numbered breadth first.
fn depths(scanner: &Scanner) -> Vec<u32> {
    let threads = &scanner.matchers.threads;
    let mut depths = vec![u32::MAX; threads.len()];
    for thread in 0..threads.len() {
        let next = if thread == 0 {
            0
        } else {
            depths[thread].saturating_add(1)
        };
        for edge in threads.row(thread as u32) {
            depths[edge.target as usize] = next.min(depths[edge.target as usize]);
        }
    }
    depths
}

/// The subset construction, unless a byte cannot number its states. Those in which a match can
/// start count up from 0, and the last of them is returned too. The others count down.
fn targets(scanner: &Scanner, columns: &Interner<u32>, matches: &[bool]) -> Option<(Vec<u8>, u8)> {
    let (entries, count) = (scanner.matchers.threads.row(0), matches.len());
    // A set has a 1 for each of its threads.
    let (mut sets, mut earlier) = (Interner::<u8>::default(), vec![1; count]);
    sets.intern(&earlier);
    let (mut numbers, mut last_start, mut others) = (vec![0], 0, 0);
    let mut targets = vec![0; 256 * columns.len()];
    let mut state = 0;
    while state < numbers.len() {
        let later = sets.get(state as u32).to_vec();
        for class in 1..columns.len() {
            let (column, set, later) = (columns.get(class as u32), &mut earlier[..], &later[..]);
            let mut thread = 1;
            while thread < count {
                let target = column[thread];
                let goes_on = target != NONE && later[target as usize] == 1;
                set[thread] = (goes_on || matches[thread]) as u8;
                thread += 1;
            }
            let target = sets.intern(set) as usize;
            if target == numbers.len() {
                if target > usize::from(u8::MAX) {
                    return None;
                }
                if entries.iter().any(|it| set[it.target as usize] == 1) {
                    last_start += 1;
                    numbers.push(last_start);
                } else {
                    numbers.push(u8::MAX - others);
                    others += 1;
                }
            }
            targets[256 * class + numbers[state] as usize] = numbers[target];
        }
        state += 1;
    }
    Some((targets, last_start))
}
