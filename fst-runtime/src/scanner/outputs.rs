//! What a rule writes for its match.

use super::automata::{Automata, word};
use super::splitter::layout::{DROPPED, FIRST_PART, KEPT};
use super::splitter::{Splitter, Step};
use crate::transducer::__support::{Chunk, Halt, Outcome, Parts, Sink};
use layout::*;

/// `words` is a table of `u32`s. A rule's record lies at a quarter of its tag:
///
/// | word | meaning |
/// | --- | --- |
/// | 0 | what becomes of the matched text: one of the constants from `CONSTANT` to `SPLIT` |
/// | 1, 2 | the scripts that come before and after that; for `CONSTANT`, word 1 is a text |
/// | 3 | for `PART` the part's number, and for `SPLIT` the index of the splitter |
/// | 4 | `NO_TOKEN`, `SKIP`, or `FIRST_TOKEN` plus an action: the same rule in brief |
///
/// A *script* is a sequence of operations up to `END`; the one at index 0 is empty.
///
/// A text is an offset into `texts`, at which stand its length and its bytes.
pub mod layout {
    /// The first record follows the empty script.
    pub const FIRST_TAG: u32 = 4;

    /// The whole output is one text.
    pub const CONSTANT: u32 = 0;
    /// The whole output is the value of a table.
    pub const ONLY_VALUE: u32 = 1;
    pub const DROP: u32 = 2;
    pub const KEEP: u32 = 3;
    pub const VALUE: u32 = 4;
    /// Another node rewrites the match.
    pub const PART: u32 = 5;
    /// The match is cut into pieces, each of which is dropped, kept or rewritten by another node.
    pub const SPLIT: u32 = 6;

    pub const NO_TOKEN: u32 = 0;
    /// The rule writes nothing.
    pub const SKIP: u32 = 1;
    /// The rule reports one action, and then keeps or drops its match.
    pub const FIRST_TOKEN: u32 = 2;

    pub const END: u32 = 0;
    /// Followed by a text.
    pub const TEXT: u32 = 1;
    /// Followed by the number of a part, which is run on an empty piece.
    pub const EMPTY_PIECE: u32 = 2;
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
    /// Present if some rule has a splitter.
    pub splitters: Option<Automata<'a>>,
    /// Whether the last word of some record has an action.
    pub has_tokens: bool,
}

/// Where output and actions go.
pub struct Writer<'a, P, S> {
    pub(super) outputs: &'a Outputs<'a>,
    pub(super) parts: P,
    pub(super) sink: &'a mut S,
    /// The input before the text at hand.
    pub(super) origin: usize,
}

/// Some or all of a match.
#[derive(Clone, Copy)]
pub(super) struct Portion<'t> {
    pub text: &'t [u8],
    /// Where it starts in the text at hand.
    pub start: usize,
    pub is_last: bool,
    /// The labeller's state at its end, if the match goes on and its splitter has a labeller.
    pub ahead: u32,
}

impl<'t> Portion<'t> {
    #[inline]
    pub fn new(text: &'t [u8], start: usize, is_last: bool) -> Self {
        Self {
            text,
            start,
            is_last,
            ahead: 0,
        }
    }
}

/// How far the output of one match has come.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Underway<D> {
    has_begun: bool,
    /// The splitter's state.
    state: u32,
    /// The kind of the latest piece, and its offset in the whole input.
    piece: u32,
    piece_start: usize,
    delivery: D,
}

/// How a piece gets to its part: at once, or in the chunks of a stream.
pub(super) trait Delivery: Default {
    fn deliver<S: Sink>(&mut self, to: (impl Parts, u32), chunk: Chunk, sink: &mut S) -> Outcome;
}

#[derive(Default)]
struct AtOnce;

impl Delivery for AtOnce {
    #[inline]
    fn deliver<S: Sink>(&mut self, to: (impl Parts, u32), chunk: Chunk, sink: &mut S) -> Outcome {
        to.0.run(to.1, chunk.text, sink)
    }
}

impl<'a, P: Parts, S: Sink> Writer<'a, P, S> {
    #[inline]
    pub fn new(outputs: &'a Outputs<'a>, parts: P, sink: &'a mut S) -> Self {
        Self {
            outputs,
            parts,
            sink,
            origin: 0,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field(&self, tag: u32, index: usize) -> u32 {
        word(self.outputs.words, tag as usize / 4 + index)
    }

    #[inline]
    pub(super) fn splitter(&self, tag: u32) -> Option<Splitter<'a>> {
        let automata = self.outputs.splitters.as_ref()?;
        (self.field(tag, 0) == SPLIT).then(|| Splitter::new(automata, self.field(tag, 3)))
    }

    /// Writes `len` bytes from the start of `bytes`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn bytes<const N: usize>(&mut self, bytes: &[u8], len: usize) {
        match bytes.first_chunk::<N>() {
            Some(block) if len <= N => self.sink.write_block(block, len, None),
            _ => self.sink.write(&bytes[..len]),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text(&mut self, text: u32) {
        match &self.outputs.texts[text as usize..] {
            [LONG_TEXT, rest @ ..] => self.sink.write(&rest[4..][..word(rest, 0) as usize]),
            [len, rest @ ..] => self.bytes::<BLOCK>(rest, usize::from(*len)),
            [] => {}
        }
    }

    /// Writes the output of the rule `tag` for the match `text`, which is at `start`. One text, or
    /// one part, takes no call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn whole(&mut self, tag: u32, value: u32, text: &[u8], start: usize) -> Outcome {
        match self.field(tag, 0) {
            CONSTANT => self.text(self.field(tag, 1)),
            ONLY_VALUE => self.text(value),
            PART if P::COUNT > 0 && self.field(tag, 1) | self.field(tag, 2) == 0 => {
                return self.run_part(self.field(tag, 3), text, start);
            }
            _ => {
                let underway = &mut Underway::<AtOnce>::default();
                return self.portion(tag, value, Portion::new(text, start, true), underway);
            }
        }
        Ok(())
    }

    /// Writes the output of the rule `tag` for the next portion of its match.
    #[inline(never)]
    pub(super) fn portion(
        &mut self,
        tag: u32,
        value: u32,
        portion: Portion<'_>,
        underway: &mut Underway<impl Delivery>,
    ) -> Outcome {
        let (kind, is_first) = (self.field(tag, 0), !underway.has_begun);
        let Portion { text, is_last, .. } = portion;
        underway.has_begun = !is_last;
        if kind == CONSTANT {
            if is_first {
                self.text(self.field(tag, 1));
            }
            return Ok(());
        }
        if is_first {
            self.script(self.field(tag, 1), portion.start)?;
            underway.piece_start = self.origin.wrapping_add(portion.start);
        }
        if let Some(splitter) = self.splitter(tag) {
            if is_first {
                (underway.state, underway.piece) = (splitter.start(), DROPPED);
            }
            self.split(splitter, portion, underway)?;
        }
        match kind {
            DROP | SPLIT => {}
            KEEP => self.sink.write(text),
            PART => {
                underway.piece = FIRST_PART + self.field(tag, 3);
                self.piece(Chunk { text, is_last }, underway)?;
            }
            _ => self.text(value),
        }
        if is_last {
            self.script(self.field(tag, 2), portion.start + text.len())?;
        }
        Ok(())
    }

    fn split(
        &mut self,
        splitter: Splitter<'_>,
        portion: Portion<'_>,
        underway: &mut Underway<impl Delivery>,
    ) -> Outcome {
        let Portion { text, start, .. } = portion;
        let (state, mut written) = (underway.state, 0);
        let mut take = |step: Step| {
            let (piece, is_last) = (&text[written..step.start], true);
            self.piece(
                Chunk {
                    text: piece,
                    is_last,
                },
                underway,
            )?;
            self.script(step.script_before, start + step.start)?;
            underway.piece = step.piece;
            underway.piece_start = self.origin.wrapping_add(start + step.start);
            written = step.start;
            if step.script_after != 0 {
                let symbol = &text[step.start..step.end];
                self.piece(
                    Chunk {
                        text: symbol,
                        is_last,
                    },
                    underway,
                )?;
                self.script(step.script_after, start + step.end)?;
                written = step.end;
            }
            Ok(())
        };
        let ahead = match portion.is_last {
            true => splitter.labeller(),
            false => portion.ahead,
        };
        let state = splitter.walk(text, state, ahead, &mut take)?;
        if portion.is_last {
            return take(splitter.end(state, text.len())?);
        }
        underway.state = state;
        let (text, is_last) = (&text[written..], false);
        self.piece(Chunk { text, is_last }, underway)
    }

    /// Deals with some or all of the latest piece.
    #[inline]
    fn piece(&mut self, chunk: Chunk<'_>, underway: &mut Underway<impl Delivery>) -> Outcome {
        match underway.piece {
            DROPPED => {}
            KEPT => self.sink.write(chunk.text),
            piece => {
                let (to, start) = ((self.parts, piece - FIRST_PART), underway.piece_start);
                self.sink.shift_input(start);
                underway.delivery.deliver(to, chunk, self.sink)?;
                self.sink.shift_input(start.wrapping_neg());
            }
        }
        Ok(())
    }

    /// Runs a part on the whole of a piece, which is at `start`.
    #[inline]
    fn run_part(&mut self, part: u32, text: &[u8], start: usize) -> Outcome {
        let underway = &mut Underway::<AtOnce> {
            piece: FIRST_PART + part,
            piece_start: self.origin.wrapping_add(start),
            ..Underway::default()
        };
        let is_last = true;
        self.piece(Chunk { text, is_last }, underway)
    }

    /// `at` is the place in the text at hand from which delays count.
    #[inline]
    fn script(&mut self, script: u32, at: usize) -> Outcome {
        let (words, mut next) = (self.outputs.words, script as usize);
        loop {
            let operand = word(words, next + 1);
            match word(words, next) {
                END => return Ok(()),
                TEXT => self.text(operand),
                EMPTY_PIECE => self.run_part(operand, &[], at)?,
                _ => {
                    let delay = word(words, next + 2) as usize;
                    let offset = self.origin.wrapping_add(at).wrapping_sub(delay);
                    if self.sink.stops_at(operand, offset) {
                        return Err(Halt { offset });
                    }
                    next += 1;
                }
            }
            next += 2;
        }
    }
}
