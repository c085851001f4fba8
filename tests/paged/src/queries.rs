//! Sound files give the answers of a `BTreeMap`.

use fastrand::Rng;
use fst_build::{Map, Set};
use fst_runtime::paged::Error;

use crate::support::{FIXTURE, compare, fixture_entries, open, reference, written};

fn text(random: &mut Rng, alphabet: &[u8], longest: usize) -> Vec<u8> {
    let len = random.usize(..=longest);
    (0..len)
        .map(|_| alphabet[random.usize(..alphabet.len())])
        .collect()
}

#[test]
fn random_dictionaries_agree_with_a_btree_map() {
    let all_bytes: Vec<u8> = (0..=255).collect();
    let shapes: [(&[u8], usize); 4] = [
        (b"ab", 12),
        (b"abcde\0\xFF", 6),
        (&all_bytes, 2),
        (b"a", 300),
    ];
    for seed in 0..72 {
        let random = &mut Rng::with_seed(seed);
        let (alphabet, longest) = shapes[seed as usize % 4];
        let placement = ["hot_paths", "hot_paths", "depth_first", "alphabetical"];
        let placement = random.choice(placement).unwrap();
        let block_size = random.choice([64, 65, 100, 256, 1024, 65_536]).unwrap();
        let count = random
            .choice([3, 40, 120_000 / (longest + 100)])
            .unwrap()
            .min(12_000 / longest);
        let entries: Vec<_> = (0..count)
            .map(|_| {
                let value = "é".repeat(random.choice([0, 1, 2, 3, 30, 200]).unwrap());
                (text(random, alphabet, longest), value)
            })
            .collect();
        let mut queries: Vec<_> = (0..40)
            .map(|_| text(random, alphabet, longest + 1))
            .collect();
        queries.extend(entries.iter().take(40).map(|(key, _)| key.clone()));
        let corpus = queries[random.usize(..60).min(queries.len())..].join(&b'\n');

        let is_map = random.bool();
        let file = written(&corpus, |path, corpus| {
            macro_rules! write {
                ($builder:expr) => {
                    $builder
                        .profile(corpus)
                        .block_size(block_size)
                        .experiment("placement", placement)
                        .write_paged(path)
                };
            }
            match is_map {
                true => write!(Map::new("M").entries(entries.iter().cloned())),
                false => write!(Set::new("S").words(entries.iter().map(|(key, _)| key))),
            }
        });
        let (dictionary, reference) = (
            open(&file, block_size * random.usize(1..5)),
            reference(entries),
        );
        assert_eq!(dictionary.is_map(), is_map);
        queries.push(Vec::new());
        queries.sort();
        queries.dedup();
        for query in &queries {
            compare(&dictionary, &reference, query).unwrap();
        }
    }
}

#[test]
fn a_file_beyond_64_kib_has_all_its_keys() {
    let random = &mut Rng::with_seed(1);
    let keys: Vec<_> = (0..8000)
        .map(|_| text(random, b"abcdefghijklmnop", 14))
        .collect();
    let corpus = keys[..2000].join(&b' ');
    let file = written(&corpus, |path, corpus| {
        Set::new("S").words(&keys).profile(corpus).write_paged(path)
    });
    assert!(file.len() > 1 << 16);
    compare(
        &open(&file, 8192),
        &reference(keys.iter().map(|key| (key, ""))),
        b"",
    )
    .unwrap();
}

#[test]
fn the_smallest_sets_work() {
    let sets: [&[&[u8]]; 4] = [&[], &[b""], &[b"a"], &[b"\0", b"\xFF"]];
    for keys in sets {
        let file = written(b"a b", |path, corpus| {
            Set::new("S").words(keys).profile(corpus).write_paged(path)
        });
        let (dictionary, reference) = (
            open(&file, 1024),
            reference(keys.iter().map(|key| (key, ""))),
        );
        assert_eq!(dictionary.is_empty(), keys.is_empty());
        for text in [&b""[..], b"a", b"aa", b"\0", b"\xFF"] {
            compare(&dictionary, &reference, text).unwrap();
        }
        assert_eq!(dictionary.get("a"), Err(Error::NotAMap));
    }
}

#[test]
fn a_key_of_100_000_bytes_needs_no_stack() {
    let key = "ab".repeat(50_000);
    let job = move || {
        let file = written(b"", |path, _| Set::new("S").words([&key]).write_paged(path));
        let dictionary = open(&file, 1024);
        assert_eq!(dictionary.longest_prefix(&key), Ok(Some(&*key)));
        assert!(dictionary.starting_with("").eq([Ok(key)]));
    };
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(job);
    thread.unwrap().join().unwrap();
}

#[test]
fn ignore_case_is_part_of_the_file() {
    let entries = [("Straße", 1), ("kilo", 2), ("ΟΔΟΣ", 3)];
    let file = written(b"", |path, _| {
        Map::new("M")
            .entries(entries)
            .ignore_case()
            .write_paged(path)
    });
    assert_eq!(file[8], 1, "a reader of version 1 can open it");
    let dictionary = open(&file, 4096);
    assert_eq!(dictionary.get_integer("STRAẞE"), Ok(Some(1)));
    assert_eq!(dictionary.get_integer("οδος"), Ok(Some(3)));
    assert_eq!(dictionary.contains("strasse"), Ok(false));
    // The Kelvin sign has three bytes, and folds to one.
    assert_eq!(
        dictionary.longest_prefix("\u{212A}ILOgram"),
        Ok(Some("\u{212A}ILO"))
    );
    assert!(dictionary.starting_with("ST").eq([Ok("straße".into())]));
}

#[test]
fn a_prefix_of_a_string_never_cuts_a_character() {
    let keys: [&[u8]; 2] = [b"\xC3", "é".as_bytes()];
    let file = written(b"", |path, _| Set::new("S").words(keys).write_paged(path));
    let dictionary = open(&file, 1024);
    assert!(dictionary.prefixes("été").eq([Ok("é")]));
    assert!(dictionary.prefixes("été".as_bytes()).eq(keys.map(Ok)));
    assert!(dictionary.starting_with("").eq([Err(Error::NotUtf8)]));
}

#[test]
fn values_come_as_integers_or_in_the_callers_buffer() {
    let entries = [("min", i64::MIN), ("two", 2), ("two", 300)];
    let file = written(b"", |path, _| {
        Map::new("M")
            .entries(entries)
            .value_type("i64")
            .write_paged(path)
    });
    let dictionary = open(&file, 1024);
    assert_eq!(dictionary.get_integer("min"), Ok(Some(i64::MIN)));
    assert_eq!(
        dictionary.get_integer::<u64>("min"),
        Err(Error::NotAnInteger)
    );
    assert_eq!(dictionary.get_integer::<u8>("none"), Ok(None));

    let (mut values, mut buffer) = (dictionary.values("two").unwrap(), [0; 3]);
    assert_eq!(values.next_into(&mut buffer[..1]), Ok(Some("2")));
    assert_eq!(
        values.next_into(&mut buffer[..1]),
        Err(Error::BufferTooSmall { needed: 3 })
    );
    assert_eq!(values.next_into(&mut buffer), Ok(Some("300")));
    assert_eq!(values.next_into(&mut buffer), Ok(None));
}

#[test]
fn a_version_1_file_still_reads() {
    let (dictionary, reference) = (open(FIXTURE, 256), fixture_entries());
    dictionary.verify().unwrap();
    for key in reference.keys() {
        let longer = [key, &b"s"[..]].concat();
        for len in 0..=longer.len() {
            compare(&dictionary, &reference, &longer[..len]).unwrap();
        }
    }
}

/// The file was written from the list beside it under `ignore_case`, and must never be regenerated.
#[test]
fn a_version_1_set_still_folds_all_of_unicode() {
    let file = include_bytes!("../fixtures/version-1-set.paged");
    let words = include_str!("../fixtures/version-1-set.txt").lines();
    let folded = |word: &str| String::from_iter(word.chars().flat_map(char::to_lowercase));
    let reference = reference(words.clone().map(|word| (folded(word), "")));
    let dictionary = open(file, 256);
    dictionary.verify().unwrap();
    assert_eq!((file[8], dictionary.is_map()), (1, false));
    compare(&dictionary, &reference, b"").unwrap();
    for word in words {
        assert_eq!(dictionary.contains(word), Ok(true), "{word}");
        compare(&dictionary, &reference, (folded(word) + "s").as_bytes()).unwrap();
    }
    assert_eq!(dictionary.contains("\u{212A}ILO"), Ok(true));
}

/// The file was written from `Mask`, `mask` and `É` under `ignore_case = "ascii"`, and must never
/// be regenerated.
#[test]
fn a_version_2_file_folds_only_ascii() {
    let fresh = written(b"", |path, _| {
        let set = Set::new("S").words(["Mask", "mask", "É"]);
        set.ignore_ascii_case().write_paged(path)
    });
    for file in [&include_bytes!("../fixtures/version-2.paged")[..], &fresh] {
        let dictionary = open(file, 4096);
        dictionary.verify().unwrap();
        let found = ["MASK", "maſk", "É", "é"].map(|key| dictionary.contains(key).unwrap());
        assert_eq!((file[8], found), (2, [true, false, true, false]));
        assert_eq!(dictionary.longest_prefix("MASKS"), Ok(Some("MASK")));
        assert_eq!(dictionary.longest_prefix("maſks"), Ok(None));
    }
}
