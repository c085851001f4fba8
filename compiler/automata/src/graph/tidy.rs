//! Making a transducer smaller without changing its relation.

use std::borrow::Cow;

use super::flat::{Edge, Graph, NONE, Numbering};
use super::nft::{Form, Nft, State};
use super::realtime::Realtime;
use crate::StateId;
use crate::budget::{Allowance, Budget, Limited};

impl Nft {
    /// Without the states that lie on no path from the start to acceptance.
    pub(crate) fn trimmed(&self, budget: &Budget) -> Limited<Cow<'_, Self>> {
        if self.form() >= Form::Trimmed {
            return Ok(Cow::Borrowed(self));
        }
        budget.charge(self.weight())?;
        let states = self.states();
        let useful = leads_to_acceptance(states);
        let mut numbering = Numbering::new(states.len(), 0);
        let mut kept = Vec::new();
        while let Some(&state) = numbering.order.get(kept.len()) {
            let state = &states[state as usize];
            let mut arcs = Vec::with_capacity(state.arcs.len());
            for mut arc in state.arcs.iter().copied() {
                if useful[arc.target.index()] {
                    arc.target = StateId(numbering.number(arc.target.0));
                    arcs.push(arc);
                }
            }
            let accepting = state.accepting;
            kept.push(State { arcs, accepting });
        }
        Ok(Cow::Owned(Self::from_states(kept, Form::Trimmed)))
    }

    /// Without silent arcs, and with states merged that behave alike, if that comes cheap.
    pub(crate) fn simplified(&self, budget: &Budget) -> Cow<'_, Self> {
        if self.form() >= Form::Simplified {
            return Cow::Borrowed(self);
        }
        let simplified = budget.attempt(Allowance::modest(self.size()), |budget| {
            let machine = Realtime::of(self, budget)?;
            // Where a machine forks, its real-time form has only some of the outputs.
            if machine.forks() {
                return Ok(None);
            }
            machine.reduced(budget)?.to_nft(budget).map(Some)
        });
        match simplified {
            Ok(Some(simplified)) if simplified.size() <= 2 * self.size() => Cow::Owned(simplified),
            _ => Cow::Borrowed(self),
        }
    }

    /// [`Self::simplified`] for a machine that was just built, and has useless states.
    pub(crate) fn tidied(&self, budget: &Budget) -> Limited<Self> {
        Ok(self.trimmed(budget)?.simplified(budget).into_owned())
    }
}

fn leads_to_acceptance(states: &[State]) -> Vec<bool> {
    let mut graph = Graph::default();
    for state in states {
        for arc in &state.arcs {
            graph.edges.push(Edge::new(0, 0, 0, arc.target.0));
        }
        graph.push_state(&[], NONE);
    }
    let mut useful: Vec<bool> = states.iter().map(|state| state.accepting).collect();
    graph.reversed().spread(&mut useful);
    useful
}
