//! The operations that copy their operands and join the copies.

use crate::budget::{ARC_WORK, Budget, LimitExceeded, Limited};
use crate::graph::nft::{Arc, Nft, Output, State, Tidiness};
use crate::{StateId, SymbolRange};

impl Nft {
    pub fn union(parts: &[&Self], budget: &Budget) -> Result<Self, LimitExceeded> {
        let mut states = vec![State::default()];
        for part in parts {
            let start = part.append_to(&mut states, budget)?;
            states[0].arcs.push(Arc::silent(start));
        }
        Ok(Self::from_states(states, form_of_joined(parts)))
    }

    pub fn concat(parts: &[&Self], budget: &Budget) -> Result<Self, LimitExceeded> {
        let mut sequence = Sequence::default();
        for part in parts {
            sequence.append(part, false, budget)?;
        }
        Ok(Self::from_states(sequence.states, form_of_joined(parts)))
    }

    /// From `min` to `max` times; without `max`, any number from `min` up.
    pub fn repeat(
        &self,
        min: u32,
        max: Option<u32>,
        budget: &Budget,
    ) -> Result<Self, LimitExceeded> {
        if max.is_some_and(|max| max < min) {
            return Ok(Self::nothing());
        }
        let copies = max.unwrap_or(min.max(1));
        let part = self.simplified(budget);
        budget.check_states(part.state_count().saturating_mul(copies as usize))?;
        let mut sequence = Sequence::default();
        for copy in 0..copies {
            sequence.append(&part, copy >= min, budget)?;
        }
        if max.is_none() {
            let again = Arc::silent(StateId::new(sequence.last_start));
            for state in &mut sequence.states[sequence.last_start..] {
                if state.accepting {
                    state.arcs.push(again);
                }
            }
        }
        Ok(Self::from_states(sequence.states, form_of_joined(&[&part])))
    }

    /// Reads any input of `self`, then writes any output of `written`.
    pub fn cross(&self, written: &Self, budget: &Budget) -> Result<Self, LimitExceeded> {
        let reading = self.relabeled(budget, |arc, arcs| {
            let output = Output::Nothing;
            arcs.push(Arc { output, ..arc });
            Ok(())
        })?;
        let writing = written.relabeled(budget, |arc, arcs| match (arc.input, arc.output) {
            (Some(range), Output::Copy) => write_each(range, None, arc.target, arcs, budget),
            (_, output) => {
                arcs.push(Arc::writing(output, arc.target));
                Ok(())
            }
        })?;
        Self::concat(&[&reading, &writing], budget)
    }

    /// Swaps inputs and outputs. Actions stay where they are.
    pub fn invert(&self, budget: &Budget) -> Result<Self, LimitExceeded> {
        self.relabeled(budget, |arc, arcs| {
            let written = match arc.output {
                Output::Symbol(symbol) => Some(SymbolRange::single(symbol)),
                _ => None,
            };
            match (arc.input, arc.output) {
                (Some(range), Output::Nothing | Output::Symbol(_)) => {
                    return write_each(range, written, arc.target, arcs, budget);
                }
                (None, Output::Symbol(symbol)) => {
                    arcs.push(Arc::reading(symbol, symbol, Output::Nothing, arc.target));
                }
                _ => arcs.push(arc),
            }
            Ok(())
        })
    }

    /// The acceptor of what is read.
    pub fn inputs(&self, budget: &Budget) -> Result<Self, LimitExceeded> {
        self.projected(budget, |arc| arc.input)
    }

    /// The acceptor of what is written, without actions.
    pub fn outputs(&self, budget: &Budget) -> Result<Self, LimitExceeded> {
        self.projected(budget, |arc| match arc.output {
            Output::Copy => arc.input,
            Output::Symbol(symbol) => Some(SymbolRange::single(symbol)),
            Output::Nothing | Output::Action(_) => None,
        })
    }

    /// Reverses inputs and outputs, symbol by symbol.
    pub fn reverse(&self, budget: &Budget) -> Result<Self, LimitExceeded> {
        budget.check_states(self.state_count() + 1)?;
        budget.charge(self.copying_work())?;
        let mut states = vec![State::default(); self.state_count() + 1];
        states[1].accepting = true;
        for (index, state) in self.states().iter().enumerate() {
            let target = StateId::new(index + 1);
            if state.accepting {
                states[0].arcs.push(Arc::silent(target));
            }
            for &arc in &state.arcs {
                states[arc.target.index() + 1]
                    .arcs
                    .push(Arc { target, ..arc });
            }
        }
        Ok(Self::from_states(states, form_of_joined(&[self])))
    }

    /// The acceptor that matches, for each arc, the range that `side` picks.
    pub(crate) fn projected(
        &self,
        budget: &Budget,
        side: impl Fn(Arc) -> Option<SymbolRange>,
    ) -> Limited<Self> {
        self.relabeled(budget, |arc, arcs| {
            arcs.push(match side(arc) {
                Some(range) => Arc::reading(range.first, range.last, Output::Copy, arc.target),
                None => Arc::silent(arc.target),
            });
            Ok(())
        })
    }

    /// Replaces each arc by those that `relabel` adds, at least one, with the same target.
    fn relabeled(
        &self,
        budget: &Budget,
        relabel: impl Fn(Arc, &mut Vec<Arc>) -> Limited<()>,
    ) -> Limited<Self> {
        budget.charge(self.copying_work())?;
        let mut states = Vec::with_capacity(self.state_count());
        for state in self.states() {
            let mut arcs = Vec::with_capacity(state.arcs.len());
            for &arc in &state.arcs {
                relabel(arc, &mut arcs)?;
            }
            let accepting = state.accepting;
            states.push(State { arcs, accepting });
        }
        Ok(Self::from_states(
            states,
            self.tidiness().min(Tidiness::Trimmed),
        ))
    }
}

/// Adds an arc that writes each symbol of `range`.
fn write_each(
    range: SymbolRange,
    input: Option<SymbolRange>,
    target: StateId,
    arcs: &mut Vec<Arc>,
    budget: &Budget,
) -> Limited<()> {
    budget.spend(u64::from(range.last - range.first) * 2 * ARC_WORK as u64)?;
    arcs.extend((range.first..=range.last).map(|symbol| Arc {
        input,
        output: Output::Symbol(symbol),
        target,
    }));
    Ok(())
}

/// Joining trimmed machines leaves no useless state, unless one of them accepts nothing.
fn form_of_joined(parts: &[&Nft]) -> Tidiness {
    let is_useful = |part: &&Nft| {
        let start = &part.states()[0];
        part.tidiness() >= Tidiness::Trimmed && (start.accepting || !start.arcs.is_empty())
    };
    match parts.iter().all(is_useful) {
        true => Tidiness::Trimmed,
        false => Tidiness::Unknown,
    }
}

/// A concatenation in the making.
struct Sequence {
    states: Vec<State>,
    /// Where the states of the last part start.
    last_start: usize,
}

impl Default for Sequence {
    fn default() -> Self {
        let start = State {
            arcs: Vec::new(),
            accepting: true,
        };
        Self {
            states: vec![start],
            last_start: 0,
        }
    }
}

impl Sequence {
    /// With `optional`, the input may also end before the part.
    fn append(&mut self, part: &Nft, optional: bool, budget: &Budget) -> Limited<()> {
        let start = part.append_to(&mut self.states, budget)?;
        for state in &mut self.states[self.last_start..start.index()] {
            if state.accepting {
                state.accepting = optional;
                state.arcs.push(Arc::silent(start));
            }
        }
        self.last_start = start.index();
        Ok(())
    }
}
