//! A short input through a machine of two passes.
//!
//! This does what [`stages`] does. Naming each pass by a constant lets its tables fold into the
//! code, which saves about a third of the time for a word.

use super::buffer::Space;
use super::cursor::{Halt, Input};
use super::machine::Machine;
use super::pass::{self, SHORT_INPUT};
use super::sink::Sink;
use super::stages;

/// `None` if the input is too long, or the machine's labels are wider than a byte.
#[inline]
pub fn short<M: Machine, S: Sink>(
    machine: &M,
    text: &[u8],
    sink: &mut S,
) -> Option<Result<(), Halt>> {
    let lookahead = &machine.passes()[0].lookahead;
    let is_suited = text.len() <= SHORT_INPUT && lookahead.is_none_or(|it| it.label_width == 1);
    is_suited.then(|| {
        let (mut between, mut backwards, mut first) = (Space::default(), [0; SHORT_INPUT], text);
        if lookahead.is_some() {
            backwards
                .iter_mut()
                .zip(text.iter().rev())
                .for_each(|(to, &byte)| *to = byte);
            first = &backwards[..text.len()];
        }
        between.fill(|sink| pass::whole(machine, 0, Input::new(first), sink))?;
        if lookahead.is_some() {
            stages::reverse(between.text());
        }
        let symbols = &*between.text();
        let text = if lookahead.is_some() { text } else { symbols };
        pass::whole(
            machine,
            1,
            Input {
                symbols,
                ..Input::new(text)
            },
            sink,
        )
    })
}
