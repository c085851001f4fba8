//! Every query against a `BTreeMap`, for each list and way in the build script.

use std::collections::BTreeMap;
use std::ops::{Bound, RangeBounds};

use fastrand::Rng;

use crate::lists::{self, LONG_KEY_BYTES};
use crate::subjects::{Entry, Subject};

include!(concat!(env!("OUT_DIR"), "/ways.rs"));

const SMALL_STACK: usize = 64 << 10;
/// How many queries also go through the checks that scan the whole reference.
const SCANS: usize = 25;

/// By folded key: the key as written, and its values.
struct Reference {
    map: BTreeMap<Vec<u8>, (Vec<u8>, Vec<&'static str>)>,
    fold: fn(&[u8]) -> Vec<u8>,
}

fn check(list: &'static str, set: &'static dyn Subject, map: &'static dyn Subject) {
    let both = move || {
        Reference::new(list, false).check(set);
        Reference::new(list, true).check(map);
    };
    let thread = std::thread::Builder::new().stack_size(SMALL_STACK);
    thread.spawn(both).unwrap().join().unwrap();
}

impl Reference {
    fn new(list: &str, has_values: bool) -> Self {
        let fold = if list == "cased" {
            lists::folded
        } else {
            <[u8]>::to_vec
        };
        let mut map = BTreeMap::<_, (_, Vec<&str>)>::new();
        for (key, value) in lists::entries(list) {
            let value = if has_values { &*value.leak() } else { "" };
            let (_, values) = map.entry(fold(&key)).or_insert((key, Vec::new()));
            if !values.contains(&value) {
                values.push(value);
            }
        }
        Self { map, fold }
    }

    fn check(&self, subject: &dyn Subject) {
        assert_eq!(subject.len(), self.map.len());
        assert_eq!(
            subject.range((Bound::Unbounded, Bound::Unbounded)),
            self.matching(|_| true)
        );
        for (index, (key, values)) in self.map.values().enumerate() {
            assert_eq!(subject.values(key), *values);
            assert_eq!(subject.index_of(key), Some(index));
            assert_eq!(subject.key_at(index), Some((key.clone(), values[0])));
        }
        assert_eq!(subject.key_at(self.map.len()), None);
        assert_eq!(subject.key_at(usize::MAX), None);

        let mut random = Rng::with_seed(2);
        let queries = self.queries(&mut random);
        for query in &queries {
            self.check_exact(subject, query);
        }
        for pair in queries.windows(2).take(SCANS) {
            self.check_ordered(subject, &pair[0], &pair[1], &mut random);
            self.check_fuzzy(subject, &pair[0], random.usize(..6));
        }
    }

    /// Keys with a few changes each, not all of which leave them UTF-8.
    fn queries(&self, random: &mut Rng) -> Vec<Vec<u8>> {
        let mut keys = Vec::from_iter(self.map.values().map(|(key, _)| key.as_slice()));
        let count = if keys.iter().any(|key| key.len() == LONG_KEY_BYTES) {
            4
        } else {
            400
        };
        keys.extend([b"".as_slice(), b"\0", b"a"]);
        let query = |_| {
            let mut query = keys[random.usize(..keys.len())].to_vec();
            for _ in 0..random.usize(..3) {
                let (at, other) = (
                    random.usize(..=query.len()),
                    keys[random.usize(..keys.len())],
                );
                match random.u8(..6) {
                    0 => query.truncate(at),
                    1 => query.extend(other),
                    2 => query.insert(at, [0, b'a', 0x80, 0xE3, 0xFF][random.usize(..5)]),
                    3 if at < query.len() => query[at] ^= 1 << random.u8(..8),
                    4 if at < query.len() => drop(query.remove(at)),
                    _ => query = String::from_utf8_lossy(&query).to_uppercase().into(),
                }
            }
            query
        };
        (0..count).map(query).collect()
    }

    fn matching(&self, wanted: impl Fn(&[u8]) -> bool) -> Vec<Entry> {
        let found = self.map.iter().filter(|(folded, _)| wanted(folded));
        let entries =
            found.flat_map(|(_, (key, values))| values.iter().map(|&value| (key.clone(), value)));
        entries.collect()
    }

    fn values(&self, key: &[u8]) -> &[&'static str] {
        self.map
            .get(&(self.fold)(key))
            .map_or(&[], |(_, values)| values)
    }

    fn check_exact(&self, subject: &dyn Subject, query: &[u8]) {
        let values = self.values(query);
        assert_eq!(subject.values(query), values, "{query:?}");
        assert_eq!(subject.contains(query), !values.is_empty(), "{query:?}");
        assert_eq!(
            subject.index_of(query).is_some(),
            !values.is_empty(),
            "{query:?}"
        );

        let (mut prefixes, mut longest) = (Vec::new(), None);
        let is_worth_trying = |len: &usize| *len < 1000 || len.is_multiple_of(LONG_KEY_BYTES / 2);
        for prefix in (0..=query.len())
            .filter(is_worth_trying)
            .map(|len| &query[..len])
        {
            let first = prefixes.len();
            prefixes.extend(
                self.values(prefix)
                    .iter()
                    .map(|&value| (prefix.to_vec(), value)),
            );
            longest = prefixes.get(first).cloned().or(longest);
        }
        assert_eq!(subject.prefixes(query), prefixes, "{query:?}");
        assert_eq!(subject.longest_prefix(query), longest, "{query:?}");
    }

    fn check_ordered(&self, subject: &dyn Subject, start: &[u8], end: &[u8], random: &mut Rng) {
        let mut bound =
            |key| [Bound::Included(key), Bound::Excluded(key), Bound::Unbounded][random.usize(..3)];
        let range = (bound(start), bound(end));
        let folded = (range.0.map(self.fold), range.1.map(self.fold));
        assert_eq!(
            subject.range(range),
            self.matching(|key| folded.contains(&key.to_vec())),
            "{range:?}"
        );

        let prefix = &start[..random.usize(..=start.len())];
        let folded = (self.fold)(prefix);
        assert_eq!(
            subject.starting_with(prefix),
            self.matching(|key| key.starts_with(&folded)),
            "{prefix:?}"
        );
    }

    fn check_fuzzy(&self, subject: &dyn Subject, query: &[u8], distance: usize) {
        if query.len() > 1000 {
            return;
        }
        let wanted = letters(&(self.fold)(query));
        let is_near = |key: &[u8]| {
            let key = letters(key);
            key.len().abs_diff(wanted.len()) <= distance
                && strsim::generic_levenshtein(&key, &wanted) <= distance
        };
        assert_eq!(
            subject.fuzzy(query, distance),
            self.matching(is_near),
            "{query:?} within {distance}"
        );
    }
}

/// Characters, and the bytes that are part of none.
fn letters(text: &[u8]) -> Vec<Result<char, u8>> {
    let mut letters = Vec::new();
    for chunk in text.utf8_chunks() {
        letters.extend(chunk.valid().chars().map(Ok));
        letters.extend(chunk.invalid().iter().copied().map(Err));
    }
    letters
}

#[test]
fn fuzzy_follows_a_very_long_key() {
    let mut key = LONG_AUTO_SET.key_at(1).unwrap();
    key.replace_range(70_000..70_001, "é");
    assert_eq!(
        [0, 1].map(|distance| LONG_AUTO_SET.fuzzy(&key, distance).count()),
        [0, 1]
    );
}

#[test]
fn any_distance_is_allowed() {
    assert!(
        UNICODE_AUTO_SET
            .fuzzy("語", usize::MAX)
            .eq(UNICODE_AUTO_SET.iter())
    );
}

#[test]
fn auto_puts_predictable_states_in_code_and_the_rest_in_a_table() {
    let source = include_str!(concat!(env!("OUT_DIR"), "/PREFIXED_AUTO_SET.rs"));
    assert!(source.contains("fn state_0(") && source.contains("fn table("));
}
