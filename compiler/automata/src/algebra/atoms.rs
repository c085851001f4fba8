//! The machines that expressions start from: literals, classes and lists.

use std::ops::RangeInclusive;

use fst_base::collections::{Interner, Strings};
use fst_base::sort::Arrange;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use regex_syntax::utf8::Utf8Sequences;

use crate::budget::{Budget, LimitExceeded, STATE_WORK};
use crate::graph::nft::{Arc, Form, Nft, Output, State};
use crate::{ActionId, StateId, SymbolRange};

impl Nft {
    pub fn literal(bytes: &[u8]) -> Self {
        Self::chain(bytes.iter().map(|&byte| {
            let (first, last) = (byte.into(), byte.into());
            (Some(SymbolRange { first, last }), Output::Copy)
        }))
    }

    pub fn range(range: SymbolRange) -> Self {
        if range.first > range.last {
            return Self::nothing();
        }
        Self::chain([(Some(range), Output::Copy)])
    }

    pub fn action(id: ActionId) -> Self {
        Self::chain([(None, Output::Action(id))])
    }

    /// The machine with one path.
    pub(crate) fn chain(steps: impl IntoIterator<Item = (Option<SymbolRange>, Output)>) -> Self {
        let mut states = Vec::new();
        for (input, output) in steps {
            let target = StateId::new(states.len() + 1);
            states.push(State {
                arcs: vec![Arc {
                    input,
                    output,
                    target,
                }],
                accepting: false,
            });
        }
        states.push(State {
            arcs: Vec::new(),
            accepting: true,
        });
        Self::from_states(states, Form::Simplified)
    }

    /// One character of the ranges, in UTF-8.
    pub fn chars(ranges: &[RangeInclusive<char>]) -> Self {
        let ranges = ranges.iter().filter(|range| !range.is_empty());
        let class = ClassUnicode::new(ranges.map(|r| ClassUnicodeRange::new(*r.start(), *r.end())));
        let mut paths = SortedPaths::default();
        for range in class.iter() {
            for sequence in Utf8Sequences::new(range.start(), range.end()) {
                let bytes = sequence.as_slice().iter();
                let path: Vec<Step> = bytes.map(|range| read(range.start, range.end)).collect();
                paths.add(&path);
            }
        }
        paths.finish(Output::Copy, Form::Simplified)
    }

    /// Accepts each of the words, which may be in any order.
    pub fn words(words: &Strings, budget: &Budget) -> Result<Self, LimitExceeded> {
        let rows = words.iter().map(|word| (word, &[][..])).collect();
        Ok(SortedPaths::of(rows, budget)?.finish(Output::Copy, Form::Simplified))
    }

    /// Reads one of `inputs` and writes the string at the same place in `outputs`.
    pub fn pairs(
        inputs: &Strings,
        outputs: &Strings,
        budget: &Budget,
    ) -> Result<Self, LimitExceeded> {
        let rows = inputs.iter().zip(outputs.iter()).collect();
        Ok(SortedPaths::of(rows, budget)?.finish(Output::Nothing, Form::Simplified))
    }
}

/// A range of bytes to read, or [`WRITE`] and a byte.
type Step = u32;
const WRITE: Step = 1 << 16;

#[inline(always)]
fn read(first: u8, last: u8) -> Step {
    (first as Step) << 8 | last as Step
}

/// Builds the minimal machine for paths that arrive in order (Daciuk's algorithm).
///
/// A state is written as whether it accepts, followed by a step and a target for each arc.
struct SortedPaths {
    /// The states that no later path can change. Each comes after its targets.
    finished: Interner<u32>,
    last_path: Vec<Step>,
    /// The states along the last path, end to end.
    open: Vec<u32>,
    open_starts: Vec<usize>,
}

impl Default for SortedPaths {
    fn default() -> Self {
        Self {
            finished: Interner::default(),
            last_path: Vec::new(),
            open: vec![0],
            open_starts: vec![0],
        }
    }
}

impl SortedPaths {
    fn of(mut rows: Vec<(&[u8], &[u8])>, budget: &Budget) -> Result<Self, LimitExceeded> {
        rows.arrange();
        let (mut paths, mut path) = (Self::default(), Vec::new());
        for (input, output) in rows {
            budget.charge(STATE_WORK + 2 * (input.len() + output.len()))?;
            budget.check_states(paths.finished.len().max(input.len() + output.len()))?;
            path.clear();
            path.extend(input.iter().map(|&byte| read(byte, byte)));
            path.extend(output.iter().map(|&byte| WRITE | Step::from(byte)));
            paths.add(&path);
        }
        Ok(paths)
    }

    fn add(&mut self, path: &[Step]) {
        let last = self.last_path.as_slice();
        let mut shared = 0;
        while shared < path.len() && shared < last.len() && path[shared] == last[shared] {
            shared += 1;
        }
        self.close_beyond(shared);
        for &step in &path[shared..] {
            self.last_path.push(step);
            self.open_starts.push(self.open.len());
            self.open.push(0);
        }
        self.open[self.open_starts[path.len()]] = 1;
    }

    fn close_beyond(&mut self, depth: usize) {
        while self.last_path.len() > depth
            && let (Some(step), Some(start)) = (self.last_path.pop(), self.open_starts.pop())
        {
            let target = self.finished.intern(&self.open[start..]);
            self.open.truncate(start);
            self.open.push(step);
            self.open.push(target);
        }
    }

    fn finish(mut self, on_reading: Output, form: Form) -> Nft {
        self.close_beyond(0);
        let start = self.finished.intern(&self.open);
        let arc = |arc: &[u32]| {
            let (step, target) = (arc[0], StateId(start - arc[1]));
            match step & WRITE {
                0 => Arc::reading(step >> 8, step & 0xFF, on_reading, target),
                _ => Arc::writing(Output::Symbol(step & 0xFF), target),
            }
        };
        let states = (0..=start).rev().map(|number| {
            let state = self.finished.get(number);
            State {
                arcs: state[1..].chunks_exact(2).map(arc).collect(),
                accepting: state[0] == 1,
            }
        });
        Nft::from_states(states.collect(), form)
    }
}
