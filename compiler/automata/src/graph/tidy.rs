//! Making a transducer smaller without changing its relation.

use std::borrow::Cow;

use super::flat::{Edge, Graph, NONE, Numbering};
use super::nft::{Nft, State, Tidiness};
use super::realtime::Realtime;
use crate::StateId;
use crate::budget::{Allowance, Budget, Limited};

impl Nft {
    /// Without the states that lie on no path from the start to acceptance.
    pub(crate) fn trimmed(&self, budget: &Budget) -> Limited<Cow<'_, Self>> {
        if self.tidiness() >= Tidiness::Trimmed {
            return Ok(Cow::Borrowed(self));
        }
        budget.charge(self.copying_work())?;
        let states = self.states();
        // Each edge of the outline tells which arc of which state it stands for.
        let mut outline = Graph::default();
        for (source, state) in (0..).zip(states) {
            for (index, arc) in (0..).zip(&state.arcs) {
                outline
                    .edges
                    .push(Edge::new(source, source, index, arc.target.0));
            }
            outline.push_state(&[], if state.accepting { 0 } else { NONE });
        }
        let (outline, mut kept) = (outline.trimmed(), Vec::new());
        for state in 0..outline.len() as u32 {
            let mut arcs = Vec::with_capacity(outline.row(state).len());
            for edge in outline.row(state) {
                let mut arc = states[edge.first as usize].arcs[edge.output as usize];
                arc.target = StateId(edge.target);
                arcs.push(arc);
            }
            let accepting = outline.end(state) != NONE;
            kept.push(State { arcs, accepting });
        }
        Ok(Cow::Owned(Self::from_states(kept, Tidiness::Trimmed)))
    }

    /// Without silent arcs, and with states merged that behave alike, if that comes cheap.
    pub(crate) fn simplified(&self, budget: &Budget) -> Cow<'_, Self> {
        if self.tidiness() >= Tidiness::Simplified {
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

impl Graph {
    /// Without the states that lie on no path from the start to an end, and numbered breadth first.
    pub fn trimmed(&self) -> Self {
        let mut useful: Vec<bool> = self.ends.iter().map(|&end| end != NONE).collect();
        self.reversed().spread(&mut useful);
        let (mut numbering, mut kept) = (Numbering::new(self.len(), 0), Self::default());
        while let Some(&state) = numbering.order.get(kept.len()) {
            for edge in self.row(state) {
                if useful[edge.target as usize] {
                    let target = numbering.number(edge.target);
                    kept.edges.push(Edge { target, ..*edge });
                }
            }
            kept.push_state(&[], self.end(state));
        }
        kept
    }
}
