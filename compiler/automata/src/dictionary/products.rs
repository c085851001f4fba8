//! Sets with too many keys to list, which come as products of two lists.
//!
//! One automaton holds all the lists, each under a number. The subset construction then runs it as
//! "a first part, and then a second", and merges each state with its equal as it is finished.

use fst_base::collections::{Interner, Strings};
use fst_base::diagnostic::Diagnostic;
use fst_base::entries::Entries;
use fst_base::sort::{pair, sort_pairs, unpair};

use super::{Automaton, Case, Dictionary, first_of_each, group_equal};
use crate::StateId;

/// Ranks have 32 bits.
const MOST_KEYS: u64 = 1 << 31;
/// The members of all subsets, at eight bytes each.
const MOST_MEMBERS: usize = 1 << 26;
/// A member of a subset is the number of a product above a state, with a byte to spare for a label.
/// This number says that the first part is over.
const IN_SECOND: u32 = (1 << 24) - 1;
/// Enough keys to estimate their lengths and their alphabet.
const SAMPLE: u32 = 4096;

pub fn set(entries: &Entries) -> Result<Dictionary, Diagnostic> {
    let (automaton, keys) = build(entries)?;
    Ok(Dictionary {
        keys,
        spellings: None,
        case: Case::Exact,
        key_type: None,
        automaton,
        values: None,
    })
}

/// The minimal automaton of the entries, and a sample of its keys in order. The sample has a
/// longest key, and one that is not UTF-8 if there is any.
fn build(entries: &Entries) -> Result<(Automaton, Strings), Diagnostic> {
    let (mut lists, mut empty) = (Vec::new(), Strings::default());
    empty.push(b"");
    if !entries.keys.is_empty() {
        lists.push([&empty, &entries.keys]);
    }
    for product in &entries.products {
        lists.push([&product.firsts, &product.seconds]);
    }
    let (mut numbered, mut count, mut longest) = (Strings::default(), 0, Vec::new());
    for (number, [firsts, seconds]) in lists.iter().enumerate() {
        count += firsts.len() as u64 * seconds.len() as u64;
        let mut key = add_list(firsts, 2 * number, &mut numbered).to_vec();
        key.extend_from_slice(add_list(seconds, 2 * number + 1, &mut numbered));
        if key.len() > longest.len() {
            longest = key;
        }
    }
    if count > MOST_KEYS || lists.len() >= IN_SECOND as usize {
        let message = format!("this set has {count} entries, and the limit is {MOST_KEYS}");
        return Err(Diagnostic::past_limit(message));
    }
    let parts = Automaton::minimal(&first_of_each(&numbered, &group_equal(&numbered)));
    let automaton = Subsets::new(&parts, lists.len()).minimal()?;
    let (count, mut sample) = (automaton.key_count(StateId::START), Strings::default());
    sample.push(&longest);
    if let Some(key) = entries.keys.iter().find(|key| str::from_utf8(key).is_err()) {
        sample.push(key);
    }
    for index in 0..=SAMPLE as u64 {
        sample.push(&key_at(
            &automaton,
            (index * (count - 1) as u64 / SAMPLE as u64) as u32,
        ));
    }
    Ok((automaton, first_of_each(&sample, &group_equal(&sample))))
}

/// Adds each text behind `number`, and returns the longest.
fn add_list<'a>(texts: &'a Strings, number: usize, numbered: &mut Strings) -> &'a [u8] {
    let (mut key, mut longest) = ((number as u32).to_be_bytes().to_vec(), &[][..]);
    for index in 0..texts.len() {
        let text = texts.get(index);
        key.truncate(4);
        key.extend_from_slice(text);
        numbered.push(&key);
        if text.len() > longest.len() {
            longest = text;
        }
    }
    longest
}

fn key_at(automaton: &Automaton, mut rank: u32) -> Vec<u8> {
    let (mut key, mut state) = (Vec::new(), StateId::START);
    while let Some(arc) = automaton.arcs(state).iter().rfind(|arc| arc.rank <= rank) {
        key.push(arc.label as u8);
        (state, rank) = (arc.target, rank - arc.rank);
    }
    key
}

struct Subsets<'a> {
    parts: &'a Automaton,
    /// The state at which each list starts, by its number.
    starts: Vec<u32>,
    seen: Interner<u64>,
    members: usize,
}

impl<'a> Subsets<'a> {
    fn new(parts: &'a Automaton, products: usize) -> Self {
        let mut starts = Vec::new();
        for number in 0..2 * products as u32 {
            let mut state = StateId::START;
            for byte in number.to_be_bytes() {
                let arc = parts.find_arc(state, byte.into());
                state = parts.all_arcs()[arc.expect("no list of a product is empty")].target;
            }
            starts.push(state.0);
        }
        Self {
            parts,
            starts,
            seen: Interner::default(),
            members: 0,
        }
    }

    /// Goes depth first, with a stack of signatures whose later targets are still subsets.
    fn minimal(mut self) -> Result<Automaton, Diagnostic> {
        let mut start = Vec::new();
        for product in 0..self.starts.len() / 2 {
            start.push(pair(product as u32, self.starts[2 * product]));
        }
        let start = self.number(&mut start);
        let mut stack = vec![(start, self.signature(start), 1)];
        let (mut finished, mut closed) = (Vec::new(), Interner::<u64>::default());
        while let Some((subset, signature, done)) = stack.last_mut() {
            finished.resize(self.seen.len(), u32::MAX);
            if *done == signature.len() {
                finished[*subset as usize] = closed.intern(signature);
                stack.pop();
                continue;
            }
            let (label, target) = unpair(signature[*done]);
            if finished[target as usize] != u32::MAX {
                signature[*done] = pair(label, finished[target as usize]);
                *done += 1;
            } else if self.members <= MOST_MEMBERS {
                stack.push((target, self.signature(target), 1));
            } else {
                let message = format!("joining its lists takes over {MOST_MEMBERS} states");
                return Err(Diagnostic::past_limit(message));
            }
        }
        Ok(Automaton::from_signatures(&closed.into_sequences()))
    }

    /// 1 or 0 for acceptance, and then each label above the subset that it leads to.
    fn signature(&mut self, subset: u32) -> Vec<u64> {
        let (mut signature, mut steps) = (vec![0], Vec::new());
        for &member in self.seen.get(subset) {
            let (product, state) = unpair(member);
            signature[0] |=
                (product == IN_SECOND && self.parts.is_accepting(StateId(state))) as u64;
            for arc in self.parts.arcs(StateId(state)) {
                steps.push(pair(arc.label << 24 | product, arc.target.0));
            }
        }
        sort_pairs(&mut steps);
        let (steps, mut members) = (steps.as_slice(), Vec::new());
        for at in 0..steps.len() {
            let label = steps[at] >> 56;
            members.push(steps[at] << 8 >> 8);
            if at + 1 == steps.len() || steps[at + 1] >> 56 != label {
                signature.push(pair(label as u32, self.number(&mut members)));
                members.clear();
            }
        }
        signature
    }

    /// The number of a subset, in which each first part that may end here also starts its second.
    fn number(&mut self, members: &mut Vec<u64>) -> u32 {
        for at in 0..members.len() {
            let (product, state) = unpair(members[at]);
            if product != IN_SECOND && self.parts.is_accepting(StateId(state)) {
                members.push(pair(IN_SECOND, self.starts[2 * product as usize + 1]));
            }
        }
        sort_pairs(members);
        let known = self.seen.len();
        let number = self.seen.intern(members);
        self.members += (self.seen.len() - known) * members.len();
        number
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use fst_base::entries::Product;

    use super::*;

    #[test]
    fn products_give_the_automaton_of_their_listed_keys() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let mut list = |fewest| -> Strings {
                let count = random.usize(fewest..5);
                let text = |_| Vec::from_iter((0..random.usize(..4)).map(|_| random.u8(253..)));
                (0..count).map(text).collect()
            };
            let mut entries = Entries::default();
            entries.keys = list(0);
            let mut keys = BTreeSet::from_iter(entries.keys.iter().map(Vec::from));
            for _ in 0..3 {
                let (firsts, seconds) = (list(1), list(1));
                for first in firsts.iter() {
                    keys.extend(seconds.iter().map(|second| [first, second].concat()));
                }
                entries.products.push(Product { firsts, seconds });
            }
            let keys = Strings::from_iter(keys);
            assert_eq!(build(&entries).unwrap(), (Automaton::minimal(&keys), keys));
        }
    }
}
