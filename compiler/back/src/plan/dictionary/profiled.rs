//! An automaton together with its traffic.

use fst_automata::StateId;
use fst_automata::dictionary::{Arc, Automaton};
use fst_base::options::StateOrder;

use crate::plan::cost::MISPREDICTION_CYCLES;
use crate::plan::order;
use crate::profile::dictionary::Traffic;

/// The longest chain of letters that is compared at once.
const LONGEST_CHAIN: usize = 1024;

#[derive(Clone, Debug)]
pub struct Profiled {
    pub automaton: Automaton,
    pub traffic: Traffic,
    /// Whether labels are characters rather than bytes.
    pub reads_characters: bool,
    /// The symbols that an average look-up reads.
    pub steps: f64,
    /// By state: whether it has one arc in and one arc out and does not accept, so that it can
    /// vanish into a chain.
    is_link: Vec<bool>,
}

/// Letters with no choice among them.
#[derive(Clone, Debug)]
pub struct Chain {
    pub text: Vec<u8>,
    pub target: StateId,
    /// What the chain adds to the rank.
    pub rank: u32,
    /// The look-ups that get through it.
    pub traffic: f64,
}

impl Profiled {
    pub fn new(automaton: Automaton, traffic: Traffic, reads_characters: bool) -> Self {
        let mut arcs_in = vec![0u32; automaton.state_count()];
        for arc in automaton.all_arcs() {
            arcs_in.as_mut_slice()[arc.target.index()] += 1;
        }
        let (mut is_link, mut steps) = (Vec::with_capacity(arcs_in.len()), 0.0);
        for (state, arcs_in) in automaton.states().zip(arcs_in) {
            is_link.push(
                arcs_in == 1 && automaton.arcs(state).len() == 1 && !automaton.is_accepting(state),
            );
            steps +=
                traffic.visits.as_slice()[state.index()] - traffic.ends.as_slice()[state.index()];
        }
        Self {
            automaton,
            traffic,
            reads_characters,
            steps: steps.max(1.0),
            is_link,
        }
    }

    /// The keys must be UTF-8.
    pub fn in_characters(&self) -> Self {
        let (characters, origins) = self.automaton.in_characters();
        let traffic = self
            .traffic
            .in_characters(&self.automaton, &characters, &origins);
        Self::new(characters, traffic, true)
    }

    #[inline(always)]
    pub fn visits(&self, state: StateId) -> f64 {
        self.traffic.visits.as_slice()[state.index()]
    }

    /// The traffic of each of a state's arcs.
    #[inline(always)]
    pub fn arc_traffic(&self, state: StateId) -> &[f64] {
        &self.traffic.arcs.as_slice()[self.automaton.arc_range(state)]
    }

    pub fn arcs(&self, state: StateId) -> impl Iterator<Item = (&Arc, f64)> {
        self.automaton
            .arcs(state)
            .iter()
            .zip(self.arc_traffic(state).iter().copied())
    }

    /// The visits to `state` that read a symbol.
    #[inline(always)]
    pub fn reads(&self, state: StateId) -> f64 {
        (self.visits(state) - self.traffic.ends.as_slice()[state.index()]).max(0.0)
    }

    /// The visits to `state` that read a symbol for which it has no arc.
    pub fn misses(&self, state: StateId) -> f64 {
        (self.reads(state) - self.arc_traffic(state).iter().sum::<f64>()).max(0.0)
    }

    /// The cycles that a look-up loses in `state` by not knowing whether its text ends there.
    pub fn end_cycles(&self, state: StateId) -> f64 {
        MISPREDICTION_CYCLES
            * self
                .reads(state)
                .min(self.visits(state) - self.reads(state))
    }

    /// The same for not knowing whether there is an arc.
    pub fn miss_cycles(&self, state: StateId) -> f64 {
        let misses = self.misses(state);
        MISPREDICTION_CYCLES * misses.min(self.reads(state) - misses)
    }

    /// The share of look-ups that read more than so many symbols.
    pub fn share_longer_than(&self, symbols: usize) -> f64 {
        let count = self.automaton.state_count();
        let (mut arriving, mut total) = (vec![0.0; count], 0.0);
        arriving[0] = 1.0;
        for _ in 0..=symbols {
            let mut next = vec![0.0; count];
            let (shares, mut index) = (arriving.as_slice(), 0);
            total = 0.0;
            while index < count {
                if shares[index] > 0.0 {
                    let state = StateId::new(index);
                    for (arc, traffic) in self.arcs(state) {
                        let through = shares[index] * self.traffic.share(state, traffic);
                        next[arc.target.index()] += through;
                        total += through;
                    }
                }
                index += 1;
            }
            arriving = next;
        }
        total
    }

    /// The chain that starts with the only arc of `state`.
    pub fn chain(&self, state: StateId) -> Chain {
        let rank = self.automaton.is_accepting(state) as u32;
        let mut chain = Chain {
            text: Vec::new(),
            target: state,
            rank,
            traffic: 0.0,
        };
        loop {
            let arc = self.automaton.arcs(chain.target)[0];
            self.push_label(arc.label, &mut chain.text);
            (chain.traffic, chain.target) = (self.arc_traffic(chain.target)[0], arc.target);
            if !self.is_link.as_slice()[arc.target.index()] || chain.text.len() >= LONGEST_CHAIN {
                return chain;
            }
        }
    }

    /// Appends the bytes that `label` reads.
    pub fn push_label(&self, label: u32, text: &mut Vec<u8>) {
        if self.reads_characters {
            let character = char::from_u32(label).expect("labels are characters");
            text.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
        } else {
            text.push(label as u8);
        }
    }

    /// The order of the states in memory.
    ///
    /// By traffic, it is depth first, but with the states that are busier than average in front,
    /// where they share cache lines and pages.
    pub fn order(&self, method: StateOrder) -> Vec<StateId> {
        let count = self.automaton.state_count();
        let order = order::order(count, method, |state| {
            self.arcs(state).map(|(arc, traffic)| (arc.target, traffic))
        });
        if method != StateOrder::Traffic {
            return order;
        }
        let is_hot = |&state: &StateId| {
            state == StateId::START || self.visits(state) * count as f64 > self.steps
        };
        let (mut hot, cold): (Vec<_>, Vec<_>) = order.into_iter().partition(is_hot);
        hot.extend(cold);
        hot
    }
}
