//! Random machines, and an interpreter that follows their definition.

use fastrand::Rng;
use fst_automata::machine::{
    Lookahead, LookaheadTransition, OutputId, Piece, Sequential, Stage, State, Transition,
};
use fst_automata::{ActionId, StateId, SymbolRange};
use fst_base::collections::Sequences;

/// The bytes that inputs are made of, and at which states split their ranges.
pub const ALPHABET: &[u8] = b"\0\n\rabcdefghijkl\x80\xff";
pub const ACTIONS: &[u32] = &[0, 1, 2];

pub struct Maker<'a> {
    pub random: &'a mut Rng,
    /// Whether inputs may be rejected.
    pub partial: bool,
    pub actions: bool,
    pub longest_output: usize,
}

impl Maker<'_> {
    pub fn one_pass(&mut self) -> Stage {
        let symbols = Vec::from_iter(ALPHABET.iter().map(|&byte| u32::from(byte)));
        Stage::OnePass(self.sequential(&symbols, 255))
    }

    pub fn bimachine(&mut self) -> Stage {
        let label_count = [3, 700, 66_000][self.random.usize(..41) / 20];
        let labels = Vec::from_iter((0..8).map(|_| self.random.u32(..label_count)));
        let symbols = Vec::from_iter(ALPHABET.iter().map(|&byte| u32::from(byte)));
        let count = self.random.u32(1..4);
        let mut state = || {
            let ranges = self.ranges(&symbols, 255).into_iter();
            Vec::from_iter(ranges.map(|input| LookaheadTransition {
                input,
                label: labels[self.random.usize(..labels.len())],
                target: StateId(self.random.u32(..count)),
            }))
        };
        Stage::Bimachine {
            lookahead: Lookahead {
                states: (0..count).map(|_| state()).collect(),
                label_count,
            },
            writer: self.sequential(&labels, label_count - 1),
        }
    }

    /// Cuts `0..=last` so that some of `symbols` stand alone.
    fn ranges(&mut self, symbols: &[u32], last: u32) -> Vec<SymbolRange> {
        let (mut firsts, share) = (vec![0, last + 1], self.random.f64());
        for &symbol in symbols.iter().filter(|_| self.random.f64() < share) {
            firsts.extend([symbol, symbol + 1]);
        }
        firsts.sort_unstable();
        firsts.dedup();
        let range = |pair: &[u32]| SymbolRange {
            first: pair[0],
            last: pair[1] - 1,
        };
        firsts.windows(2).map(range).collect()
    }

    fn output(&mut self, reads: bool) -> Vec<Piece> {
        let len = match self.random.u8(..8) {
            0 => self.random.usize(..=self.longest_output),
            draw => usize::from(draw / 3),
        };
        let piece = |_| match self.random.u8(..12) {
            0 | 1 if reads && len < 4 => Piece::Copy,
            2 if self.actions => Piece::Action {
                id: ActionId(self.random.u32(..ACTIONS.len() as u32)),
                delay: self.random.u32(..=u32::from(reads)),
            },
            _ => Piece::Byte(ALPHABET[self.random.usize(..ALPHABET.len())]),
        };
        (0..len).map(piece).collect()
    }

    /// Some states loop on most symbols, and some act as an earlier one after a prefix.
    fn sequential(&mut self, symbols: &[u32], last: u32) -> Sequential {
        let count = self.random.usize(1..7);
        let mut outputs: Vec<Vec<Piece>> = vec![Vec::new()];
        let number = |output: Vec<Piece>, outputs: &mut Vec<Vec<Piece>>| {
            let known = outputs.iter().position(|other| *other == output);
            outputs.extend(known.is_none().then_some(output));
            OutputId(known.unwrap_or(outputs.len() - 1) as u32)
        };
        let mut states: Vec<State> = Vec::new();
        for own in 0..count {
            let mut transitions = Vec::new();
            if own > 0 && self.random.bool() {
                let held = self.output(false);
                transitions = states[self.random.usize(..own)].transitions.clone();
                for transition in &mut transitions {
                    let output = [&held[..], &outputs[transition.output.0 as usize]].concat();
                    transition.output = number(output, &mut outputs);
                }
            } else {
                let looped = [vec![], vec![Piece::Copy]][self.random.usize(..2)].clone();
                let (output, target) = (number(looped, &mut outputs), StateId::new(own));
                for input in self.ranges(symbols, last) {
                    if !self.partial || self.random.u8(..30) > 0 {
                        transitions.push(Transition {
                            input,
                            output,
                            target,
                        });
                    }
                }
            }
            let share = self.random.f64().powi(2);
            for transition in &mut transitions {
                if self.random.f64() < share {
                    transition.output = number(self.output(true), &mut outputs);
                    transition.target = StateId::new(self.random.usize(..count));
                }
            }
            if own + 1 < count {
                match transitions.len() {
                    0 => transitions.push(Transition {
                        input: SymbolRange { first: 0, last },
                        output: OutputId::EMPTY,
                        target: StateId::new(own + 1),
                    }),
                    len => transitions[self.random.usize(..len)].target = StateId::new(own + 1),
                }
            }
            let accepts = !self.partial || self.random.u8(..8) > 0;
            let end = accepts.then(|| number(self.output(false), &mut outputs));
            states.push(State { transitions, end });
        }
        Sequential {
            initial: number(self.output(false), &mut outputs),
            states,
            outputs: Sequences::from_iter(outputs),
        }
    }
}

/// An action, and its input and output offsets.
pub type Event = (u32, usize, usize);

/// The output and the actions, or the offset of the rejection.
pub fn interpret(stages: &[Stage], input: &[u8]) -> Result<(Vec<u8>, Vec<Event>), usize> {
    let covers = |range: SymbolRange, symbol| (range.first..=range.last).contains(&symbol);
    let (mut text, mut events) = (input.to_vec(), Vec::new());
    for stage in stages {
        let mut symbols = Vec::from_iter(text.iter().map(|&byte| u32::from(byte)));
        let automaton = match stage {
            Stage::OnePass(automaton) => automaton,

            Stage::Bimachine { lookahead, writer } => {
                let mut arcs = &lookahead.states[0];
                for symbol in symbols.iter_mut().rev() {
                    let arc = arcs.iter().find(|arc| covers(arc.input, *symbol)).unwrap();
                    (*symbol, arcs) = (arc.label, &lookahead.states[arc.target.index()]);
                }
                writer
            }
        };
        let mut output = Vec::new();
        let mut write = |id, read: usize| {
            for piece in automaton.output(id) {
                match *piece {
                    Piece::Byte(byte) => output.push(byte),
                    Piece::Copy => output.push(text[read - 1]),
                    Piece::Action { id, delay } => {
                        events.push((id.0, read - delay as usize, output.len()));
                    }
                }
            }
        };
        write(automaton.initial, 0);
        let mut state = &automaton.states[0];
        for (at, &symbol) in symbols.iter().enumerate() {
            let mut arcs = state.transitions.iter();
            let arc = arcs.find(|arc| covers(arc.input, symbol)).ok_or(at)?;
            write(arc.output, at + 1);
            state = &automaton.states[arc.target.index()];
        }
        write(state.end.ok_or(text.len())?, text.len());
        text = output;
    }
    Ok((text, events))
}
