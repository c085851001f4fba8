//! Each operation on seeded random expressions, against its definition on all short inputs.

use std::collections::{BTreeMap, BTreeSet};

use fst_base::options::{Limits, Passes};

use super::model::{Expr, Generator, Item, Text, bytes, strings, text};
use super::run;
use crate::graph::closure::Keep;
use crate::graph::realtime::Realtime;
use crate::machine::{Domain, Piece, Sequential, Stage};
use crate::tree::Tree;
use crate::{Ambiguity, Budget, Nft, Output, RealizeError, StateId, Symbol, realize};

fn budget() -> Budget {
    Budget::new(Limits {
        max_states: None,
        max_work: Some(1_000_000),
    })
}

/// Runs `check` on `count` seeds, or on `FST_SEEDS` for a longer search. It returns `None` for a
/// case that it cannot judge, which few may be.
fn for_seeds(count: u64, check: impl Fn(&mut Generator) -> Option<()>) {
    let count = std::env::var("FST_SEEDS").map_or(count, |count| count.parse().unwrap());
    let judge = |&seed: &u64| check(&mut Generator(fastrand::Rng::with_seed(seed))).is_some();
    let judged = (0..count).filter(judge).count() as u64;
    assert!(judged * 10 >= count * 8, "only {judged} of {count} judged");
}

/// The outputs for all short inputs, unless the model would take long to list them.
fn graph_of(expr: &Expr, nft: &Nft) -> Option<Vec<(Vec<u8>, BTreeSet<Text>)>> {
    let mut graph = Vec::new();
    for input in strings(4) {
        let symbols: Vec<Symbol> = input.iter().map(|&byte| byte.into()).collect();
        if input.len() == 2 && nft.outputs_for(&symbols, 7, &budget()).ok()?.len() == 7 {
            return None;
        }
        let outputs = expr.outputs(&input);
        graph.push((input, outputs));
    }
    Some(graph)
}

fn expanded(output: &[Item]) -> Vec<Output> {
    let expand = |item: &Item| match *item {
        Item::Byte(byte) => Output::Symbol(byte.into()),
        Item::Action(id, _) => Output::Action(crate::ActionId(id)),
    };
    output.iter().map(expand).collect()
}

#[test]
fn operators_follow_their_definitions() {
    for_seeds(300, |generator| {
        let expr = generator.relation(3, true);
        let nft = expr.build(&budget()).ok()?;
        for (input, expected) in graph_of(&expr, &nft)? {
            let found = run::relation(&nft, &input, usize::MAX);
            assert_eq!(found, expected, "{input:?} in {expr:?}");
            assert!(expected.is_empty() || !nft.is_empty());
            assert!(!input.is_empty() || nft.accepts_empty_input() != expected.is_empty());
        }
        Some(())
    });
}

#[test]
fn outputs_for_lists_the_shortest_first() {
    for_seeds(60, |generator| {
        let expr = generator.relation(2, true);
        let nft = expr.build(&budget()).ok()?;
        for input in strings(2) {
            let all = BTreeSet::from_iter(expr.outputs(&input).iter().map(|text| expanded(text)));
            let mut expected = Vec::from_iter(all);
            expected.sort_by_key(Vec::len);
            expected.truncate(3);
            let symbols: Vec<Symbol> = input.iter().map(|&byte| byte.into()).collect();
            assert_eq!(nft.outputs_for(&symbols, 3, &budget()), Ok(expected));
        }
        Some(())
    });
}

#[test]
fn inversion_and_projection_turn_pairs_round() {
    for_seeds(100, |generator| {
        let expr = generator.relation(2, false);
        let nft = expr.build(&budget()).ok()?;
        let (inverse, written) = (nft.invert(&budget()).ok()?, nft.outputs(&budget()).ok()?);
        let mut sources = BTreeMap::<_, BTreeSet<Text>>::new();
        for input in strings(3) {
            for output in expr.outputs(&input) {
                sources
                    .entry(bytes(&output))
                    .or_default()
                    .insert(text(&input));
            }
        }
        let sources_of = |output: &[u8]| {
            let found = run::relation(&inverse, output, 3).into_iter();
            BTreeSet::from_iter(
                found.filter(|input| bytes(input).iter().all(|b| b"abc".contains(b))),
            )
        };
        for output in strings(3) {
            let expected = sources.remove(&output).unwrap_or_default();
            assert_eq!(sources_of(&output), expected, "{output:?} in {expr:?}");
            let writer = Nft::literal(&output).compose(&inverse, &budget()).ok()?;
            assert_eq!(
                run::relation(&written, &output, 3).is_empty(),
                writer.is_empty()
            );
        }
        Some(())
    });
}

#[test]
fn finite_words_are_listed_in_order() {
    for_seeds(150, |generator| {
        let expr = generator.acceptor(3);
        let nft = expr
            .build(&budget())
            .ok()?
            .minimal_acceptor(&budget())
            .ok()?;
        let Some(words) = nft.finite_words(&budget()).ok()? else {
            // Only a cycle lets a word have as many letters as there are states.
            let letters =
                Nft::chars(&['\0'..='\x7f']).repeat(nft.state_count() as u32, None, &budget());
            assert!(!nft.intersect(&letters.ok()?, &budget()).ok()?.is_empty());
            return Some(());
        };
        let mut expected = strings(4);
        expected.retain(|word| !expr.outputs(word).is_empty());
        expected.sort();
        let found = words.iter().filter(|word| word.len() <= 4);
        let found = found.filter(|word| word.iter().all(|byte| b"abc".contains(byte)));
        assert_eq!(Vec::from_iter(found), expected, "{expr:?}");
        Some(())
    });
}

#[test]
fn unbeaten_runs_write_the_least_output() {
    for_seeds(150, |generator| {
        let parts = [(); 2].map(|()| generator.relation(2, false));
        let expr = Expr::Union(Box::new(parts));
        let nft = expr.build(&budget()).ok()?;
        let machine = Realtime::keeping(Keep::Shortest, &nft, &budget()).ok()?;
        let least = machine.unbeaten_runs(&budget()).ok()?;
        for (input, outputs) in graph_of(&expr, &nft)? {
            let expected = BTreeSet::from_iter(outputs.into_iter().min_by_key(Vec::len));
            let found = run::relation(&least, &input, usize::MAX);
            assert_eq!(found, expected, "{input:?} in {expr:?}");
        }
        Some(())
    });
}

/// Realises a cascade in every way. Either its machine or its witness must agree with the model.
fn check_cascade(cascade: &[Expr]) -> Option<()> {
    let compose = |first, second| Expr::Compose(Box::new([first, second]));
    let expr = cascade.iter().cloned().reduce(compose)?;
    let whole = expr.build(&budget()).ok()?;
    let graph = graph_of(&expr, &whole)?;
    let parts: Option<Vec<Nft>> = cascade.iter().map(|e| e.build(&budget()).ok()).collect();
    let parts = parts?;
    let is_function = whole.ambiguity(&budget()).ok()?.is_none();
    for passes in [Passes::Fewest, Passes::Bimachine, Passes::Pipeline] {
        match realize(&Vec::from_iter(&parts), passes, &budget()) {
            Ok(nodes) => {
                let trees =
                    Vec::from_iter(nodes.into_iter().map(|it| Tree::new(it.1, String::new())));
                let machine = Vec::from_iter(trees.iter().map(|it| it.stage().unwrap()));
                assert!(is_function, "{expr:?}");
                for (input, expected) in &graph {
                    let found = BTreeSet::from_iter(run::machine(&machine, input));
                    assert_eq!(found, *expected, "{input:?} in {expr:?} as {passes:?}");
                }
                check_shape(&trees, &whole, &expr);
            }
            Err(RealizeError::NotAFunction { stages, ambiguity }) => {
                assert!(!is_function && stages == (0..cascade.len()), "{expr:?}");
                check_witness(&ambiguity, &expr, &graph);
            }
            Err(RealizeError::Limit { .. }) => return None,
        }
    }
    Some(())
}

fn check_witness(ambiguity: &Ambiguity, expr: &Expr, graph: &[(Vec<u8>, BTreeSet<Text>)]) {
    let input: Vec<u8> = ambiguity.input.iter().map(|&symbol| symbol as u8).collect();
    let mut shorter = graph.iter().filter(|(other, _)| other.len() < input.len());
    assert!(shorter.all(|(_, outputs)| outputs.len() < 2), "{expr:?}");
    let mut outputs = Vec::from_iter(expr.outputs(&input).iter().map(|text| expanded(text)));
    for shown in &ambiguity.outputs {
        let place = outputs.iter().position(|output| output == shown);
        outputs.remove(place.unwrap_or_else(|| panic!("{ambiguity:?} in {expr:?}")));
    }
}

fn check_shape(trees: &[Tree], whole: &Nft, expr: &Expr) {
    let stages = Vec::from_iter(trees.iter().map(|it| it.stage().unwrap()));
    let inputs = whole.minimal_acceptor(&budget()).unwrap();
    let domain = Domain::of(whole, true, &budget()).unwrap();
    for input in strings(3) {
        let mut state = StateId::START;
        let goes_on = |&&byte: &&u8| {
            let mut arcs = inputs.arcs(state).iter();
            let taken = arcs.find(|arc| run::covers(arc.input.unwrap(), byte.into()));
            taken.inspect(|arc| state = arc.target).is_some()
        };
        let viable = input.iter().take_while(goes_on).count();
        if let Some(domain) = &domain {
            assert_eq!(
                run::viable_prefix(domain, &input),
                viable,
                "{input:?} in {expr:?}"
            );
        }
        if domain.is_none() || trees.iter().all(Tree::accepts_everything) {
            assert!(run::machine(&stages, &input).is_some(), "{expr:?}");
        }
    }
    if let [Stage::OnePass(only)] = stages[..] {
        assert_eq!(distinct_states(only), only.states.len(), "{expr:?}");
        assert!(whole.is_acceptor() || writes_early(only), "{expr:?}");
    }
}

/// What a state does on each byte, and at the end.
fn behaviour(machine: &Sequential, state: usize) -> Vec<(Option<u8>, Vec<Piece>, usize)> {
    let state = &machine.states[state];
    let mut moves = Vec::from_iter(state.end.map(|end| (None, machine.output(end).to_vec(), 0)));
    for transition in &state.transitions {
        for byte in transition.input.first as u8..=transition.input.last as u8 {
            let expand = |&piece| {
                if piece == Piece::Copy {
                    Piece::Byte(byte)
                } else {
                    piece
                }
            };
            let output = machine.output(transition.output).iter().map(expand);
            moves.push((Some(byte), output.collect(), transition.target.index()));
        }
    }
    moves
}

/// Moore's algorithm.
fn distinct_states(machine: &Sequential) -> usize {
    let (mut class, mut count) = (vec![0; machine.states.len()], 1);
    loop {
        let mut signatures = BTreeMap::new();
        let refine = |state| {
            let mut moves = behaviour(machine, state);
            moves.iter_mut().for_each(|step| step.2 = class[step.2]);
            let next = signatures.len();
            *signatures.entry(moves).or_insert(next)
        };
        class = (0..class.len()).map(refine).collect();
        if std::mem::replace(&mut count, signatures.len()) == count {
            return count;
        }
    }
}

/// No state has a byte that all its outputs begin with.
fn writes_early(machine: &Sequential) -> bool {
    (0..machine.states.len()).all(|state| {
        let moves = behaviour(machine, state).into_iter();
        let firsts = BTreeSet::from_iter(moves.map(|step| step.1.first().copied()));
        !matches!(Vec::from_iter(firsts)[..], [Some(Piece::Byte(_))])
    })
}

#[test]
fn functions_are_realised_and_other_relations_refuted() {
    for_seeds(200, |generator| {
        check_cascade(&[generator.relation(3, true)])
    });
}

#[test]
fn rules_with_contexts_are_realised() {
    for_seeds(60, |generator| check_cascade(&[generator.replace(1, true)]));
}

#[test]
fn tables_of_rules_are_realised() {
    for_seeds(40, |generator| {
        let rules = (0..3).map(|_| (generator.table(), None, None));
        check_cascade(&[Expr::Replace(rules.collect())])
    });
}

#[test]
fn cascades_are_realised() {
    for_seeds(40, |generator| {
        check_cascade(&[(); 3].map(|()| match generator.0.u32(..4) {
            0 => generator.relation(2, false),
            _ => generator.replace(0, false),
        }))
    });
}

#[test]
fn lookahead_is_unbounded_just_where_determinisation_does_not_end() {
    let unbounded = std::cell::Cell::new(0);
    for_seeds(100, |generator| {
        let (body, before) = (generator.table(), generator.acceptor(3));
        let before = Expr::Concat(Box::new([before, generator.acceptor(0)]));
        let rules = Expr::Replace(vec![(body, None, Some(before))]);
        let expr = Expr::Otherwise(Box::new([generator.relation(2, true), rules]));
        let nft = expr.build(&budget()).ok()?;
        if nft.ambiguity(&budget()).ok()?.is_some() {
            return Some(());
        }
        let machine = Realtime::of(&nft, &budget()).ok()?;
        let witness = machine.unbounded_lookahead(&budget()).ok()?;
        unbounded.update(|count| count + usize::from(witness.is_some()));
        assert_eq!(
            witness.is_some(),
            machine.determinized(&budget()).is_err(),
            "{expr:?}"
        );
        Some(())
    });
    assert!(unbounded.get() > 3);
}
