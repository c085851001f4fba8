//! A stage as a list of passes that are all alike: deterministic transducers on bytes.
//!
//! The right-to-left half of a bimachine becomes a transducer that writes labels, and a label that
//! needs several bytes takes several steps. So one back end serves every kind of machine.

use std::borrow::Cow;

use fst_base::collections::Sequences;
use rustc_hash::FxHashMap;

use crate::machine::{Lookahead, OutputId, Piece, Sequential, Stage, State, Transition};
use crate::{StateId, SymbolRange};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Reads the text.
    Plain,
    /// Reads the text backwards and writes a label of this many bytes for each byte, low byte first.
    Lookahead { label_width: usize },
    /// Reads the labels forwards, and copies from the text.
    Writer,
}

pub struct Pass<'a> {
    pub role: Role,
    pub automaton: Cow<'a, Sequential>,
}

pub fn passes(stage: &Stage) -> Vec<Pass<'_>> {
    let pass = |role, automaton| Pass { role, automaton };
    match stage {
        Stage::OnePass(automaton) => vec![pass(Role::Plain, Cow::Borrowed(automaton))],
        Stage::Bimachine { lookahead, writer } => {
            let label_width = width_of(lookahead.label_count.saturating_sub(1) as usize);
            let labeller = Cow::Owned(labeller(lookahead, label_width));
            let writer = match label_width {
                1 => Cow::Borrowed(writer),
                _ => Cow::Owned(byte_by_byte(writer, label_width)),
            };
            vec![
                pass(Role::Lookahead { label_width }, labeller),
                pass(Role::Writer, writer),
            ]
        }
    }
}

/// The bytes that `largest` needs.
pub fn width_of(largest: usize) -> usize {
    largest.max(1).ilog2() as usize / 8 + 1
}

/// The index of the transition that reads `byte`.
pub fn find(transitions: &[Transition], byte: u8) -> Option<usize> {
    let (symbol, mut low, mut high) = (byte as u32, 0, transitions.len());
    while low < high {
        let middle = (low + high) / 2;
        let input = &transitions[middle].input;
        if symbol < input.first {
            high = middle;
        } else if symbol > input.last {
            low = middle + 1;
        } else {
            return Some(middle);
        }
    }
    None
}

fn labeller(lookahead: &Lookahead, width: usize) -> Sequential {
    let mut outputs = Sequences::default();
    outputs.push(&[]);
    for label in 0..lookahead.label_count {
        outputs.push(&label.to_le_bytes().map(Piece::Byte)[..width]);
    }
    let states = lookahead.states.iter().map(|arcs| State {
        transitions: Vec::from_iter(arcs.iter().map(|arc| Transition {
            input: arc.input,
            output: OutputId(arc.label + 1),
            target: arc.target,
        })),
        end: Some(OutputId::EMPTY),
    });
    Sequential {
        initial: OutputId::EMPTY,
        states: states.collect(),
        outputs,
    }
}

/// A writer that reads each label's bytes from the highest to the lowest.
fn byte_by_byte(writer: &Sequential, width: usize) -> Sequential {
    let mut inner = InnerStates {
        states: vec![State::default(); writer.states.len()],
        numbers: FxHashMap::default(),
    };
    for (number, state) in writer.states.iter().enumerate() {
        inner.states[number] = State {
            transitions: inner.split(&state.transitions, 0, 8 * (width as u32 - 1)),
            end: state.end,
        };
    }
    let widen = |piece: &Piece| match *piece {
        Piece::Action { id, delay } => Piece::Action {
            id,
            delay: delay * width as u32,
        },
        other => other,
    };
    let outputs = writer.outputs.iter();
    Sequential {
        initial: writer.initial,
        states: inner.states,
        outputs: outputs
            .map(|output| Vec::from_iter(output.iter().map(widen)))
            .collect(),
    }
}

/// The states in the middle of a label, each made once.
struct InnerStates {
    states: Vec<State>,
    numbers: FxHashMap<Vec<Transition>, StateId>,
}

impl InnerStates {
    /// The transitions on the byte at `shift`, for the labels whose higher bytes are `base`'s.
    fn split(&mut self, mut rest: &[Transition], base: u32, shift: u32) -> Vec<Transition> {
        let end = base | u32::MAX >> (24 - shift);
        let mut split: Vec<Transition> = Vec::new();
        let mut label = base;
        while let Some(next) = rest.first()
            && next.input.first <= end
        {
            label = label.max(next.input.first) >> shift << shift;
            let byte = (label >> shift) & 255;
            let (last, output, target) = if shift == 0 {
                (next.input.last.min(end), next.output, next.target)
            } else {
                let transitions = self.split(rest, label, shift - 8);
                (
                    label | ((1 << shift) - 1),
                    OutputId::EMPTY,
                    self.state(transitions),
                )
            };
            let input = SymbolRange {
                first: byte,
                last: (last >> shift) & 255,
            };
            split.push(Transition {
                input,
                output,
                target,
            });
            if last == end {
                break;
            }
            label = last + 1;
            while rest.first().is_some_and(|done| done.input.last < label) {
                rest = &rest[1..];
            }
        }
        split
    }

    fn state(&mut self, transitions: Vec<Transition>) -> StateId {
        *self
            .numbers
            .entry(transitions)
            .or_insert_with_key(|transitions| {
                self.states.push(State {
                    transitions: transitions.clone(),
                    end: None,
                });
                StateId::new(self.states.len() - 1)
            })
    }
}

/// The breadth-first tree of an automaton.
pub struct Discovery {
    /// The state from which each state is first reached.
    pub parents: Vec<StateId>,
    /// Each state's place in the search.
    pub ranks: Vec<u32>,
}

impl Discovery {
    pub fn of(automaton: &Sequential) -> Self {
        let count = automaton.states.len();
        let (mut parents, mut ranks) = (vec![StateId::START; count], vec![u32::MAX; count]);
        let (mut queue, mut next) = (vec![StateId::START], 0);
        let rank_of = ranks.as_mut_slice();
        rank_of[0] = 0;
        while next < queue.len() {
            let state = queue[next];
            let mut rest = automaton.states[state.index()].transitions.as_slice();
            while let [Transition { target, .. }, behind @ ..] = rest {
                if rank_of[target.index()] == u32::MAX {
                    rank_of[target.index()] = queue.len() as u32;
                    parents[target.index()] = state;
                    queue.push(*target);
                }
                rest = behind;
            }
            next += 1;
        }
        Self { parents, ranks }
    }
}
