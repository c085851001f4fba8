//! Self-loops that treat all their bytes alike, and so can be passed over in bulk.

use fst_automata::StateId;
use fst_automata::machine::{Piece, Transition};
use fst_automata::passes::Role;

use super::Subject;
use crate::plan::cost::MISPREDICTION_CYCLES;
use crate::plan::cost::transducer::{CUT_RUN_CYCLES, EVEN_ODDS_RUN, RUN_BYTE_CYCLES};

/// How long a run is taken to be in a state that the traffic says nothing about, if few bytes end it.
const UNSEEN_RUN: f64 = 64.0;
const FEW_EXITS: u32 = 8;

/// What a loop writes for each byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Drop,
    Copy,
    /// The same byte every time, as the labels of a bimachine mostly are. Only code does this in bulk.
    Fill(u8),
}

#[derive(Clone, Debug)]
pub struct Run {
    pub effect: Effect,
    /// The ranges of bytes that end the run.
    pub exits: Vec<(u8, u8)>,
    /// The steps along the loop.
    pub traffic: f64,
    /// The mean number of those in a row.
    pub length: f64,
    /// The share of the runs that the end of the input cuts short.
    cut: f64,
}

impl Run {
    /// The state's busiest kind of loop, if it has any.
    pub fn of(subject: &Subject, state: StateId) -> Option<Self> {
        let mut rest = subject.transitions(state);
        while let [transition, behind @ ..] = rest
            && transition.target.0 != state.0
        {
            rest = behind;
        }
        if rest.is_empty() || subject.only_lists() {
            return None;
        }
        let mut effects = vec![Effect::Drop, Effect::Copy];
        for transition in rest
            .iter()
            .filter(|it| it.target == state && it.input.first < it.input.last)
        {
            if let [Piece::Byte(byte)] = *subject.automaton.output(transition.output)
                && !effects.contains(&Effect::Fill(byte))
            {
                effects.insert(0, Effect::Fill(byte));
            }
        }
        effects
            .into_iter()
            .filter_map(|effect| Self::of_kind(subject, state, effect))
            .max_by(|a, b| a.length.total_cmp(&b.length))
    }

    fn of_kind(subject: &Subject, state: StateId, effect: Effect) -> Option<Self> {
        let is_loop = |transition: &Transition| {
            let (first, last) = (transition.input.first, transition.input.last);
            transition.target == state
                && match (subject.automaton.output(transition.output), effect) {
                    ([], Effect::Drop) | ([Piece::Copy], Effect::Copy) => true,
                    (&[Piece::Byte(byte)], Effect::Copy) => {
                        subject.role != Role::Writer && [first, last] == [byte.into(); 2]
                    }
                    (&[Piece::Byte(byte)], Effect::Fill(filler)) => byte == filler,
                    _ => false,
                }
        };
        let (transitions, shares) = subject.transitions_with_traffic(state);
        let (mut exits, mut next, mut traffic, mut width) = (Vec::new(), 0, 0.0, 0);
        for (Transition { input, .. }, share) in
            transitions.iter().zip(shares).filter(|arc| is_loop(arc.0))
        {
            if input.first > next {
                exits.push((next as u8, input.first as u8 - 1));
            }
            next = input.last + 1;
            width += next - input.first;
            traffic += share;
        }
        if next < 256 {
            exits.push((next as u8, u8::MAX));
        }
        let (visits, ends) = (subject.visits(state), subject.traffic.ends[state.index()]);
        let runs = (visits - traffic + ends).max(1e-9);
        let length = if visits > 0.0 {
            traffic / runs
        } else if 256 - width <= FEW_EXITS {
            UNSEEN_RUN
        } else {
            0.0
        };
        (width > 0).then_some(Self {
            effect,
            exits,
            traffic,
            length,
            cut: ends / runs,
        })
    }

    /// Whether a search that takes `start_cycles` beats single steps.
    pub fn pays(&self, start_cycles: f64, step_cycles: f64) -> bool {
        let saved = self.length * (step_cycles - RUN_BYTE_CYCLES);
        self.exits.is_empty() || saved > start_cycles + self.cut * CUT_RUN_CYCLES
    }

    /// The time that the state's runs take, for each step of the pass.
    pub fn cycles(&self, start_cycles: f64) -> f64 {
        // The longer a run, the less sure it is in which vector it ends.
        let mispredicted = self.length / (self.length + EVEN_ODDS_RUN);
        let each_run =
            start_cycles + self.cut * CUT_RUN_CYCLES + mispredicted * MISPREDICTION_CYCLES;
        self.traffic * (RUN_BYTE_CYCLES + each_run / self.length.max(1.0))
    }
}
