//! Looks for an input with two outputs, in a grammar that is too large for the exact search.
//!
//! Whatever is found here is a witness. But finding nothing proves nothing.

use fst_base::collections::Interner;
use fst_base::diagnostic::{Diagnostic, quoted};
use fst_base::sort::Arrange;
use fst_front::lower::{Term, Witness};

use super::{ALL, Chooser};
use crate::evaluate::Evaluator;

const MOST_RULES: usize = 24;
const MOST_INPUTS: usize = 4_000;
/// Each way of cutting an input takes a run.
const LONGEST_INPUT: usize = 64;
/// The runs of parts for all inputs together. They take about a second unoptimised.
const MOST_RUNS: usize = 100_000;

/// `hints` are inputs on which a part of `term` has a choice. That shows only if some rule has
/// something to do, so matches of the rules are put into them, and they into inputs of the whole.
pub fn search(
    chooser: &mut Chooser,
    term: &Term,
    doubt: &Diagnostic,
    hints: &[Vec<u8>],
) -> Option<Witness> {
    chooser.lowering.start_over(ALL);
    let mut pieces = hints.to_vec();
    pieces.append(&mut chooser.lowering.sample_matches(term, MOST_RULES));
    let mut frames = vec![Vec::new(), chooser.lowering.sample_input(term)];
    frames.extend_from_slice(&pieces);

    let mut inputs = Interner::<u8>::default();
    for frame in frames.iter().filter(|it| it.len() <= LONGEST_INPUT) {
        inputs.intern(frame);
        for piece in &pieces {
            for at in 0..=frame.len() {
                if inputs.len() < MOST_INPUTS && frame.len() + piece.len() <= LONGEST_INPUT {
                    inputs.intern(&[&frame[..at], piece, &frame[at..]].concat());
                }
            }
        }
    }
    let inputs = inputs.into_sequences();
    let mut inputs = Vec::from_iter(inputs.iter());
    inputs.arrange_by_key(|input| input.len());

    let mut evaluator = Evaluator::new(chooser, MOST_RUNS);
    inputs.into_iter().find_map(|input| {
        let outputs = evaluator.outputs(term, input).ok()?;
        let [first, second, ..] = &outputs[..] else {
            return None;
        };
        Some(Witness {
            input: input.to_vec(),
            outputs: [first, second].map(|it| quoted(&it.output)),
            labels: doubt.labels.clone(),
        })
    })
}
