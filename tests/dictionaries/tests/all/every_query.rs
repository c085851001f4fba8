//! Every query against a `BTreeMap`, for each list and way in the build script.

use std::collections::BTreeMap;
use std::ops::{Bound, RangeBounds};

use fastrand::Rng;

use crate::lists::{self, LONG_KEY_BYTES};
use crate::subjects::{Entries, Entry, Subject};

include!(concat!(env!("OUT_DIR"), "/ways.rs"));

const SMALL_STACK: usize = 64 << 10;
/// How many queries also go through the checks that scan the whole reference.
const SCANS: usize = 25;

/// By folded key: the key as written, and its values.
struct Reference {
    map: BTreeMap<Vec<u8>, (Vec<u8>, Vec<&'static str>)>,
    fold: fn(&[u8]) -> Vec<u8>,
}

fn check(list: &str, sets: [&dyn Subject; 2], maps: [&dyn Subject; 2]) {
    let all = || {
        for (subjects, has_values) in [(sets, false), (maps, true)] {
            Reference::new(list, has_values).check(subjects);
        }
    };
    let thread = std::thread::Builder::new().stack_size(SMALL_STACK);
    std::thread::scope(|scope| thread.spawn_scoped(scope, all).unwrap().join().unwrap());
}

/// Takes the entries from both ends in a random order, and puts them back in theirs.
fn from_both_ends(mut entries: Entries, random: &mut Rng) -> Vec<Entry> {
    let (mut front, mut back, backwards) = (Vec::new(), Vec::new(), random.u8(..=2));
    loop {
        let (end, entry) = match random.u8(..2) < backwards {
            true => (&mut back, entries.next_back()),
            false => (&mut front, entries.next()),
        };
        let Some(entry) = entry else { break };
        end.push(entry);
    }
    assert_eq!((entries.next(), entries.next_back()), (None, None));
    front.extend(back.into_iter().rev());
    front
}

impl Reference {
    fn new(list: &str, has_values: bool) -> Self {
        let fold = match list {
            "cased" => lists::folded,
            "cased_ascii" => <[u8]>::to_ascii_lowercase,
            _ => <[u8]>::to_vec,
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

    fn check(&self, subjects: [&dyn Subject; 2]) {
        let mut random = Rng::with_seed(2);
        let queries = self.queries(&mut random);
        for subject in subjects {
            self.check_keys(subject);
            for query in &queries {
                self.check_exact(subject, query);
            }
            let firsts = queries
                .iter()
                .map(|query| self.values(query).first().copied());
            assert_eq!(subject.first_of_each(&queries), Vec::from_iter(firsts));
        }
        for (pair, subject) in queries
            .windows(2)
            .zip(subjects.into_iter().cycle())
            .take(SCANS)
        {
            self.check_ordered(subject, &pair[0], &pair[1], &mut random);
            self.check_fuzzy(subject, &pair[0], random.usize(..6), &mut random);
        }
    }

    fn check_keys(&self, subject: &dyn Subject) {
        let all = self.matching(|_| true);
        assert_eq!(subject.len(), self.map.len());
        assert_eq!(
            Vec::from_iter(subject.range((Bound::Unbounded, Bound::Unbounded))),
            all
        );
        assert_eq!(
            subject.all_values(),
            Vec::from_iter(all.iter().map(|entry| entry.1))
        );
        for (index, (key, values)) in self.map.values().enumerate() {
            assert_eq!(subject.values(key), *values);
            assert_eq!(subject.index_of(key), Some(index));
            assert_eq!(subject.key_at(index), Some((key.clone(), values[0])));
        }
        assert_eq!(subject.key_at(self.map.len()), None);
        assert_eq!(subject.key_at(usize::MAX), None);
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
                match random.u8(..7) {
                    0 => query.truncate(at),
                    1 => query.extend(other),
                    2 => query.insert(at, [0, b'a', 0x80, 0xE3, 0xFF][random.usize(..5)]),
                    3 if at < query.len() => query[at] ^= 1 << random.u8(..8),
                    4 if at < query.len() => drop(query.remove(at)),
                    5 if at + 1 < query.len() => query.swap(at, at + 1),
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
            from_both_ends(subject.range(range), random),
            self.matching(|key| folded.contains(&key.to_vec())),
            "{range:?}"
        );

        let prefix = &start[..random.usize(..=start.len())];
        let folded = (self.fold)(prefix);
        assert_eq!(
            from_both_ends(subject.starting_with(prefix), random),
            self.matching(|key| key.starts_with(&folded)),
            "{prefix:?}"
        );
    }

    fn check_fuzzy(&self, subject: &dyn Subject, query: &[u8], distance: usize, random: &mut Rng) {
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
            from_both_ends(subject.fuzzy(query, distance), random),
            self.matching(is_near),
            "{query:?} within {distance}"
        );

        let (mut nearest, mut completions) = (Vec::new(), Vec::new());
        for (folded, (key, _)) in &self.map {
            // A longer text is beyond the distance whatever its letters, of four bytes at most.
            let mut key_letters =
                letters(&folded[..folded.len().min(4 * (wanted.len() + distance + 2))]);
            key_letters.truncate(wanted.len() + distance + 1);
            let by_prefix = edits_by_prefix(&key_letters, &wanted);
            nearest.push((key.clone(), by_prefix[key_letters.len()]));
            completions.push((key.clone(), by_prefix.into_iter().min().unwrap()));
        }
        for found in [&mut nearest, &mut completions] {
            found.retain(|&(_, edits)| edits <= distance);
            found.sort_by_key(|&(_, edits)| edits);
        }
        assert_eq!(
            subject.nearest(query, distance),
            nearest,
            "{query:?} within {distance}"
        );
        assert_eq!(
            subject.nearest_completions(query, distance),
            completions,
            "{query:?} within {distance}"
        );
    }
}

/// The edits between each prefix of `key` and `query`, where swapping two neighbours is one.
fn edits_by_prefix<T: PartialEq>(key: &[T], query: &[T]) -> Vec<usize> {
    let mut table = vec![Vec::from_iter(0..=query.len())];
    for i in 1..=key.len() {
        let mut row = vec![i];
        for j in 1..=query.len() {
            let replaced = table[i - 1][j - 1] + usize::from(key[i - 1] != query[j - 1]);
            row.push(replaced.min(table[i - 1][j] + 1).min(row[j - 1] + 1));
            if i > 1 && j > 1 && key[i - 1] == query[j - 2] && key[i - 2] == query[j - 1] {
                row[j] = row[j].min(table[i - 2][j - 2] + 1);
            }
        }
        table.push(row);
    }
    table.iter().map(|row| row[query.len()]).collect()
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
    let mut all = Vec::from_iter(UNICODE_AUTO_SET.iter().map(|key| {
        let edits = strsim::osa_distance(&key, "語あ");
        (key, edits)
    }));
    all.sort_by_key(|&(_, edits)| edits);
    assert!(UNICODE_AUTO_SET.nearest("語あ", usize::MAX).eq(all));
}

#[test]
fn auto_puts_predictable_states_in_code_and_the_rest_in_a_table() {
    let source = include_str!(concat!(env!("OUT_DIR"), "/PREFIXED_AUTO_SET.rs"));
    assert!(source.contains("fn state_0(") && source.contains("fn table("));
}
