//! Output strings, stored once each and known by number.

use fst_base::collections::Interner;

use super::flat::Edge;
use super::nft::Output;
use crate::{ActionId, Symbol};

/// One element of an output: a symbol, [`COPY`], or an action with its delay in the low half.
pub type Mark = u64;

/// The symbol that the edge reads.
pub const COPY: Mark = 1 << 32;
const ACTION: Mark = 1 << 63;

/// The number of the empty text.
pub const EMPTY: u32 = 0;
/// The number of the text that is just [`COPY`].
pub const COPY_ONLY: u32 = 1;

#[inline(always)]
pub fn is_action(mark: Mark) -> bool {
    mark >= ACTION
}

/// How many symbols have been read since an action's place.
#[inline(always)]
pub fn delay(action: Mark) -> u32 {
    action as u32
}

/// The mark for an output; an action's delay is 0.
#[inline(always)]
pub fn mark_of(output: Output) -> Option<Mark> {
    match output {
        Output::Nothing => None,
        Output::Copy => Some(COPY),
        Output::Symbol(symbol) => Some(symbol as Mark),
        Output::Action(id) => Some(ACTION | (id.0 as Mark) << 32),
    }
}

#[inline(always)]
pub fn output_of(mark: Mark) -> Output {
    match mark {
        COPY => Output::Copy,
        ACTION.. => Output::Action(ActionId(((mark - ACTION) >> 32) as u32)),
        _ => Output::Symbol(mark as Symbol),
    }
}

/// Accounts for one more symbol read since each action.
pub fn age(marks: &mut [Mark]) {
    let mut at = 0;
    while at < marks.len() {
        marks[at] += is_action(marks[at]) as Mark;
        at += 1;
    }
}

pub fn substitute(marks: &mut [Mark], old: Mark, new: Mark) {
    let mut at = 0;
    while at < marks.len() {
        if marks[at] == old {
            marks[at] = new;
        }
        at += 1;
    }
}

pub fn common_prefix(a: &[Mark], b: &[Mark]) -> usize {
    let mut len = 0;
    while len < a.len() && len < b.len() && a[len] == b[len] {
        len += 1;
    }
    len
}

/// Orders outputs by length, then by their symbols.
pub fn is_less(a: &[Mark], b: &[Mark]) -> bool {
    (a.len(), a) < (b.len(), b)
}

pub fn has_copy(marks: &[Mark]) -> bool {
    let mut at = 0;
    while at < marks.len() && marks[at] != COPY {
        at += 1;
    }
    at < marks.len()
}

#[derive(Clone, Debug)]
pub struct Texts {
    known: Interner<Mark>,
    scratch: Vec<Mark>,
    /// The marks handled since [`Self::take_work`].
    work: usize,
}

impl Default for Texts {
    fn default() -> Self {
        let mut known = Interner::default();
        known.intern(&[]);
        known.intern(&[COPY]);
        Self {
            known,
            scratch: Vec::new(),
            work: 0,
        }
    }
}

impl Texts {
    #[inline(always)]
    pub fn get(&self, text: u32) -> &[Mark] {
        self.known.get(text)
    }

    pub fn len(&self) -> usize {
        self.known.len()
    }

    pub fn intern(&mut self, marks: &[Mark]) -> u32 {
        match marks {
            [] => EMPTY,
            [COPY] => COPY_ONLY,
            _ => {
                self.work += 12 + 2 * marks.len();
                self.known.intern(marks)
            }
        }
    }

    /// The text that `write` builds, with the known texts at hand.
    pub fn build(&mut self, write: impl FnOnce(&Interner<Mark>, &mut Vec<Mark>)) -> u32 {
        self.scratch.clear();
        write(&self.known, &mut self.scratch);
        self.work += 12 + 2 * self.scratch.len();
        self.known.intern(&self.scratch)
    }

    pub fn concat(&mut self, first: u32, second: u32) -> u32 {
        match (first, second) {
            (EMPTY, text) | (text, EMPTY) => text,
            _ => self.build(|known, marks| {
                marks.extend_from_slice(known.get(first));
                marks.extend_from_slice(known.get(second));
            }),
        }
    }

    /// Puts `text` in front of each edge's output.
    pub fn prepend(&mut self, text: u32, edges: &mut [Edge]) {
        let (mut plain, mut joined, mut at) = (EMPTY, text, 0);
        while at < edges.len() {
            let output = &mut edges[at].output;
            if *output == EMPTY {
                *output = text;
            } else {
                if *output != plain {
                    (plain, joined) = (*output, self.concat(text, *output));
                }
                *output = joined;
            }
            at += 1;
        }
    }

    pub fn slice(&mut self, text: u32, start: usize, end: usize) -> u32 {
        if start == end {
            EMPTY
        } else if end - start == self.get(text).len() {
            text
        } else {
            self.build(|known, marks| marks.extend_from_slice(&known.get(text)[start..end]))
        }
    }

    pub fn substituted(&mut self, text: u32, old: Mark, new: Mark) -> u32 {
        self.build(|known, marks| {
            marks.extend_from_slice(known.get(text));
            substitute(marks, old, new);
        })
    }

    pub fn aged(&mut self, text: u32) -> u32 {
        self.build(|known, marks| {
            marks.extend_from_slice(known.get(text));
            age(marks);
        })
    }

    /// The work done since the last call, for the caller to charge.
    #[inline(always)]
    pub fn take_work(&mut self) -> usize {
        let work = self.work;
        self.work = 0;
        work
    }
}
