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
