//! Holds a machine to what the interpreter says of its grammar.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use fst_runtime::__private::transducer::Actions;
use fst_runtime::Transducer;
use fst_runtime::transducer::Offsets;

use crate::model::{Grammar, Output, Piece, short_inputs};

/// The outputs of a grammar for every short input.
pub struct Expected {
    cases: Vec<(Vec<u8>, BTreeSet<Output>)>,
}

impl Expected {
    pub fn of(grammar: &Grammar) -> Self {
        let cases = short_inputs().into_iter().map(|input| {
            let outputs = grammar.outputs(&input);
            (input, outputs)
        });
        Self {
            cases: cases.collect(),
        }
    }

    /// A shortest input that has several outputs.
    pub fn ambiguous_input(&self) -> Option<&[u8]> {
        let ambiguous = self.cases.iter().filter(|(_, outputs)| outputs.len() > 1);
        ambiguous
            .map(|(input, _)| &input[..])
            .min_by_key(|input| input.len())
    }

    /// Panics on a difference. Returns the offset of each rejection, for comparing machines.
    pub fn check<M: Actions<Action = u8>>(
        &self,
        machine: &Transducer<M>,
        context: &str,
    ) -> Vec<usize> {
        assert_eq!(
            self.ambiguous_input(),
            None,
            "this is no function: {context}"
        );
        let accepted = self.cases.iter().filter(|(_, outputs)| !outputs.is_empty());
        let viable: BTreeSet<&[u8]> = accepted
            .flat_map(|(input, _)| (1..=input.len()).map(|length| &input[..length]))
            .collect();
        let mut offsets = Vec::new();
        for (input, outputs) in &self.cases {
            let place = || format!("on b\"{}\": {context}", input.escape_ascii());
            let whole = with_actions(machine, input);
            assert_eq!(whole.as_ref().ok(), outputs.first(), "{}", place());
            assert_eq!(machine.accepts(input), whole.is_ok(), "{}", place());
            for size in [1, 2].into_iter().take(1 + usize::from(input.len() == 4)) {
                let streamed = in_chunks(machine, input, size);
                assert_eq!(streamed, whole, "in chunks of {size} {}", place());
            }
            if let Err(offset) = whole {
                let is_too_early = input
                    .get(..=offset)
                    .is_some_and(|read| viable.contains(read));
                assert!(
                    offset <= input.len() && !is_too_early,
                    "rejected at {offset} {}",
                    place()
                );
                offsets.push(offset);
            }
        }
        offsets
    }
}

/// The output for `input`, with its actions in their places, or the offset of its rejection.
pub fn with_actions<M: Actions<Action = u8>>(
    machine: &Transducer<M>,
    input: &[u8],
) -> Result<Output, usize> {
    let (mut text, mut actions) = (Vec::new(), Vec::new());
    let run = machine.apply_with(input, &mut text, note(&mut actions));
    assert!(run.map_err(|rejected| rejected.offset())?.is_continue());
    Ok(merged(text, actions))
}

/// The same from a stream that is fed `size` bytes at a time.
pub fn in_chunks<M: Actions<Action = u8>>(
    machine: &Transducer<M>,
    input: &[u8],
    size: usize,
) -> Result<Output, usize> {
    let (mut stream, mut text, mut actions) = (machine.stream(), Vec::new(), Vec::new());
    let mut feed = |chunk| stream.feed_with(chunk, &mut text, note(&mut actions));
    let fed = input
        .chunks(size)
        .try_for_each(|chunk| feed(chunk).map(drop));
    let finished = fed.and_then(|()| stream.finish_with(&mut text, note(&mut actions)));
    assert!(
        finished
            .map_err(|rejected| rejected.offset())?
            .is_continue()
    );
    Ok(merged(text, actions))
}

fn note(actions: &mut Vec<(u8, Offsets)>) -> impl FnMut(&u8, Offsets) -> ControlFlow<()> {
    |&value, at| {
        actions.push((value, at));
        ControlFlow::Continue(())
    }
}

fn merged(text: Vec<u8>, actions: Vec<(u8, Offsets)>) -> Output {
    let mut output: Output = text.into_iter().map(Piece::Byte).collect();
    for (value, at) in actions.into_iter().rev() {
        let input_offset = at.input;
        output.insert(
            at.output,
            Piece::Action {
                value,
                input_offset,
            },
        );
    }
    output
}
