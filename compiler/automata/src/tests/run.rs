//! Plain interpreters for relations and machines.

use std::collections::BTreeSet;

use super::model::{Item, Text, bytes};
use crate::machine::{Domain, Lookahead, OutputId, Piece, Sequential, Stage};
use crate::{Nft, Output, StateId, Symbol, SymbolRange};

pub fn covers(range: SymbolRange, symbol: Symbol) -> bool {
    (range.first..=range.last).contains(&symbol)
}

/// The outputs of up to `longest` items.
pub fn relation(nft: &Nft, input: &[u8], longest: usize) -> BTreeSet<Text> {
    let (mut outputs, mut seen) = (BTreeSet::new(), BTreeSet::new());
    let mut pending = vec![(StateId::START, 0, Text::new())];
    while let Some((state, at, written)) = pending.pop() {
        if written.len() > longest || !seen.insert((state, at, written.clone())) {
            continue;
        }
        for arc in nft.arcs(state) {
            let next = match (arc.input, input.get(at)) {
                (None, _) => at,
                (Some(range), Some(&byte)) if covers(range, byte.into()) => at + 1,
                _ => continue,
            };
            let mut written = written.clone();
            written.extend(match arc.output {
                Output::Nothing => None,
                Output::Copy => Some(Item::Byte(input[at])),
                Output::Symbol(symbol) => Some(Item::Byte(symbol as u8)),
                Output::Action(id) => Some(Item::Action(id.0, at)),
            });
            pending.push((arc.target, next, written));
        }
        if at == input.len() && nft.is_accepting(state) {
            outputs.insert(written);
        }
    }
    outputs
}

pub fn machine(stages: &[&Stage], input: &[u8]) -> Option<Text> {
    let (mut input, mut output) = (input.to_vec(), Text::new());
    for stage in stages {
        output = match stage {
            Stage::OnePass(only) => sequential(
                only,
                &input,
                &Vec::from_iter(input.iter().map(|&b| b.into())),
            )?,

            Stage::Bimachine { lookahead, writer } => {
                sequential(writer, &input, &labels(lookahead, &input)?)?
            }
        };
        input = bytes(&output);
    }
    Some(output)
}

fn labels(lookahead: &Lookahead, input: &[u8]) -> Option<Vec<Symbol>> {
    let (mut labels, mut state) = (vec![0; input.len()], StateId::START);
    for (label, &byte) in labels.iter_mut().zip(input).rev() {
        let row = &lookahead.states[state.index()];
        let taken = row.iter().find(|t| covers(t.input, byte.into()))?;
        assert!(taken.label < lookahead.label_count);
        (*label, state) = (taken.label, taken.target);
    }
    Some(labels)
}

/// An output, once `read` is read.
pub fn expand(machine: &Sequential, output: OutputId, read: &[u8]) -> Text {
    let item = |piece: &Piece| match *piece {
        Piece::Byte(byte) => Item::Byte(byte),
        Piece::Copy => Item::Byte(read[read.len() - 1]),
        Piece::Action { id, delay } => Item::Action(id.0, read.len() - delay as usize),
    };
    machine.output(output).iter().map(item).collect()
}

fn sequential(machine: &Sequential, input: &[u8], symbols: &[Symbol]) -> Option<Text> {
    let mut written = expand(machine, machine.initial, &[]);
    let mut state = &machine.states[0];
    for (at, &symbol) in symbols.iter().enumerate() {
        let taken = state.transitions.iter().find(|t| covers(t.input, symbol))?;
        written.extend(expand(machine, taken.output, &input[..=at]));
        state = &machine.states[taken.target.index()];
    }
    written.extend(expand(machine, state.end?, input));
    Some(written)
}

/// How many bytes of `input` some accepted input starts with.
pub fn viable_prefix(domain: &Domain, input: &[u8]) -> usize {
    let mut states = BTreeSet::from([0]);
    let is_viable = |&&byte: &&u8| {
        let arcs = states.iter().flat_map(|&state| domain.prefixes.row(state));
        let taken = arcs.filter(|arc| covers(arc.input(), byte.into()));
        states = taken.map(|arc| arc.target).collect();
        !states.is_empty()
    };
    input.iter().take_while(is_viable).count()
}
