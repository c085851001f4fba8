//! Looks for rare bytes of which every match has one. See [`rt::Required`].

use fst_automata::scanner::Scanner;
use fst_base::sort::Arrange;
use fst_runtime::__private::scanner as rt;

use super::starts::{Bytes, add_symbols, density};
use crate::profile::scanner::weight;

/// The search takes a walk over the automaton for each symbol, so larger ones do without.
const MOST_EDGES: usize = 20_000;
/// The bytes must be this many times as rare as the first bytes of matches.
const GAIN: f64 = 4.0;
/// If more of a text may lead to them, going back from each passes over little.
const MOST_LEADING: f64 = 0.97;

/// `first` has the first bytes of matches.
pub fn required(scanner: &Scanner, first: &Bytes) -> Option<rt::Required> {
    let threads = &scanner.matchers.threads;
    if !scanner.rules.dictionaries.is_empty() || threads.edges.len() > MOST_EDGES {
        return None;
    }
    // The symbols between two cuts are alike in every state.
    let mut is_cut = vec![false; 1024];
    for edge in &threads.edges[threads.bounds[1]..] {
        (is_cut[edge.first as usize], is_cut[edge.last as usize + 1]) = (true, true);
    }
    let (mut ranges, mut start) = (Vec::new(), 0);
    for symbol in (1..1024).filter(|&symbol| is_cut[symbol as usize]) {
        ranges.push((start, symbol - 1, weight(start, symbol - 1)));
        start = symbol;
    }
    // The most frequent symbols are the first to be let off.
    ranges.arrange_by(|a, b| b.2.total_cmp(&a.2));
    let mut free = Vec::new();
    for &(symbol, ..) in &ranges {
        free.push(symbol);
        if reach(scanner, &free).is_none() {
            free.pop();
        }
    }
    let (mut bytes, mut leading) = ([false; 256], [false; 256]);
    for thread in reach(scanner, &free)? {
        for &(first, last, _) in &ranges {
            if threads.step(thread, first).is_some() {
                let set = if free.contains(&first) {
                    &mut leading
                } else {
                    &mut bytes
                };
                add_symbols(set, first, last, scanner);
            }
        }
    }
    // A required byte may be inside a character, or one that looks alike may start it.
    if leading[0x80..].contains(&true) {
        leading[0x80..0xC0].fill(true);
    }
    (GAIN * density(&bytes) < density(first) && density(&leading) < MOST_LEADING).then(|| {
        rt::Required {
            bytes: rt::ByteSet::of(&bytes),
            leading: rt::ByteSet::of(&leading),
        }
    })
}

/// The threads that `symbols` lead to, unless something matches in one of them.
fn reach(scanner: &Scanner, symbols: &[u32]) -> Option<Vec<u32>> {
    let threads = &scanner.matchers.threads;
    // How many of the symbols lie below each symbol.
    let mut below = [0; 1025];
    symbols.iter().for_each(|&it| below[it as usize + 1] = 1);
    for symbol in 1..below.len() {
        below[symbol] += below[symbol - 1];
    }
    let (mut reached, mut is_reached, mut next) = (vec![0], vec![false; threads.len()], 0);
    while next < reached.len() {
        for edge in threads.row(reached[next]) {
            let is_read = next == 0 || below[edge.last as usize + 1] > below[edge.first as usize];
            if is_read && !std::mem::replace(&mut is_reached[edge.target as usize], true) {
                scanner
                    .matchers
                    .winners_at(edge.target)
                    .is_empty()
                    .then_some(())?;
                reached.push(edge.target);
            }
        }
        next += 1;
    }
    Some(reached.split_off(1))
}
