//! Two runs of one machine on the same input.

use fst_base::collections::Interner;

use crate::budget::{Budget, Limited, STATE_WORK};
use crate::graph::flat::{Edge, Graph, NONE};
use crate::graph::realtime::Realtime;
use crate::graph::text::{COPY, Mark, common_prefix, has_copy, substitute};
use crate::{Symbol, SymbolRange};

/// Calls `visit` for each edge of `left` and each of `right` that share symbols, with the symbols.
/// Returns how many pairs it looked at.
pub fn for_each_overlap<E>(
    left: &[Edge],
    right: &[Edge],
    mut visit: impl FnMut(SymbolRange, Edge, Edge) -> Result<(), E>,
) -> Result<usize, E> {
    let (mut start, mut tried) = (0, 0);
    for &a in left {
        while start < right.len() && right[start].last < a.first {
            start += 1;
        }
        let mut at = start;
        while at < right.len() && right[at].first <= a.last {
            let b = right[at];
            if b.last >= a.first {
                let (first, last) = (a.first.max(b.first), a.last.min(b.last));
                visit(SymbolRange { first, last }, a, b)?;
            }
            at += 1;
        }
        tried += 1 + at - start;
    }
    Ok(tried)
}

/// The pairs of states that one input can lead to.
pub struct Square {
    /// Its edges are not sorted. Its outputs and ends are numbers in `outputs`.
    pub graph: Graph,
    pub pairs: Interner<u32>,
    outputs: Interner<u32>,
}

impl Square {
    pub fn of(machine: &Realtime, budget: &Budget) -> Limited<Self> {
        let (mut pairs, mut outputs) = (Interner::default(), Interner::default());
        pairs.intern(&[0, 0]);
        let (source, mut graph) = (&machine.graph, Graph::default());
        while graph.len() < pairs.len() {
            let pair = pairs.get(graph.len() as u32);
            let (left, right) = (pair[0], pair[1]);
            let tried = for_each_overlap(source.row(left), source.row(right), |range, a, b| {
                let output = outputs.intern(&[a.output, b.output]);
                let target = pairs.intern(&[a.target, b.target]);
                graph
                    .edges
                    .push(Edge::new(range.first, range.last, output, target));
                budget.charge(3 * STATE_WORK)
            })?;
            let end = match [source.end(left), source.end(right)] {
                [NONE, _] | [_, NONE] => NONE,
                ends => outputs.intern(&ends),
            };
            graph.push_state(&[], end);
            budget.charge(STATE_WORK + tried)?;
        }
        Ok(Self {
            graph,
            pairs,
            outputs,
        })
    }

    /// The text that each run writes, for an output or an end of the graph.
    pub fn texts(&self, output: u32) -> [u32; 2] {
        let texts = self.outputs.get(output);
        [texts[0], texts[1]]
    }
}

/// One symbol read by both runs, and the text that each writes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Move {
    pub symbol: Symbol,
    pub outputs: [u32; 2],
}

impl Realtime {
    /// Moves that stand for all those along two edges. Two symbols are enough: a copied symbol
    /// either makes no difference to whether two outputs agree, or only one lets them agree.
    pub fn sample_moves(
        &self,
        range: SymbolRange,
        outputs: [u32; 2],
    ) -> impl Iterator<Item = Move> + use<> {
        let symbol = readable(range);
        let copies = has_copy(self.texts.get(outputs[0])) || has_copy(self.texts.get(outputs[1]));
        let other = (copies && range.first < range.last).then(|| match symbol < range.last {
            true => symbol + 1,
            false => symbol - 1,
        });
        let symbols = [Some(symbol), other].into_iter().flatten();
        symbols.map(move |symbol| Move { symbol, outputs })
    }

    /// Appends what each run writes in a move.
    pub fn write_move(&self, step: Move, written: &mut Lag) {
        for (side, output) in written.0.iter_mut().zip(step.outputs) {
            let start = side.len();
            side.extend_from_slice(self.texts.get(output));
            substitute(&mut side[start..], COPY, step.symbol.into());
        }
    }
}

/// A symbol of the range that looks well in a message.
pub fn readable(range: SymbolRange) -> Symbol {
    [(b'a', b'z'), (b'A', b'Z'), (b'0', b'9'), (b' ', b'~')]
        .into_iter()
        .map(|(first, last)| (range.first.max(first.into()), range.last.min(last.into())))
        .find(|(first, last)| first <= last)
        .map_or(range.first, |(first, _)| first)
}

/// What each of two runs has written.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Lag(pub [Vec<Mark>; 2]);

impl Lag {
    /// Drops what both have written.
    pub fn cancel(&mut self) {
        let shared = common_prefix(&self.0[0], &self.0[1]);
        if shared > 0 {
            self.0[0].drain(..shared);
            self.0[1].drain(..shared);
        }
    }

    /// After [`Self::cancel`], whether the outputs differ whatever follows.
    pub fn has_diverged(&self) -> bool {
        !self.0[0].is_empty() && !self.0[1].is_empty()
    }

    pub fn len(&self) -> usize {
        self.0[0].len() + self.0[1].len()
    }

    /// Sets `key` to a flat form for an interner.
    pub fn store(&self, key: &mut Vec<Mark>) {
        key.clear();
        key.push(self.0[0].len() as Mark);
        key.extend_from_slice(&self.0[0]);
        key.extend_from_slice(&self.0[1]);
    }

    pub fn load(&mut self, key: &[Mark]) {
        let (first, second) = key[1..].split_at(key[0] as usize);
        self.0[0].clear();
        self.0[0].extend_from_slice(first);
        self.0[1].clear();
        self.0[1].extend_from_slice(second);
    }
}
