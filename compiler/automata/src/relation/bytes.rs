//! The draft of a transducer on bytes.

use super::{Draft, Effect, FIRST_SYMBOL, NO_INPUT};
use crate::budget::{ARC_WORK, Budget, LimitExceeded};
use crate::graph::flat::{Edge, NONE};
use crate::{Nft, Output, StateId};

impl Draft {
    /// An action of `nft` stands for the weight that has its number.
    pub fn of(nft: &Nft, weights: &[i128], budget: &Budget) -> Result<Self, LimitExceeded> {
        let (nft, mut draft) = (nft.simplified(budget), Self::default());
        let (symbol_of, first_bytes) = byte_classes(&nft);
        for byte in 0..=u8::MAX {
            let symbol = FIRST_SYMBOL + symbol_of[usize::from(byte)];
            draft.spellings.push((vec![byte], symbol));
        }
        for state in 0..nft.state_count() {
            let known = draft.graph.edges.len();
            for arc in nft.arcs(StateId::new(state)) {
                let mut effect = Effect::default();
                match arc.output {
                    Output::Symbol(byte) => effect.text = draft.text(&[byte as u8]),
                    Output::Action(id) => effect.weight = weights[id.0 as usize],
                    Output::Nothing | Output::Copy => {}
                }
                let Some(range) = arc.input else {
                    draft.add(NO_INPUT, effect, arc.target);
                    continue;
                };
                let (first, last) = (range.first as usize, range.last.min(255) as usize);
                for class in symbol_of[first.min(256)]..=symbol_of[last] {
                    if arc.output == Output::Copy {
                        // A constant can move along a chain, and a copy cannot.
                        let byte = first_bytes[class as usize];
                        effect.copies = first_bytes[class as usize + 1] > byte + 1;
                        effect.text = if effect.copies {
                            0
                        } else {
                            draft.text(&[byte as u8])
                        };
                    }
                    draft.add(FIRST_SYMBOL + class, effect, arc.target);
                }
            }
            budget.charge(ARC_WORK * (1 + draft.graph.edges.len() - known))?;
            let end = if nft.is_accepting(StateId::new(state)) {
                draft.end(0)
            } else {
                NONE
            };
            draft.graph.push_state(&[], end);
        }
        Ok(draft)
    }

    fn add(&mut self, input: u32, effect: Effect<i128>, target: StateId) {
        let label = self.label(input, effect);
        self.graph.edges.push(Edge::new(label, label, 0, target.0));
    }
}

/// Cuts the bytes into the ranges that no arc tells apart. Returns each byte's range, and each
/// range's first byte. Both end with an entry for 256.
fn byte_classes(nft: &Nft) -> ([u32; 257], Vec<u32>) {
    let mut starts_class = [false; 257];
    (starts_class[0], starts_class[256]) = (true, true);
    for state in 0..nft.state_count() {
        for arc in nft.arcs(StateId::new(state)) {
            if let Some(range) = arc.input {
                starts_class[range.first.min(256) as usize] = true;
                starts_class[range.last.min(255) as usize + 1] = true;
            }
        }
    }
    let (mut class_of, mut first_bytes) = ([0; 257], Vec::new());
    for byte in 0..257 {
        if starts_class[byte] {
            first_bytes.push(byte as u32);
        }
        class_of[byte] = first_bytes.len() as u32 - 1;
    }
    (class_of, first_bytes)
}
