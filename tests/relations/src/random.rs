//! Seeded random machines, with weights, flags and empty arcs, against their models.

use fastrand::Rng;
use fst_runtime::DynRelation;

use crate::loading::{Folder, relation};
use crate::model::{ALPHABET, Arc, LONGEST_OUTPUT, Model, random_input};

/// So many of the first outputs are compared, since there may be infinitely many.
const FIRST: usize = 30;

/// Returns how many outputs agreed.
#[track_caller]
pub fn compare(relations: &[DynRelation], model: &Model, seed: u64) -> usize {
    let (random, mut agreed) = (&mut Rng::with_seed(seed), 0);
    for _ in 0..6 {
        let input = random_input(random);
        let all = model.outputs(&input);
        for (index, relation) in relations.iter().enumerate() {
            let context = || {
                format!(
                    "relation {index} of seed {seed} on {input:?}:\n{}",
                    model.att()
                )
            };
            let mut outputs = relation.outputs(&input);
            let first = outputs.by_ref().take(FIRST);
            let mut found =
                Vec::from_iter(first.map(|output| (output.to_string(), output.weight())));
            assert_eq!(outputs.cut_short(), None, "{}", context());
            let rank = |(text, weight): &(String, f64)| (*weight, text.len(), text.clone());
            assert!(
                found.is_sorted_by(|a, b| rank(a) < rank(b)),
                "{found:?} {}",
                context()
            );
            let (last, mut expected) = (found.get(FIRST - 1).map(rank), all.clone());
            expected.retain(|output| last.as_ref().is_none_or(|last| rank(output) <= *last));
            let is_accepted = !found.is_empty();
            found.retain(|(text, _)| text.len() <= LONGEST_OUTPUT);
            assert_eq!(found, expected, "{}", context());
            let whole = relation
                .longest_prefix(&input)
                .is_some_and(|(prefix, _)| prefix == input);
            assert_eq!(whole, is_accepted, "{}", context());
            agreed += found.len();
        }
    }
    agreed
}

fn check_seeds(
    seeds: std::ops::Range<u64>,
    build: impl Fn(&Folder, &Model, &[(&str, &str)]) -> Vec<DynRelation>,
) {
    let (folder, alphabet, mut agreed) = (Folder::new(), ALPHABET.join(" "), 0);
    for seed in seeds.clone() {
        let model = Model::random(seed);
        let dialect = if model.is_foma { "foma" } else { "hfst" };
        let relations = build(
            &folder,
            &model,
            &[("dialect", dialect), ("alphabet", &alphabet)],
        );
        agreed += compare(&relations, &model, seed);
    }
    assert!(
        agreed > 5 * seeds.count(),
        "only {agreed} outputs were compared"
    );
}

#[test]
fn every_format_and_order_gives_the_same_outputs() {
    check_seeds(100..400, |folder, model, options| {
        let path = folder.write("m.att", model.att());
        let corpus = folder.write("corpus.txt", "ab ba bb é aab b b");
        let tunings = [
            ("optimize", "balanced"),
            ("state_format", "direct"),
            ("state_format", "binary"),
            ("__order", "shuffled"),
            ("profile", corpus.to_str().unwrap()),
            // Too little to make the machine deterministic or minimal.
            ("max_work", "400"),
        ];
        let has_negative_weights = model.arcs.iter().any(|arc| arc.weight < 0);
        let tunings = &tunings[..tunings.len() - usize::from(has_negative_weights)];
        Vec::from_iter(
            tunings
                .iter()
                .map(|&tuning| relation(&path, &[options, &[tuning]].concat())),
        )
    });
}

#[test]
fn the_lattice_gives_the_same_outputs() {
    check_seeds(400..600, |folder, model, options| {
        // A loop that does nothing gives every input infinitely many paths.
        let mut looping = model.clone();
        let (input, output) = ("@C.unused@".into(), String::new());
        looping.arcs.push(Arc {
            source: 0,
            target: 0,
            input,
            output,
            weight: 0,
        });
        vec![relation(folder.write("m.att", looping.att()), options)]
    });
}

#[test]
fn inverting_comes_before_flags_and_symbols() {
    check_seeds(600..750, |folder, model, options| {
        let path = folder.write("m.att", model.inverted_att());
        vec![relation(path, &[options, &[("invert", "true")]].concat())]
    });
}

#[test]
fn an_operand_keeps_its_paths_and_weights() {
    check_seeds(750..850, |folder, model, options| {
        folder.write("m.att", model.inverted_att());
        // The option `dialect` would make the grammar itself an AT&T file.
        let (dialect, alphabet) = (options[0].1, ALPHABET);
        let source = format!(
            r#"#[fst(dialect = {dialect:?}, alphabet = {alphabet:?})]
            static R: Relation = invert(att("m.att") "") >> any*;"#
        );
        vec![relation(folder.write("r.fst", source), &[])]
    });
}
