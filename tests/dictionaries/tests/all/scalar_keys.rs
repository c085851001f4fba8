//! Maps whose keys are integers or characters, against a `BTreeMap`.

use std::collections::BTreeMap;
use std::fmt::Debug;

use fst_runtime::{DynScalarMap, dictionary::Scalar};

use crate::lists;

include!(concat!(env!("OUT_DIR"), "/scalars.rs"));

/// `keys` are what the build script gave the map, which has each key's text as its value.
fn check<K: Scalar + Ord + ToString>(map: DynScalarMap<K, &'static str>, keys: &[K]) {
    let (present, absent) = keys.split_at(keys.len() - lists::ABSENT_SCALARS);
    let reference = BTreeMap::from_iter(present.iter().map(|&key| (key, &*key.to_string().leak())));
    let pair = |(key, value): (&K, &&'static str)| (*key, *value);
    assert_eq!(map.len(), reference.len());
    assert!(map.iter().eq(reference.iter().map(pair)));
    assert!(map.keys().rev().eq(reference.keys().rev().copied()));
    assert!(map.values().eq(reference.values().copied()));
    assert!(
        map.get_each(keys)
            .eq(keys.iter().map(|key| reference.get(key).copied()))
    );
    for (&key, &other) in keys.iter().zip(absent.iter().cycle()) {
        assert_eq!(map.get(key), reference.get(&key).copied());
        assert_eq!(map.contains_key(key), reference.contains_key(&key));
        let index = reference.keys().position(|&each| each == key);
        assert_eq!(map.index_of(key), index);
        assert_eq!(
            index.and_then(|index| map.key_at(index)),
            reference.get_key_value(&key).map(pair)
        );
        let range = key.min(other)..=key.max(other);
        assert!(
            map.range(range.clone())
                .eq(reference.range(range).map(pair))
        );
    }
}

fn parsed<K: std::str::FromStr<Err: Debug>>(ty: &str) -> Vec<K> {
    let keys = lists::scalars(ty).into_iter();
    keys.map(|key| key.parse().unwrap()).collect()
}

macro_rules! under_strategy {
    ($module:ident, $strategy:literal, $code:ty, $lost:literal, $least:expr) => {
        mod $module {
            fst_macros::transducer! {
                #[fst(strategy = $strategy)]
                static STATUS: Map<$code, &str> = { $lost => "lost", 0xC8u16 | 204 => "fine", 500..503 => "broken" };
                #[fst(strategy = $strategy)]
                static SIGNS: Map<i8, i8> = { $least..=-127 => -1, 0 => 0, 127 => 1, 0 => 9 };
                #[fst(strategy = $strategy)]
                static LETTERS: Map<char, str> = { 'é' | 'a'..='b' => "small", '語' => "wide" };
            }

            #[test]
            fn keys_are_literals_ranges_and_alternatives() {
                let (by_value, by_reference): (u16, &u16) = (502, &204);
                assert_eq!((STATUS.get(404), STATUS.get(503)), (Some(&"lost"), None));
                assert_eq!([STATUS[by_value], STATUS[by_reference]], ["broken", "fine"]);
                assert!(STATUS.keys().eq([200, 204, 404, 500, 501, 502]));
                assert!(STATUS.contains_each([1, 200]).eq([false, true]));
                assert_eq!(format!("{SIGNS:?}"), "{-128: -1, -127: -1, 0: 0, 0: 9, 127: 1}");
                assert!(SIGNS.range(-1..).rev().eq([(127, &1), (0, &9), (0, &0)]));
                assert!(SIGNS.get_all(0).eq(&[0, 9]));
                assert_eq!(String::from_iter(LETTERS.keys()), "abé語");
                assert_eq!((LETTERS.key_at(3), LETTERS.index_of('é')), (Some(('語', "wide")), Some(2)));
            }
        }
    };
}

under_strategy!(auto, "auto", u16, 404, -128);
under_strategy!(code, "code", u16, 404, -128);
under_strategy!(table, "table", u16, 404, -128);

#[test]
fn text_keys_may_be_named_too() {
    fst_macros::transducer! {
        static NAMED: Map<&'static str, Result<u8, u8>> = { "a" => Err(1) };
        static UNNAMED: Map<Result<u8, u8>> = { "a" => Ok(1) };
        static BYTES: Map<u8, ()> = { b'a' => () };
    }
    assert_eq!(
        (NAMED["a"], UNNAMED["a"], BYTES.get_key(97)),
        (Err(1), Ok(1), Some(b'a'))
    );
}
