//! Composition, and the operations that are compositions with an acceptor.

use fst_base::collections::Interner;
use fst_base::sort::sort_by;

use crate::budget::{ARC_WORK, Budget, LimitExceeded, Limited, STATE_WORK};
use crate::graph::nft::{Arc, Nft, Output, State, Tidiness};
use crate::{StateId, Symbol, SymbolRange};

impl Nft {
    /// Feeds what `self` writes to `next`. The actions of both are kept.
    pub fn compose(&self, next: &Self, budget: &Budget) -> Result<Self, LimitExceeded> {
        let (first, second) = (self.simplified(budget), next.simplified(budget));
        let mut product = Product {
            first: first.states(),
            second: second.states(),
            readers: vec![None; second.state_count()],
            triples: Interner::default(),
        };
        product.number(StateId::START, StateId::START, false);
        let mut states = Vec::new();
        while states.len() < product.triples.len() {
            states.push(product.expand(states.len() as u32, budget)?);
            budget.check_states(product.triples.len())?;
        }
        Self::from_states(states, Tidiness::Unknown).tidied(budget)
    }

    /// The strings that two acceptors share.
    pub fn intersect(&self, other: &Self, budget: &Budget) -> Result<Self, LimitExceeded> {
        self.compose(other, budget)
    }

    /// `self`, for the inputs that `other` rejects.
    pub fn subtract(&self, other: &Self, budget: &Budget) -> Result<Self, LimitExceeded> {
        other.rejected_inputs(budget)?.compose(self, budget)
    }

    /// `self`, and `fallback` for the inputs that `self` rejects.
    pub fn otherwise(&self, fallback: &Self, budget: &Budget) -> Result<Self, LimitExceeded> {
        Self::union(&[self, &fallback.subtract(self, budget)?], budget)
    }

    /// For each input, the first of one or more choices that accepts it.
    pub fn first_of(choices: &[&Self], budget: &Budget) -> Result<Self, LimitExceeded> {
        if let [only] = choices {
            return Ok((*only).clone());
        }
        // By halves, since one at a time is quadratic.
        let (early, late) = choices.split_at(choices.len() / 2);
        Self::first_of(early, budget)?.otherwise(&Self::first_of(late, budget)?, budget)
    }
}

/// The arcs of a state of the second machine, arranged for matching.
#[derive(Clone)]
struct Reader {
    /// The arcs that read nothing.
    free: Vec<Arc>,
    /// Sorted by first symbol.
    reading: Vec<(SymbolRange, Arc)>,
    /// The highest symbol that any arc up to this one reads.
    reach: Vec<Symbol>,
}

impl Reader {
    fn new(state: &State) -> Self {
        let (mut free, mut reading) = (Vec::new(), Vec::new());
        for &arc in &state.arcs {
            match arc.input {
                Some(range) => reading.push((range, arc)),
                None => free.push(arc),
            }
        }
        sort_by(&mut reading, |a, b| a.0.first < b.0.first);
        let reach = reading.iter().scan(0, |reach, (range, _)| {
            *reach = range.last.max(*reach);
            Some(*reach)
        });
        Self {
            free,
            reach: reach.collect(),
            reading,
        }
    }

    /// A run of arcs that has all those that read some symbol of `range`.
    fn near(&self, range: SymbolRange) -> &[(SymbolRange, Arc)] {
        let (reading, reach) = (self.reading.as_slice(), self.reach.as_slice());
        let (mut start, mut high) = (0, reach.len());
        while start < high {
            let middle = (start + high) / 2;
            if reach[middle] < range.first {
                start = middle + 1;
            } else {
                high = middle;
            }
        }
        let mut end = start;
        while end < reading.len() && reading[end].0.first <= range.last {
            end += 1;
        }
        &reading[start..end]
    }
}

/// The reachable part of the product.
///
/// Between two symbols that pass from one machine to the other, each may move alone. To keep one
/// path for all the orders of such moves, the second machine moves first: once the first has moved
/// alone, the second is *held* until it gets a symbol.
struct Product<'a> {
    first: &'a [State],
    second: &'a [State],
    readers: Vec<Option<std::rc::Rc<Reader>>>,
    triples: Interner<u32>,
}

impl Product<'_> {
    fn number(&mut self, first: StateId, second: StateId, held: bool) -> StateId {
        StateId(self.triples.intern(&[first.0, second.0, held as u32]))
    }

    fn expand(&mut self, number: u32, budget: &Budget) -> Limited<State> {
        let triple = self.triples.get(number);
        let (p, q, held) = (StateId(triple[0]), StateId(triple[1]), triple[2] == 1);
        let (first, second) = (&self.first[p.index()], &self.second[q.index()]);
        let reader = self.readers[q.index()]
            .get_or_insert_with(|| Reader::new(second).into())
            .clone();
        let mut arcs = Vec::new();
        if !held {
            for &arc in &reader.free {
                let target = self.number(p, arc.target, false);
                arcs.push(Arc { target, ..arc });
            }
        }
        let mut tried = arcs.len();
        if second.accepting || !reader.reading.is_empty() {
            for &arc in &first.arcs {
                tried += 1 + self.follow(arc, q, &reader, &mut arcs);
                if tried > 1 << 16 {
                    budget.charge(std::mem::take(&mut tried) * STATE_WORK)?;
                }
            }
        }
        budget.charge((1 + arcs.len()) * STATE_WORK + tried * ARC_WORK)?;
        let accepting = first.accepting && second.accepting;
        Ok(State { arcs, accepting })
    }

    /// Adds the arcs that take `arc` in the first machine. Returns how many partners it tried.
    fn follow(&mut self, arc: Arc, q: StateId, reader: &Reader, arcs: &mut Vec<Arc>) -> usize {
        let written = match (arc.output, arc.input) {
            (Output::Symbol(symbol), _) => SymbolRange::single(symbol),
            (Output::Copy, Some(range)) => range,
            _ => {
                let target = self.number(arc.target, q, !reader.free.is_empty());
                arcs.push(Arc { target, ..arc });
                return 0;
            }
        };
        let partners = reader.near(written);
        for &(range, partner) in partners {
            if range.last < written.first {
                continue;
            }
            let target = self.number(arc.target, partner.target, false);
            arcs.push(match (arc.output, partner.output) {
                (Output::Copy, output) => {
                    let first = range.first.max(written.first);
                    Arc::reading(first, range.last.min(written.last), output, target)
                }
                (_, Output::Copy) => Arc { target, ..arc },
                (_, output) => Arc {
                    output,
                    target,
                    ..arc
                },
            });
        }
        partners.len()
    }
}
