//! Deciding whether a relation is a function.
//!
//! The search is breadth first over pairs of states, each with the lag between the two runs. The
//! rest of an input can make up for one lag at most, so two lags at each pair are enough to meet a
//! shortest input with two outputs.

use fst_base::collections::Interner;
use fst_base::sort::Arrange;

use super::square::{Lag, Move, for_each_overlap};
use crate::Symbol;
use crate::budget::{Allowance, Budget, LimitExceeded, Limited, STATE_WORK};
use crate::graph::flat::NONE;
use crate::graph::nft::{Nft, Output};
use crate::graph::realtime::Realtime;
use crate::graph::text::{Mark, is_action, output_of};

/// An input with two outputs. They are equal if only the input offsets of their actions differ.
#[derive(Clone, Debug)]
pub struct Ambiguity {
    pub input: Vec<Symbol>,
    /// Symbols and actions only.
    pub outputs: [Vec<Output>; 2],
}

impl Nft {
    /// A shortest input that has two outputs, unless this is a function.
    pub fn ambiguity(&self, budget: &Budget) -> Result<Option<Ambiguity>, LimitExceeded> {
        self.witness_unless_one_pass(budget, Realtime::ambiguity)
    }

    /// Runs `search`, unless this is soon seen to be a one-pass function, which leaves none to find.
    pub(crate) fn witness_unless_one_pass<W>(
        &self,
        budget: &Budget,
        search: impl FnOnce(&Realtime, &Budget) -> Limited<Option<W>>,
    ) -> Limited<Option<W>> {
        if self.one_pass().is_some() || self.is_acceptor() {
            return Ok(None);
        }
        let machine = Realtime::of(self, budget)?.reduced(budget)?;
        // Determinisation is a proof too, and is linear where the search may be quadratic.
        let allowance = Allowance::modest(machine.graph.size());
        match budget.attempt(allowance, |budget| machine.determinized(budget)) {
            Ok(Some(_)) => Ok(None),
            _ => search(&machine, budget),
        }
    }
}

impl Realtime {
    pub fn ambiguity(&self, budget: &Budget) -> Limited<Option<Ambiguity>> {
        let mut search = Search {
            machine: self,
            pairs: Interner::default(),
            lags_at: Vec::new(),
            lags: Interner::default(),
            nodes: Vec::new(),
            lag: Lag::default(),
            key: Vec::new(),
        };
        search.lags.intern(&[0]);
        search.add([0, 0], 0, 0, Move::default());
        let mut next = 0;
        while next < search.nodes.len() {
            if let Some(ends) = search.differing_ends(next) {
                return Ok(Some(search.witness(next, ends)));
            }
            search.expand(next, budget)?;
            next += 1;
        }
        Ok(None)
    }
}

/// The lag of two runs whose outputs differ whatever follows.
const DIVERGED: u32 = NONE - 1;

#[derive(Clone, Copy)]
struct Node {
    states: [u32; 2],
    lag: u32,
    parent: usize,
    step: Move,
}

struct Search<'a> {
    machine: &'a Realtime,
    pairs: Interner<u32>,
    lags_at: Vec<[u32; 2]>,
    lags: Interner<Mark>,
    nodes: Vec<Node>,
    lag: Lag,
    key: Vec<Mark>,
}

impl Search<'_> {
    fn add(&mut self, states: [u32; 2], lag: u32, parent: usize, step: Move) {
        let pair = self.pairs.intern(&states) as usize;
        if pair == self.lags_at.len() {
            self.lags_at.push([NONE; 2]);
        }
        match &mut self.lags_at[pair] {
            [first @ NONE, _] => *first = lag,
            [first, second @ NONE] if *first != lag && *first != DIVERGED => *second = lag,
            _ => return,
        }
        self.nodes.push(Node {
            states,
            lag,
            parent,
            step,
        });
    }

    fn expand(&mut self, index: usize, budget: &Budget) -> Limited<()> {
        let (machine, node) = (self.machine, self.nodes[index]);
        let [left, right] = node.states.map(|state| machine.graph.row(state));
        let tried = for_each_overlap(left, right, |range, a, b| {
            for step in machine.sample_moves(range, [a.output, b.output]) {
                let lag = self.lag_after(node.lag, step);
                self.add([a.target, b.target], lag, index, step);
                budget.charge(3 * STATE_WORK + 2 * self.lag.len())?;
            }
            Ok(())
        })?;
        budget.charge(STATE_WORK + tried)
    }

    fn lag_after(&mut self, lag: u32, step: Move) -> u32 {
        if lag == DIVERGED || (lag == 0 && step.outputs[0] == step.outputs[1]) {
            self.lag.load(&[0]);
            return lag;
        }
        self.lag.load(self.lags.get(lag));
        self.machine.write_move(step, &mut self.lag);
        self.lag.cancel();
        // The other run could only write the action later, with another input offset.
        let has_action = |side: &Vec<Mark>| side.iter().any(|&mark| is_action(mark));
        if self.lag.has_diverged()
            || (self.machine.has_actions && self.lag.0.iter().any(has_action))
        {
            return DIVERGED;
        }
        self.lag.store(&mut self.key);
        self.lags.intern(&self.key)
    }

    /// Ends with which the two runs accept and have different outputs.
    fn differing_ends(&mut self, index: usize) -> Option<Move> {
        let node = self.nodes[index];
        let [first, second] = node.states.map(|state| self.machine.graph.end(state));
        if first == NONE || second == NONE {
            return None;
        }
        let second_ends = &self.machine.second_ends;
        let other = second_ends.get(node.states[1] as usize).copied();
        [second, other.unwrap_or(NONE)]
            .into_iter()
            .filter(|&second| second != NONE)
            .map(|second| Move {
                symbol: 0,
                outputs: [first, second],
            })
            .find(|&ends| self.lag_after(node.lag, ends) != 0)
    }

    fn witness(&self, index: usize, ends: Move) -> Ambiguity {
        let ancestors = std::iter::successors(Some(index), |&at| Some(self.nodes[at].parent));
        let path: Vec<usize> = ancestors.take_while(|&at| at != 0).collect();
        let steps = || path.iter().rev().map(|&at| self.nodes[at].step);
        let mut written = Lag::default();
        for step in steps().chain([ends]) {
            self.machine.write_move(step, &mut written);
        }
        let outputs_of = |side: Vec<Mark>| side.into_iter().map(output_of).collect::<Vec<_>>();
        let mut outputs = written.0.map(outputs_of);
        outputs.arrange_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        Ambiguity {
            input: steps().map(|step| step.symbol).collect(),
            outputs,
        }
    }
}
