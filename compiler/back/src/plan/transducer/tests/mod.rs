//! The tables of random machines, run by the runtime, against an interpreter.

mod machines;

use std::{ops::ControlFlow, rc::Rc};

use fastrand::Rng;
use fst_automata::machine::Stage;
use fst_automata::tree::{Machine, Node, Tree};
use fst_base::options::{Optimize, Options, StateOrder, Strategy};
use fst_runtime::__private::transducer::Loaded;
use fst_runtime::Transducer;
use fst_runtime::transducer::SliceError;

use self::machines::{ACTIONS, ALPHABET, Maker, interpret};
use crate::plan::tree::plan;
use crate::profile::corpus::Corpus;

type Tables<'a> = Transducer<Loaded<'a, u32>>;

/// Few distinct bytes make long runs, and keep a partial machine alive.
fn text(random: &mut Rng, len: usize) -> Vec<u8> {
    let mut pick = || ALPHABET[random.usize(..ALPHABET.len())];
    let (usual, rare) = ([pick(), pick(), pick()], [pick(), b'\n', b'\r']);
    let rarity = [3, 20, 500][random.usize(..3)];
    let byte = |_| [usual, rare][usize::from(random.u32(..rarity) == 0)][random.usize(..3)];
    (0..len).map(byte).collect()
}

fn check_whole(machine: &[Stage], tables: &Tables, input: &[u8]) {
    let expected = interpret(machine, input);
    let (mut output, mut events) = (b"kept".to_vec(), Vec::new());
    let result = tables.apply_with(input, &mut output, |&action, at| {
        events.push((action, at.input, at.output));
        ControlFlow::<()>::Continue(())
    });
    assert_eq!(output.drain(..4).as_slice(), b"kept");
    assert!(result.is_ok() || output.is_empty());
    let actual = result.map(|_| (output, events));
    assert_eq!(actual.map_err(|error| error.offset()), expected);
    assert_eq!(tables.accepts(input), expected.is_ok());

    if let Ok((expected, _)) = expected {
        let (mut slice, needed) = (vec![0; expected.len()], expected.len());
        assert_eq!(tables.apply_to_slice(input, &mut slice), Ok(needed));
        assert_eq!(slice, expected);
        if let Some((_, shorter)) = slice.split_last_mut() {
            let full = Err(SliceError::Full { needed });
            assert_eq!(tables.apply_to_slice(input, shorter), full);
        }
    }
}

fn check_stream(machine: &[Stage], tables: &Tables, input: &[u8], random: &mut Rng) {
    let (mut stream, mut output, mut events) = (tables.stream(), Vec::new(), Vec::new());
    let mut note = |&action: &u32, at: fst_runtime::transducer::Offsets| {
        events.push((action, at.input, at.output));
        ControlFlow::<()>::Continue(())
    };
    let mut rest = input;
    while !rest.is_empty() {
        let chunk = rest.split_off(..random.usize(..=rest.len())).unwrap();
        // A rejection is reported again by `finish_with`.
        let _ = stream.feed_with(chunk, &mut output, &mut note);
    }
    let result = stream.finish_with(&mut output, note);
    let actual = result.map(|_| (output, events));
    assert_eq!(actual.map_err(|it| it.offset()), interpret(machine, input));
}

fn check_lines(machine: &[Stage], tables: &Tables, input: &[u8]) {
    let mut start = 0;
    let lines = input.split_inclusive(|&byte| byte == b'\n').map(|line| {
        let text = line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n"));
        let (text, end) = line.split_at(text.unwrap_or(line).len());
        let (output, _) = interpret(machine, text).map_err(|offset| start + offset)?;
        start += line.len();
        Ok([&output, end].concat())
    });
    let expected: Result<Vec<_>, usize> = lines.collect();
    let mut output = Vec::new();
    let result = tables.apply_lines(input, &mut output);
    assert_eq!(
        result.map(|()| output).map_err(|error| error.offset()),
        expected.map(|lines| lines.concat())
    );
}

fn in_a_row(stages: &[Stage]) -> Machine {
    let tree = |node| Rc::new(Tree::new(node, String::new()));
    let automaton = |stage: &Stage| {
        tree(Node::Automaton {
            stage: stage.clone().into(),
            accepts_everything: false,
        })
    };
    let root = match stages {
        [only] => automaton(only),
        _ => tree(Node::Pipeline(stages.iter().map(automaton).collect())),
    };
    Machine { root, domain: None }
}

/// Checks `count` machines, with inputs of many lengths, as `make` gives them.
fn check(count: u64, make: impl Fn(&mut Rng) -> Vec<Stage>) {
    for seed in 0..count {
        println!("seed {seed}");
        let random = &mut Rng::with_seed(seed);
        let machine = make(random);
        let mut corpus = Corpus::default();
        corpus.passages.texts.push(&text(random, 2000));
        corpus.passages.counts.push(1);
        let mut options = Options {
            strategy: [Strategy::Table, Strategy::Auto][random.usize(..2)],
            optimize: [Optimize::Size, Optimize::Balanced, Optimize::Speed][random.usize(..3)],
            ..Options::default()
        };
        options.experiments.order = [StateOrder::Traffic, StateOrder::Shuffled][random.usize(..2)];
        let corpus = random.bool().then_some(&corpus);
        let plan = plan(&in_a_row(&machine), corpus, &options).unwrap();
        let tables = plan.load(ACTIONS).unwrap();
        for len in [0, 1, 2, 3, 5, 8, 13, 40, 70, 300, 10_000] {
            let input = text(random, len);
            check_whole(&machine, &tables, &input);
            check_stream(&machine, &tables, &input, random);
            check_lines(&machine, &tables, &input);
        }
    }
}

fn maker(random: &mut Rng) -> Maker<'_> {
    Maker {
        partial: false,
        actions: false,
        longest_output: [2, 10, 40][random.usize(..3)],
        random,
    }
}

#[test]
fn one_pass_machines_agree_with_the_interpreter() {
    check(120, |random| {
        let (partial, actions) = (random.bool(), random.u8(..4) == 0);
        let stage = Maker {
            partial,
            actions,
            ..maker(random)
        }
        .one_pass();
        vec![stage]
    });
}

#[test]
fn bimachines_agree_with_the_interpreter() {
    check(25, |random| {
        let actions = random.bool();
        let stage = Maker {
            actions,
            ..maker(random)
        }
        .bimachine();
        vec![stage]
    });
}

#[test]
fn pipelines_agree_with_the_interpreter() {
    check(10, |random| {
        let mut maker = Maker {
            longest_output: 2,
            ..maker(random)
        };
        let mut stages = vec![maker.one_pass(), maker.bimachine(), maker.bimachine()];
        random.shuffle(&mut stages);
        stages
    });
}
