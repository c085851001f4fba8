//! What a rule writes for its match.

use super::automata::{find_arc, word};
use crate::transducer::__support::{Halt, Sink};
use layout::*;

/// `words` is a table of `u32`s. A rule's record lies at a quarter of its tag:
///
/// | word | meaning |
/// | --- | --- |
/// | 0 | what becomes of the matched text: one of the constants from `CONSTANT` to `TRANSDUCE` |
/// | 1, 2 | the scripts that come before and behind that; for `CONSTANT`, word 1 is a text |
/// | 3, 4 | for `TRANSDUCE`, the first state of the writer, and that of its lookahead or 0 |
/// | 5 | `NO_TOKEN`, `SKIP`, or `FIRST_TOKEN` plus an action: the same rule in brief |
///
/// A *script* is a sequence of operations up to `END`; the one at index 0 is empty. The states of
/// writers and lookaheads are lists, as those of the automata are, with a third word in each arc:
/// its script or its label. A writer's outcome is the script for the end of the match.
///
/// A text is an offset into `texts`, at which stand its length and its bytes.
pub mod layout {
    /// The whole output is one text.
    pub const CONSTANT: u32 = 0;
    /// The whole output is the value of a table.
    pub const ONLY_VALUE: u32 = 1;
    pub const DROP: u32 = 2;
    pub const KEEP: u32 = 3;
    pub const VALUE: u32 = 4;
    pub const TRANSDUCE: u32 = 5;

    pub const NO_TOKEN: u32 = 0;
    /// The rule writes nothing.
    pub const SKIP: u32 = 1;
    /// The rule reports one action, and then keeps or drops its match.
    pub const FIRST_TOKEN: u32 = 2;

    pub const END: u32 = 0;
    /// Writes the byte that was read last.
    pub const COPY: u32 = 1;
    /// Followed by a text.
    pub const TEXT: u32 = 2;
    /// Followed by the action's number and its delay.
    pub const ACTION: u32 = 3;

    /// In a tag, it says that no other rule can win any more, however long the match grows.
    pub const SETTLED: u32 = 2;
    /// As a text's first byte, it says that the length follows as a `u32`.
    pub const LONG_TEXT: u8 = u8::MAX;
    /// Up to this many bytes are written in one store. So many zeros follow the texts.
    pub const BLOCK: usize = 16;
}

#[derive(Clone, Copy, Debug)]
pub struct Outputs<'a> {
    pub words: &'a [u8],
    pub texts: &'a [u8],
    /// Whether the last word of some record has an action.
    pub has_tokens: bool,
}

/// Where output and actions go.
pub(super) struct Writer<'a, S> {
    pub outputs: &'a Outputs<'a>,
    pub sink: &'a mut S,
    /// The input before the text at hand.
    pub origin: usize,
}

/// Some or all of a match.
pub(super) struct Part<'t> {
    pub text: &'t [u8],
    /// Where it starts in the text at hand.
    pub start: usize,
    pub is_last: bool,
}

impl<S: Sink> Writer<'_, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn kind(&self, tag: u32) -> u32 {
        word(self.outputs.words, tag as usize / 4)
    }

    /// Writes `len` bytes from the start of `bytes`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bytes<const N: usize>(&mut self, bytes: &[u8], len: usize) {
        match bytes.first_chunk::<N>() {
            Some(block) if len <= N => self.sink.write_block(block, len, None),
            _ => self.sink.write(&bytes[..len]),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text(&mut self, text: u32) {
        match &self.outputs.texts[text as usize..] {
            [LONG_TEXT, rest @ ..] => self.sink.write(&rest[4..][..word(rest, 0) as usize]),
            [len, rest @ ..] => self.bytes::<BLOCK>(rest, usize::from(*len)),
            [] => {}
        }
    }

    /// Writes the output of the rule `tag` for a part of its match. `state` is `None` before the
    /// first part, and afterwards the state of the rule's writer, if it has one.
    #[inline(never)]
    pub fn rule(
        &mut self,
        tag: u32,
        value: u32,
        part: Part<'_>,
        state: &mut Option<u32>,
    ) -> Result<(), Halt> {
        let words = self.outputs.words;
        let field = |index| word(words, tag as usize / 4 + index);
        if field(0) == CONSTANT {
            if state.replace(0).is_none() {
                self.text(field(1));
            }
            return Ok(());
        }
        if state.is_none() {
            self.script(field(1), 0, part.start)?;
        }
        let state = state.get_or_insert(field(3));
        match field(0) {
            DROP => {}
            KEEP => self.sink.write(part.text),
            TRANSDUCE => self.transduce(&part, state, field(4))?,
            _ => self.text(value),
        }
        if part.is_last {
            self.script(field(2), 0, part.start + part.text.len())?;
        }
        Ok(())
    }

    fn transduce(&mut self, part: &Part<'_>, state: &mut u32, lookahead: u32) -> Result<(), Halt> {
        let words = self.outputs.words;
        let follow = |state: &mut u32, symbol| {
            let arc = find_arc(words, *state, 3, symbol).expect("a rule reads what it matches");
            *state = word(words, arc + 1);
            word(words, arc + 2)
        };
        // The labels of a bimachine, from the last byte's to the first's.
        #[cfg(feature = "alloc")]
        let mut labels = alloc::vec::Vec::new();
        #[cfg(feature = "alloc")]
        if let mut state @ 1.. = lookahead {
            labels.extend((part.text.iter().rev()).map(|&byte| follow(&mut state, byte.into())));
        }
        #[cfg(not(feature = "alloc"))]
        debug_assert_eq!(lookahead, 0, "such a transducer does not compile");
        for (read, &byte) in (1..).zip(part.text) {
            let symbol = u32::from(byte);
            #[cfg(feature = "alloc")]
            let symbol = labels.pop().unwrap_or(symbol);
            self.script(follow(state, symbol), byte, part.start + read)?;
        }
        if part.is_last {
            let script = word(words, *state as usize);
            self.script(script, 0, part.start + part.text.len())?;
        }
        Ok(())
    }

    /// `byte` was read last, and `at` is the place behind it.
    #[inline]
    fn script(&mut self, script: u32, byte: u8, at: usize) -> Result<(), Halt> {
        let (words, mut next) = (self.outputs.words, script as usize);
        loop {
            let operand = word(words, next + 1);
            next += match word(words, next) {
                END => return Ok(()),
                COPY => {
                    self.sink.write_block(&[byte], 1, None);
                    1
                }
                TEXT => {
                    self.text(operand);
                    2
                }
                _ => {
                    let delay = word(words, next + 2) as usize;
                    let offset = self.origin.wrapping_add(at).wrapping_sub(delay);
                    if self.sink.stops_at(operand, offset) {
                        return Err(Halt { offset });
                    }
                    3
                }
            };
        }
    }

    /// Writes the whole output of a rule, in line if that is one text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn whole(&mut self, tag: u32, value: u32, part: Part<'_>) -> Result<(), Halt> {
        match self.kind(tag) {
            CONSTANT => self.text(word(self.outputs.words, tag as usize / 4 + 1)),
            ONLY_VALUE => self.text(value),
            _ => return self.rule(tag, value, part, &mut None),
        }
        Ok(())
    }
}
