//! Deciding whether a function is subsequential, that is, whether one pass can compute it.
//!
//! It is unless two runs on one input can each go round a cycle and come back with another lag
//! (Choffrut's twinning property).

use std::collections::VecDeque;

use fst_base::collections::Interner;

use super::square::{Lag, Square};
use crate::budget::{Allowance, Budget, LimitExceeded, Limited, STATE_WORK};
use crate::graph::flat::{Graph, NONE};
use crate::graph::nft::Nft;
use crate::graph::realtime::Realtime;
use crate::graph::text::{COPY, EMPTY, age, substitute};
use crate::{StateId, Symbol};

/// After `prefix`, each further `cycle` adds to the output that depends on what is still to come.
#[derive(Clone, Debug)]
pub struct UnboundedLookahead {
    pub prefix: Vec<Symbol>,
    pub cycle: Vec<Symbol>,
}

/// A minimal deterministic transducer on any symbols, which writes as early as it can.
#[derive(Clone, Debug)]
pub struct Subsequential(Realtime);

impl Subsequential {
    /// What is written before anything is read.
    pub fn initial(&self) -> Vec<Symbol> {
        self.symbols(self.0.initial, 0)
    }

    /// What is written on reading `symbol`, and the next state.
    pub fn step(&self, state: StateId, symbol: Symbol) -> Option<(Vec<Symbol>, StateId)> {
        let edge = self.0.graph.step(state.0, symbol)?;
        Some((self.symbols(edge.output, symbol), StateId(edge.target)))
    }

    /// What is written if the input ends in `state`.
    pub fn end(&self, state: StateId) -> Option<Vec<Symbol>> {
        let end = self.0.graph.end(state.0);
        (end != NONE).then(|| self.symbols(end, 0))
    }

    fn symbols(&self, text: u32, read: Symbol) -> Vec<Symbol> {
        let mut marks = self.0.texts.get(text).to_vec();
        substitute(&mut marks, COPY, read.into());
        marks.into_iter().map(|mark| mark as Symbol).collect()
    }
}

impl Nft {
    /// The machine for a relation without actions, or `None` if it is seen to be no function. Only
    /// the budget stops this where there is [unbounded lookahead](Self::unbounded_lookahead).
    pub fn subsequential(&self, budget: &Budget) -> Result<Option<Subsequential>, LimitExceeded> {
        let machine = Realtime::of(self, budget)?.reduced(budget)?;
        match machine.determinized(budget)? {
            Some(machine) => Ok(Some(Subsequential(machine.minimized(budget)?))),
            None => Ok(None),
        }
    }

    /// Why one pass cannot compute this function, unless it can.
    pub fn unbounded_lookahead(
        &self,
        budget: &Budget,
    ) -> Result<Option<UnboundedLookahead>, LimitExceeded> {
        self.witness_unless_one_pass(budget, Realtime::unbounded_lookahead)
    }
}

impl Realtime {
    pub fn unbounded_lookahead(&self, budget: &Budget) -> Limited<Option<UnboundedLookahead>> {
        let square = Square::of(self, budget)?;
        let search = Search {
            machine: self,
            relevant: self.before_a_writing_cycle(&square),
            square: &square,
        };
        // Breadth first finds the shorter witness, but may meet exponentially many lags on its way.
        let allowance = Allowance::modest(square.graph.size());
        budget
            .attempt(allowance, |budget| search.run(VecDeque::pop_front, budget))
            .or_else(|_| search.run(VecDeque::pop_back, budget))
    }

    /// The pairs that lead to a cycle that could change a lag. Any cycle delays an action further.
    fn before_a_writing_cycle(&self, square: &Square) -> Vec<bool> {
        let graph: &Graph = &square.graph;
        let component = graph.components();
        let on_cycle = |pair: usize| {
            graph.row(pair as u32).iter().any(|edge| {
                component[edge.target as usize] == component[pair]
                    && (self.has_actions || square.texts(edge.output) != [EMPTY; 2])
            })
        };
        let mut relevant: Vec<bool> = (0..graph.len()).map(on_cycle).collect();
        graph.reversed().spread(&mut relevant);
        relevant
    }
}

struct Search<'a> {
    machine: &'a Realtime,
    square: &'a Square,
    relevant: Vec<bool>,
}

#[derive(Clone, Copy)]
struct Node {
    pair: u32,
    parent: usize,
    symbol: Symbol,
}

impl Search<'_> {
    /// Visits each pair with each of its lags, until a path comes to a pair for the second time.
    fn run(
        &self,
        take: fn(&mut VecDeque<usize>) -> Option<usize>,
        budget: &Budget,
    ) -> Limited<Option<UnboundedLookahead>> {
        // A node's key is its lag, followed by its pair.
        let mut keys = Interner::default();
        keys.intern(&[0, 0]);
        let mut nodes = vec![Node {
            pair: 0,
            parent: 0,
            symbol: 0,
        }];
        let mut pending = VecDeque::from([0]);
        let (mut lag, mut key) = (Lag::default(), Vec::new());
        while let Some(parent) = take(&mut pending) {
            let row = self.square.graph.row(nodes[parent].pair).iter();
            for edge in row.filter(|edge| self.relevant[edge.target as usize]) {
                for step in self
                    .machine
                    .sample_moves(edge.input(), self.square.texts(edge.output))
                {
                    let known = keys.get(parent as u32);
                    lag.load(&known[..known.len() - 1]);
                    lag.0.iter_mut().for_each(|side| age(side));
                    self.machine.write_move(step, &mut lag);
                    lag.cancel();
                    lag.store(&mut key);
                    key.push(edge.target.into());
                    budget.charge(3 * STATE_WORK + 2 * key.len())?;
                    if (keys.intern(&key) as usize) < nodes.len() {
                        continue;
                    }
                    pending.push_back(nodes.len());
                    nodes.push(Node {
                        pair: edge.target,
                        parent,
                        symbol: step.symbol,
                    });
                    if let Some(witness) = cycle_to_last(&nodes, budget)? {
                        return Ok(Some(witness));
                    }
                }
            }
        }
        Ok(None)
    }
}

/// The witness, if the last node's pair is also that of an ancestor, which has another lag.
fn cycle_to_last(nodes: &[Node], budget: &Budget) -> Limited<Option<UnboundedLookahead>> {
    let last = nodes[nodes.len() - 1];
    let (mut ancestor, mut cycle_len) = (last.parent, 1);
    while ancestor != 0 && nodes[ancestor].pair != last.pair {
        ancestor = nodes[ancestor].parent;
        cycle_len += 1;
    }
    budget.charge(cycle_len)?;
    if nodes[ancestor].pair != last.pair {
        return Ok(None);
    }
    let path = std::iter::successors(Some(nodes.len() - 1), |&at| Some(nodes[at].parent));
    let symbols = path.take_while(|&at| at != 0).map(|at| nodes[at].symbol);
    let mut prefix: Vec<Symbol> = symbols.collect();
    prefix.reverse();
    let cycle = prefix.split_off(prefix.len() - cycle_len);
    Ok(Some(UnboundedLookahead { prefix, cycle }))
}
