//! The minimal automaton of a list of keys.

mod automaton;
#[cfg(test)]
mod tests;
mod values;

use fst_base::collections::{Sequences, Strings};
use fst_base::diagnostic::{Diagnostic, quoted};
use fst_base::entries::{Entries, ValueType};
use fst_base::options::Options;
use fst_runtime::__private::dictionary::Folded;

pub use automaton::{Arc, Automaton};
pub use values::Values;

/// The most entries, and the most bytes of keys or of values. Folding lengthens a key by at most
/// half, so every count and offset fits 32 bits.
const MOST_BYTES: usize = 1 << 28;

/// A set or a map, before it has a layout.
#[derive(Clone, Debug)]
pub struct Dictionary {
    /// Distinct and in byte order; folded under `ignore_case`. A key's index is its *rank*.
    pub keys: Strings,
    /// The keys as the user wrote them, by rank, if folding changed any.
    pub spellings: Option<Strings>,
    pub ignore_case: bool,
    /// Accepts `keys`. Values play no part in it: they are found by rank.
    pub automaton: Automaton,
    /// `None` for a set.
    pub values: Option<Values>,
}

impl Dictionary {
    /// Builds a map if there is a `value_type`, and otherwise a set.
    pub fn build(
        entries: &Entries,
        value_type: Option<&ValueType>,
        options: &Options,
    ) -> Result<Self, Diagnostic> {
        check_size(entries)?;
        let folded = options.ignore_case.then(|| fold_all(&entries.keys));
        let folded = folded.filter(|folded| *folded != entries.keys);
        let unsorted = folded.as_ref().unwrap_or(&entries.keys);
        let groups = group_equal(unsorted);
        let spellings = match folded {
            Some(_) => {
                check_collisions(entries, &groups)?;
                Some(first_of_each(&entries.keys, &groups))
            }
            None => None,
        };
        let keys = first_of_each(unsorted, &groups);
        Ok(Self {
            automaton: Automaton::minimal(&keys),
            keys,
            spellings,
            ignore_case: options.ignore_case,
            values: value_type.map(|ty| Values::gather(entries, ty, &groups)),
        })
    }

    /// Whether every key is UTF-8.
    pub fn is_utf8(&self) -> bool {
        let starts_well = |key: &[u8]| key.is_empty() || key[0] & 0xC0 != 0x80;
        str::from_utf8(self.keys.concatenated()).is_ok() && self.keys.iter().all(starts_well)
    }
}

/// `key` under Unicode simple case folding.
pub fn folded(key: &[u8]) -> Vec<u8> {
    if key.is_ascii() {
        key.to_ascii_lowercase()
    } else {
        Folded::new(key, true).collect()
    }
}

fn fold_all(keys: &Strings) -> Strings {
    keys.iter().map(folded).collect()
}

fn check_size(entries: &Entries) -> Result<(), Diagnostic> {
    let sizes = [
        (entries.keys.len(), "entries"),
        (entries.keys.concatenated().len(), "bytes of keys"),
        (entries.values.concatenated().len(), "bytes of values"),
    ];
    match sizes.into_iter().find(|&(size, _)| size > MOST_BYTES) {
        Some((size, what)) => Err(Diagnostic::past_limit(format!(
            "this dictionary has {size} {what}, and the limit is {MOST_BYTES}"
        ))),
        None => Ok(()),
    }
}

/// For each distinct key in byte order, the indices at which it stands, in ascending order.
fn group_equal(keys: &Strings) -> Sequences<u32> {
    let mut sorted: Vec<(&[u8], u32)> = keys.iter().zip(0..).collect();
    sorted.sort_by(|a, b| a.0.cmp(b.0));
    let sorted = sorted.as_slice();
    let (mut groups, mut group) = (Sequences::default(), Vec::new());
    for at in 0..sorted.len() {
        group.push(sorted[at].1);
        if at + 1 == sorted.len() || sorted[at].0 != sorted[at + 1].0 {
            groups.push(&group);
            group.clear();
        }
    }
    groups
}

fn first_of_each(keys: &Strings, groups: &Sequences<u32>) -> Strings {
    groups
        .iter()
        .map(|group| keys.get(group[0] as usize))
        .collect()
}

/// Refuses keys that differ as written but not once folded.
fn check_collisions(entries: &Entries, groups: &Sequences<u32>) -> Result<(), Diagnostic> {
    let key = |entry: u32| entries.keys.get(entry as usize);
    let collisions: Vec<(u32, u32)> = groups
        .iter()
        .filter_map(|group| {
            let later = group[1..]
                .iter()
                .find(|&&entry| key(entry) != key(group[0]))?;
            Some((*later, group[0]))
        })
        .collect();
    let Some(&(later, earlier)) = collisions.iter().min() else {
        return Ok(());
    };
    let (first, second) = (quoted(key(earlier)), quoted(key(later)));
    let error = Diagnostic::new(format!(
        "{first} and {second} are the same key under `ignore_case`"
    ))
    .label(&entries.span(later as usize), format!("{second} is here"))
    .label(&entries.span(earlier as usize), format!("{first} is here"))
    .help("keep one spelling, or remove `ignore_case`");
    Err(match collisions.len() {
        1 => error,
        count => error.note(format!("{count} keys have more than one spelling")),
    })
}
