//! Random combinations of realistic parts. `SEEDS=0..3000` tries others.

use crate::combination::{Combination, seeds};
use crate::reference::{check, compare};
use crate::support::{both_ways, compile, outputs, transducer};

fst_runtime::include_fst!("combinations");

#[test]
fn generated_code_agrees_with_the_parts() {
    include!(concat!(env!("OUT_DIR"), "/checks.rs"));
}

#[test]
fn no_transducer_is_refused_and_each_agrees_with_its_parts() {
    for seed in seeds("SEEDS", 6..18) {
        let grammar = format!("static T: Transducer = {};", Combination::random(seed));
        let planned = compile(&grammar).unwrap_or_else(|it| panic!("seed {seed}: {grammar}\n{it}"));
        let transducer = transducer(&planned);
        compare(seed, &|text, size| both_ways(&transducer, text, size));
    }
}

#[test]
fn so_does_each_relation() {
    for seed in seeds("SEEDS", 18..22) {
        let grammar = format!("static T: Relation = {};", Combination::random(seed));
        let planned = compile(&grammar).unwrap_or_else(|it| panic!("seed {seed}: {grammar}\n{it}"));
        compare(seed, &|text, _| {
            let all = outputs(&planned, text);
            [all.first(), all.last()].map(|it| it.map(|it| it.clone().into_bytes()))
        });
    }
}
