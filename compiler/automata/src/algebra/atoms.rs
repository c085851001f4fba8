//! The machines that expressions start from: literals, classes and lists.

use std::ops::RangeInclusive;

use fst_base::collections::Strings;
use fst_base::sort::{Arrange, unpair};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use regex_syntax::utf8::Utf8Sequences;

use crate::budget::{Budget, LimitExceeded, STATE_WORK};
use crate::graph::nft::{Arc, Nft, Output, State, Tidiness};
use crate::graph::sorted_paths::SortedPaths;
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
        Self::from_states(states, Tidiness::Simplified)
    }

    /// One character of the ranges, in UTF-8.
    pub fn chars(ranges: &[RangeInclusive<char>]) -> Self {
        let ranges = ranges.iter().filter(|range| !range.is_empty());
        let class = ClassUnicode::new(ranges.map(|r| ClassUnicodeRange::new(*r.start(), *r.end())));
        let mut paths = Paths::default();
        for range in class.iter() {
            for sequence in Utf8Sequences::new(range.start(), range.end()) {
                let bytes = sequence.as_slice().iter();
                let path: Vec<Step> = bytes.map(|range| read(range.start, range.end)).collect();
                paths.add(&path);
            }
        }
        paths.finish(Output::Copy)
    }

    /// Accepts each of the words, which may be in any order.
    pub fn words(words: &Strings, budget: &Budget) -> Result<Self, LimitExceeded> {
        let rows = words.iter().map(|word| (word, &[][..])).collect();
        Ok(Paths::of(rows, budget)?.finish(Output::Copy))
    }

    /// Reads one of `inputs` and writes the string at the same place in `outputs`.
    pub fn pairs(
        inputs: &Strings,
        outputs: &Strings,
        budget: &Budget,
    ) -> Result<Self, LimitExceeded> {
        let rows = inputs.iter().zip(outputs.iter()).collect();
        Ok(Paths::of(rows, budget)?.finish(Output::Nothing))
    }
}

/// A range of bytes to read, or [`WRITE`] and a byte.
type Step = u32;
const WRITE: Step = 1 << 16;

#[inline(always)]
fn read(first: u8, last: u8) -> Step {
    (first as Step) << 8 | last as Step
}

/// The minimal machine for paths that arrive in order.
#[derive(Default)]
struct Paths {
    minimal: SortedPaths,
    latest: Vec<Step>,
}

impl Paths {
    fn of(mut rows: Vec<(&[u8], &[u8])>, budget: &Budget) -> Result<Self, LimitExceeded> {
        rows.arrange();
        let (mut paths, mut path) = (Self::default(), Vec::new());
        for (input, output) in rows {
            budget.charge(STATE_WORK + 2 * (input.len() + output.len()))?;
            budget.check_states(
                paths
                    .minimal
                    .closed_states()
                    .max(input.len() + output.len()),
            )?;
            path.clear();
            path.extend(input.iter().map(|&byte| read(byte, byte)));
            path.extend(output.iter().map(|&byte| WRITE | Step::from(byte)));
            paths.add(&path);
        }
        Ok(paths)
    }

    fn add(&mut self, path: &[Step]) {
        let latest = self.latest.as_slice();
        let mut shared = 0;
        while shared < path.len() && shared < latest.len() && path[shared] == latest[shared] {
            shared += 1;
        }
        self.minimal.branch(shared);
        self.latest.truncate(shared);
        for &step in &path[shared..] {
            self.minimal.push(step);
            self.latest.push(step);
        }
        self.minimal.accept(0);
    }

    fn finish(self, on_reading: Output) -> Nft {
        let signatures = self.minimal.finish();
        // The start state was closed last, so the states are numbered backwards.
        let start = signatures.len() - 1;
        let arc = |&arc: &u64| {
            let (step, target) = unpair(arc);
            let target = StateId::new(start - target as usize);
            match step & WRITE {
                0 => Arc::reading(step >> 8, step & 0xFF, on_reading, target),
                _ => Arc::writing(Output::Symbol(step & 0xFF), target),
            }
        };
        let states = (0..=start).rev().map(|number| {
            let signature = signatures.get(number);
            State {
                arcs: signature[1..].iter().map(arc).collect(),
                accepting: signature[0] != 0,
            }
        });
        Nft::from_states(states.collect(), Tidiness::Simplified)
    }
}
