//! Holds a machine to what the interpreter says of its grammar.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use fst_runtime::__private::transducer::Actions;
use fst_runtime::Transducer;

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
            let text = whole.map(|output| Piece::text(&output));
            assert_eq!(byte_by_byte(machine, input), text, "streaming {}", place());
            if let Err(offset) = text {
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

fn with_actions<M: Actions<Action = u8>>(
    machine: &Transducer<M>,
    input: &[u8],
) -> Result<Output, usize> {
    let (mut text, mut actions) = (Vec::new(), Vec::new());
    let run = machine.apply_with(input, &mut text, |&value, at| {
        actions.push((
            at.output,
            Piece::Action {
                value,
                input_offset: at.input,
            },
        ));
        ControlFlow::<()>::Continue(())
    });
    assert!(run.map_err(|rejected| rejected.offset())?.is_continue());
    let mut output: Output = text.into_iter().map(Piece::Byte).collect();
    for (offset, action) in actions.into_iter().rev() {
        output.insert(offset, action);
    }
    Ok(output)
}

fn byte_by_byte<M: Actions>(machine: &Transducer<M>, input: &[u8]) -> Result<Vec<u8>, usize> {
    let (mut stream, mut output) = (machine.stream(), Vec::new());
    let fed = input
        .chunks(1)
        .try_for_each(|chunk| stream.feed(chunk, &mut output));
    let finished = fed.and_then(|()| stream.finish(&mut output));
    finished
        .map(|()| output)
        .map_err(|rejected| rejected.offset())
}
