//! The minimal automaton of a list of keys.

mod automaton;
mod products;
#[cfg(test)]
mod tests;
mod values;

use fst_base::collections::{Sequences, Strings};
use fst_base::diagnostic::{Diagnostic, quoted};
use fst_base::entries::{Entries, ValueType};
use fst_base::key_type::KeyType;
use fst_base::options::Options;
use fst_base::sort::Arrange;
pub use fst_runtime::__private::dictionary::Case;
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
    /// Of a set that came as products this is only a sample, with a longest key: see `is_listed`.
    pub keys: Strings,
    /// The keys as the user first wrote them, by rank, if folding changed any.
    pub spellings: Option<Strings>,
    pub case: Case,
    /// `keys` are in its stored form.
    pub key_type: Option<KeyType>,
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
        let case = case_of(options);
        if value_type.is_some()
            || case != Case::Exact
            || options.unique
            || options.key_type.is_some()
        {
            entries.refuse_products()?;
        } else if !entries.products.is_empty() {
            return products::set(entries);
        }
        let changed = match options.key_type {
            Some(_) if case != Case::Exact || value_type.is_none() => {
                return Err(Diagnostic::new(match value_type {
                    Some(_) => "`ignore_case` needs keys that are text",
                    None => "`key_type` is for maps, and this is a set",
                }));
            }
            Some(ty) => Some(encode_all(entries, ty)?),
            None if case == Case::Exact => None,
            None => Some(fold_all(&entries.keys, case)).filter(|folded| *folded != entries.keys),
        };
        let unsorted = changed.as_ref().unwrap_or(&entries.keys);
        let groups = group_equal(unsorted);
        if options.unique {
            refuse_repeats(entries, &groups)?;
        }
        let spellings = (case != Case::Exact && changed.is_some())
            .then(|| first_of_each(&entries.keys, &groups));
        let keys = first_of_each(unsorted, &groups);
        Ok(Self {
            automaton: Automaton::minimal(&keys),
            keys,
            spellings,
            case,
            key_type: options.key_type,
            values: value_type.map(|ty| Values::gather(entries, ty, &groups)),
        })
    }

    pub fn key_count(&self) -> usize {
        self.automaton.key_count(crate::StateId::START) as usize
    }

    /// Whether `keys` holds them all.
    pub fn is_listed(&self) -> bool {
        self.keys.len() == self.key_count()
    }

    /// Whether every key is UTF-8.
    pub fn is_utf8(&self) -> bool {
        let starts_well = |key: &[u8]| key.is_empty() || key[0] & 0xC0 != 0x80;
        str::from_utf8(self.keys.concatenated()).is_ok() && self.keys.iter().all(starts_well)
    }
}

/// Refuses, for a static of another kind, the options that only a set or a map honours.
pub fn refuse_options(options: &Options) -> Result<(), Diagnostic> {
    if options.ascii_case {
        Err(Diagnostic::new("`ignore_case = \"ascii\"` is only for a `Set` or a `Map`").help(
            "use plain `ignore_case`, or fold one pattern's ASCII with `regex(\"(?i-u)pattern\")`",
        ))
    } else if options.key_type.is_some() {
        Err(Diagnostic::new("`key_type` is only for a `Map`"))
    } else {
        Ok(())
    }
}

fn case_of(options: &Options) -> Case {
    match (options.ignore_case, options.ascii_case) {
        (false, _) => Case::Exact,
        (true, true) => Case::Ascii,
        (true, false) => Case::Unicode,
    }
}

/// `key` without the differences of case that `case` ignores.
pub fn folded(key: &[u8], case: Case) -> Vec<u8> {
    if case != Case::Exact && key.is_ascii() {
        key.to_ascii_lowercase()
    } else {
        Folded::new(key, case).collect()
    }
}

fn fold_all(keys: &Strings, case: Case) -> Strings {
    keys.iter().map(|key| folded(key, case)).collect()
}

fn encode_all(entries: &Entries, ty: KeyType) -> Result<Strings, Diagnostic> {
    let mut encoded = Strings::default();
    for index in 0..entries.keys.len() {
        let key = ty.encode(entries.keys.get(index));
        encoded.push(&key.map_err(|error| error.at(&entries.span(index)))?);
    }
    Ok(encoded)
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
    sorted.arrange_by(|a, b| a.0.cmp(b.0));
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

/// Reports the first entry whose key an earlier one has.
fn refuse_repeats(entries: &Entries, groups: &Sequences<u32>) -> Result<(), Diagnostic> {
    let (mut earlier, mut later, mut count) = (0, usize::MAX, 0);
    for rank in 0..groups.len() {
        if let &[first, second, ..] = groups.get(rank) {
            count += 1;
            if (second as usize) < later {
                (earlier, later) = (first as usize, second as usize);
            }
        }
    }
    if count == 0 {
        return Ok(());
    }
    let (first, second) = (
        quoted(entries.keys.get(earlier)),
        quoted(entries.keys.get(later)),
    );
    let message = match first == second {
        true => format!("the key {first} is repeated"),
        false => format!("{first} and {second} are the same key"),
    };
    let error = Diagnostic::new(message)
        .label(&entries.span(later), format!("{second} is here"))
        .label(&entries.span(earlier), format!("{first} is here"))
        .help("keep one, or remove `unique` to merge them");
    Err(match count {
        1 => error,
        _ => error.note(format!("{count} keys are repeated")),
    })
}
