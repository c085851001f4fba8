//! Generated code, from the builder and from the macro.

use fst_runtime::relation::Output;

use crate::{loading::shown, model::Model, random::compare};

fst_runtime::include_fst!("CAPITALS");
fst_runtime::include_fst!("INVERTED");
include!(concat!(env!("OUT_DIR"), "/random.rs"));

fst_macros::transducer! {
    static WEIGHTED: Relation = att("cases/invert-drops.att");
    static BACKWARDS: Relation = invert(att("cases/invert-weights.att"));
    static NOTHING: Relation = "a" - "a";
    static BYTES: Relation = "a" => (b"\xFF" | "b");
    static MANY: Relation = ("a" => ("x" | "y"))*;
}

#[test]
fn random_machines_agree_under_every_strategy() {
    let compared = RANDOM
        .iter()
        .map(|&(seed, relation)| compare(&[relation], &Model::random(seed), seed));
    assert!(compared.sum::<usize>() > 100);
}

#[test]
fn the_options_reach_the_generated_code() {
    assert_eq!(shown(CAPITALS.as_dyn(), "Ba"), "Ga");
    assert_eq!(shown(INVERTED.as_dyn(), "x"), "a/1|b/5");
    assert_eq!(shown(BACKWARDS.as_dyn(), "x"), "a/1|b/5");
    assert_eq!(shown(WEIGHTED.as_dyn(), "a"), "x/1|y/2");
    assert!(WEIGHTED.is_weighted() && !CAPITALS.is_weighted());
}

#[test]
fn the_empty_relation_has_no_outputs() {
    assert_eq!([NOTHING.best(""), NOTHING.best("a")], [None, None]);
    assert!(NOTHING.longest_prefix("a").is_none());
}

#[test]
fn an_output_need_not_be_text() {
    let outputs = Vec::from_iter(BYTES.outputs(b"a"));
    assert_eq!(
        Vec::from_iter(outputs.iter().map(Output::bytes)),
        [b"b", b"\xFF"]
    );
    assert_eq!(outputs[1].text(), "\u{FFFD}");
    assert_eq!(BYTES.best(b"\xFF"), None);
}

#[test]
fn visiting_allocates_nothing_for_each_output() {
    for (input, count) in [("a".repeat(8), 256), ("a".repeat(13), 8192)] {
        let mut visited = 0;
        let made =
            allocation_counter::measure(|| MANY.for_each_output(&input, |_| visited += 1).unwrap());
        assert_eq!(visited, count);
        assert!(made.count_total < 100, "{made:?}");
    }
}

#[test]
fn restarting_allocates_nothing() {
    let mut outputs = MANY.outputs("aaaa");
    while outputs.next_ref().is_some() {}
    let made = allocation_counter::measure(|| {
        outputs.restart("aaa");
        assert_eq!(outputs.next_ref().map(Output::text), Some("xxx"));
    });
    assert_eq!(made.count_total, 0);
}
