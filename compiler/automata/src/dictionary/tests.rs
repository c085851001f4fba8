use std::collections::BTreeSet;

use fst_base::diagnostic::Span;
use fst_base::entries::Origin;
use fst_runtime::__private::dictionary::fold;

use super::*;
use crate::{StateId, case};

fn build(keys: &[&str], values: &[&str], ignore_case: bool) -> Result<Dictionary, Diagnostic> {
    let entries = Entries::new(
        keys.iter().collect(),
        values.iter().collect(),
        Origin::Items,
    );
    let options = Options {
        ignore_case,
        unique: ignore_case,
        ..Options::default()
    };
    Dictionary::build(
        &entries,
        (!values.is_empty()).then_some(&ValueType::Text),
        &options,
    )
}

fn rank(automaton: &Automaton, key: &str) -> Option<usize> {
    let (mut state, mut rank) = (StateId::START, 0);
    for byte in key.bytes() {
        let arc = automaton.all_arcs()[automaton.find_arc(state, byte.into())?];
        (state, rank) = (arc.target, rank + arc.rank as usize);
    }
    automaton.is_accepting(state).then_some(rank)
}

#[test]
fn has_one_state_for_each_distinct_set_of_endings() {
    let mut random = fastrand::Rng::with_seed(7);
    for count in 1..80 {
        let words: Vec<String> = (0..count)
            .map(|_| {
                (0..random.usize(..6))
                    .map(|_| random.char('a'..='c'))
                    .collect()
            })
            .collect();
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let sorted: BTreeSet<&str> = words.iter().copied().collect();
        let prefixes = sorted
            .iter()
            .flat_map(|word| (0..=word.len()).map(|end| &word[..end]));
        let endings: BTreeSet<Vec<&str>> = prefixes
            .map(|prefix| {
                sorted
                    .iter()
                    .filter_map(|word| word.strip_prefix(prefix))
                    .collect()
            })
            .collect();

        let automaton = build(&words, &[], false).unwrap().automaton;
        assert_eq!(automaton.state_count(), endings.len());
        assert_eq!(automaton.key_count(StateId::START) as usize, sorted.len());
        for (index, word) in sorted.iter().enumerate() {
            assert_eq!(rank(&automaton, word), Some(index));
        }
    }
}

#[test]
fn values_keep_their_order_and_are_stored_once() {
    let map = build(&["b", "a", "b", "b"], &["y", "x", "x", "y"], false).unwrap();
    let values = map.values.unwrap();
    assert_eq!(values.distinct, ["x", "y"].iter().collect());
    assert_eq!(values.of_key, [&[0][..], &[1, 0]].iter().collect());
}

#[test]
fn under_unique_keys_that_collide_once_folded_are_reported_with_both_places() {
    let error = build(&["ΟΔΟΣ", "x", "y", "οδος"], &[], true).unwrap_err();
    assert_eq!(error.message, r#""ΟΔΟΣ" and "οδος" are the same key"#);
    let places = error.labels.iter().map(|label| match &label.span {
        Span::Described(place) => &**place,
        other => panic!("{other:?}"),
    });
    assert!(places.eq(["item 4 of the list", "item 1 of the list"]));
}

#[test]
fn folding_agrees_with_regex_syntax() {
    // No script above the first two planes has case.
    for c in '\0'..'\u{20000}' {
        let variants = case::variants(c);
        assert!(variants.contains(&fold(c)), "{c:?}");
        assert!(
            variants.iter().all(|&other| fold(other) == fold(c)),
            "{c:?}"
        );
    }
}
