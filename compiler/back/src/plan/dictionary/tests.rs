//! Tables of random dictionaries, run in memory by the runtime's own code.

use std::collections::BTreeSet;

use fastrand::Rng;
use fst_base::entries::{Entries, Origin, ValueType};
use fst_base::options::{Experiments, StateOrder};

use super::*;
use crate::profile::dictionary::traffic;

fn planned(keys: &[String], is_map: bool, options: &Options) -> Result<Plan, Diagnostic> {
    let values = keys.iter().filter(|_| is_map).collect();
    let entries = Entries::new(keys.iter().collect(), values, Origin::Items);
    let dictionary = Dictionary::build(&entries, is_map.then_some(&ValueType::Text), options)?;
    let traffic = traffic(&dictionary, None);
    plan(dictionary, &traffic, options)
}

fn words(random: &mut Rng, count: usize, letters: &[char], longest: usize) -> Vec<String> {
    let word = |_| {
        let len = random.usize(..=longest);
        (0..len)
            .map(|_| letters[random.usize(..letters.len())])
            .collect()
    };
    (0..count).map(word).collect()
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

fn random_options(random: &mut Rng) -> Options {
    use {Alphabet::*, StateFormat::*};
    Options {
        optimize: pick(
            random,
            &[Optimize::Speed, Optimize::Balanced, Optimize::Size],
        ),
        state_format: pick(
            random,
            &[Auto, Auto, Auto, Auto, List, Binary, Hash, Direct],
        ),
        ignore_case: random.u8(..4) == 0,
        experiments: Experiments {
            layout: pick(
                random,
                &[Layout::Cheapest, Layout::DoubleArray, Layout::States],
            ),
            alphabet: pick(random, &[Cheapest, Bytes, Classes, Characters]),
            order: pick(
                random,
                &[
                    StateOrder::Traffic,
                    StateOrder::Alphabetical,
                    StateOrder::Shuffled,
                ],
            ),
            search: pick(
                random,
                &[
                    SearchMethod::Optimal,
                    SearchMethod::Optimal,
                    SearchMethod::Linear,
                ],
            ),
            ..Experiments::default()
        },
        strategy: Strategy::Table,
        ..Options::default()
    }
}

#[test]
fn every_table_holds_exactly_its_keys() {
    let mut random = Rng::with_seed(1);
    let alphabets = [
        Vec::from_iter("ab".chars()),
        Vec::from_iter('a'..='z'),
        Vec::from_iter("\0aéжあ語😀\u{10FFFF}".chars()),
        Vec::from_iter(('一'..).step_by(11).take(400)),
    ];
    for round in 0..240 {
        let (letters, options) = (&alphabets[round % 4], random_options(&mut random));
        let (count, longest) = pick(&mut random, &[(0, 3), (1, 3), (4, 40), (40, 2), (150, 5)]);
        let (keys, is_map) = (words(&mut random, count, letters, longest), random.bool());
        let plan = planned(&keys, is_map, &options).unwrap();
        let set: BTreeSet<&[u8]> = keys.iter().map(String::as_bytes).collect();
        for word in keys.iter().chain(&words(&mut random, 40, letters, longest)) {
            let mut damaged = word.clone().into_bytes();
            damaged.insert(
                random.usize(..=word.len()),
                pick(&mut random, &[0, b'?', 0x80, 0xE4]),
            );
            for query in [
                word.as_bytes(),
                &word.as_bytes()[..word.len() / 2],
                &damaged,
            ] {
                let asked = if options.ignore_case {
                    query.to_ascii_uppercase()
                } else {
                    query.into()
                };
                let expected = set
                    .contains(query)
                    .then(|| Vec::from_iter(is_map.then_some(query)));
                assert_eq!(
                    plan.look_up(&asked).map(Vec::from_iter),
                    expected,
                    "round {round}"
                );
            }
        }
    }
}

#[test]
fn the_hash_tells_all_lengths_and_bytes_apart() {
    let mut random = Rng::with_seed(2);
    for round in 0..60 {
        let (count, longest) = pick(
            &mut random,
            &[
                (0, 0),
                (2, 20),
                (30, 4),
                (9, 8),
                (400, 8),
                (60, 18),
                (300, 200),
            ],
        );
        let letters = pick(&mut random, &[&['a'][..], &['\0'], &['\0', 'a', 'b']]);
        let words = words(&mut random, 2 * count + 1, letters, longest);
        let sorted = Vec::from_iter(BTreeSet::from_iter(&words[..count]));
        let hash = KeyHash::new(&sorted.iter().collect(), Optimize::Balanced);
        for word in &words {
            let at = random
                .usize(..=word.len())
                .min(word.len().saturating_sub(1));
            let changed = [&word[..at], "c", word.get(at + 1..).unwrap_or("")].concat();
            let stretched = [
                &word[..word.len().min(4)],
                "c",
                &word[word.len().saturating_sub(4)..],
            ]
            .concat();
            for query in [word, &changed, &stretched] {
                let rank = hash
                    .view()
                    .find(query.as_bytes())
                    .map(|slot| hash.ranks[slot as usize] as usize);
                assert_eq!(rank, sorted.binary_search(&query).ok(), "round {round}");
            }
        }
    }
}

#[test]
fn a_forced_format_reaches_the_wide_states() {
    let keys = Vec::from_iter(('一'..).take(500).map(String::from));
    for (state_format, format) in [
        (StateFormat::List, formats::Format::List),
        (StateFormat::Binary, formats::Format::Binary),
        (StateFormat::Hash, formats::Format::Hash),
        (StateFormat::Direct, formats::Format::Direct),
    ] {
        let plan = planned(
            &keys,
            false,
            &Options {
                state_format,
                ..Options::default()
            },
        )
        .unwrap();
        assert!(plan.characters.is_some());
        assert!(
            matches!(plan.table.layout, table::Layout::States(states) if states.formats[0] == format)
        );
    }
}

#[test]
fn code_refuses_a_large_dictionary_and_names_its_limit() {
    let keys = words(
        &mut Rng::with_seed(3),
        30_000,
        &Vec::from_iter('a'..='z'),
        8,
    );
    let options = Options {
        strategy: Strategy::Code,
        ..Options::default()
    };
    let error = format!("{:?}", planned(&keys, false, &options).unwrap_err());
    assert!(error.contains("limited to 5000 states"), "{error}");
}

#[test]
fn a_batch_agrees_with_single_walks() {
    use fst_runtime::__private::dictionary::{BATCH, Batch, DoubleArray, MISSING, Walker};

    let mut random = Rng::with_seed(4);
    for alphabet in [Alphabet::Bytes, Alphabet::Classes] {
        // These take units of different widths, and have keys longer than the lockstep goes.
        for (count, longest) in [(3, 3), (40, 5), (200, 80)] {
            let all = words(&mut random, BATCH, &['a', 'b', '\0'], longest);
            let mut options = Options::default();
            options.experiments.layout = Layout::DoubleArray;
            options.experiments.alphabet = alphabet;
            let plan = planned(&all[..count], true, &options).unwrap();
            let table::Layout::DoubleArray(array) = &plan.table.layout else {
                panic!("the layout was forced");
            };
            let narrow = array.view(&plan.table.alphabet);
            // Only millions of states need five bytes, so these units are padded to that.
            let (padding, width) = (DoubleArray::padding(narrow.unit_bytes), narrow.unit_bytes);
            let mut units = vec![0; DoubleArray::padding(5) as usize];
            for unit in array.units[padding as usize..].chunks(width as usize) {
                units.extend(unit.iter().chain(&[0; 5]).take(5));
            }
            let wide = DoubleArray {
                units: &units,
                unit_bytes: 5,
                start: narrow.start >> (8 * padding) << (8 * DoubleArray::padding(5)),
                ..narrow
            };
            for len in [0, 1, 7, 8, 9, 100, BATCH] {
                let keys = std::array::from_fn(|_| all[random.usize(..BATCH)].as_bytes());
                let expected = keys.map(|key| narrow.find(key).unwrap_or(MISSING));
                for walker in [narrow, wide] {
                    let mut ranks = [0; BATCH];
                    walker.find_each(&Batch { keys, len }, &mut ranks);
                    assert_eq!(ranks[..len], expected[..len]);
                }
            }
        }
    }
}
