//! Made-up input, for a machine that comes without a corpus.

use fst_automata::flat::Edge;
use fst_automata::machine::{Domain, Piece, Sequential, Stage, Transition};
use fst_automata::passes::{Discovery, find};
use fst_automata::tree::{Node, Tree};
use fst_automata::{StateId, SymbolRange};
use fst_base::collections::Strings;

const TOTAL_LENGTH: usize = 12_000;
/// The mean length of an input, for a machine that reads no line ends.
const LINE_LENGTH: u32 = 10;
/// People write rules that match, so about one byte in this many starts a pattern that is followed
/// to its end.
const BETWEEN_MATCHES: u32 = 60;
/// How often to draw a byte of ordinary text before settling for any that the state reads.
const DRAWS: usize = 8;

/// Bytes, and how often each one occurs in about 4,000 bytes of ordinary text.
const ORDINARY_TEXT: [(&[u8], usize); 8] = [
    (b" ", 600),
    (b"e", 350),
    (b"taoin", 220),
    (b"shrdl", 150),
    (b"cumwfgyp\n", 60),
    (b"bvk.,", 35),
    (b"jxqzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-'\"", 5),
    (b"\t!#$%&()*+/:;<=>?@[\\]^_`{|}~", 2),
];

/// Inputs that the machine is likely to accept, and that look like text as far as it allows.
pub fn inputs(mut tree: &Tree, domain: Option<&Domain>) -> Strings {
    let mut writer = Writer {
        random: 1,
        ordinary: Vec::new(),
        is_matching: false,
    };
    for (bytes, count) in ORDINARY_TEXT {
        writer.ordinary.extend(bytes.repeat(count));
    }
    if let Node::Pipeline(stages) = &tree.node {
        tree = &stages[0];
    }
    match (domain, tree.stage()) {
        (Some(domain), _) => writer.write(|writer, state| writer.in_domain(domain, state)),
        (None, Some(Stage::OnePass(automaton))) => {
            let discovery = Discovery::of(automaton);
            writer.write(|writer, state| writer.in_automaton(automaton, &discovery, state))
        }
        _ => writer.write(|writer, state| Some((writer.ordinary_byte(), state))),
    }
}

/// The transition that completes a pattern: on one byte, back to the start, and not just a copy.
fn last_of_pattern(automaton: &Sequential, transitions: &[Transition]) -> Option<usize> {
    transitions.iter().position(
        |&Transition {
             input,
             output,
             target,
         }| {
            let copy = [Piece::Copy, Piece::Byte(input.first as u8)];
            input.first == input.last
                && target == StateId::START
                && !automaton
                    .output(output)
                    .last()
                    .is_some_and(|last| copy.contains(last))
        },
    )
}

struct Writer {
    random: u64,
    ordinary: Vec<u8>,
    is_matching: bool,
}

/// A byte and the state that it leads to, or the end of an input.
type Step = Option<(u8, StateId)>;

impl Writer {
    fn write(&mut self, step: impl Fn(&mut Self, StateId) -> Step) -> Strings {
        let (mut inputs, mut input, mut state) = (Strings::default(), Vec::new(), StateId::START);
        for _ in 0..TOTAL_LENGTH {
            if let Some((byte, target)) = step(self, state) {
                input.push(byte);
                state = target;
            } else {
                inputs.push(&std::mem::take(&mut input));
                state = StateId::START;
            }
        }
        inputs.push(&input);
        inputs
    }

    fn in_automaton(&mut self, automaton: &Sequential, tree: &Discovery, id: StateId) -> Step {
        let state = &automaton.states[id.index()];
        let transitions = state.transitions.as_slice();
        let reads_lines = find(transitions, b'\n').is_some();
        if transitions.is_empty()
            || (state.end.is_some() && !reads_lines && self.below(LINE_LENGTH) == 0)
        {
            return None;
        }
        self.is_matching |= id == StateId::START && self.below(BETWEEN_MATCHES) == 0;
        let mut chosen = self.below(transitions.len() as u32) as usize;
        if self.is_matching {
            let (mut deeper, mut loops) = (0, false);
            for (at, transition) in transitions.iter().enumerate() {
                loops |= transition.target == id && transition.input.first < transition.input.last;
                // Most patterns are ASCII, and the other bytes are only there to check UTF-8.
                let is_likely = transition.input.first < 0x80
                    || transition.input.first == transition.input.last;
                if is_likely
                    && transition.target != id
                    && tree.parents[transition.target.index()] == id
                {
                    deeper += 1;
                    chosen = if self.below(deeper) == 0 { at } else { chosen };
                }
            }
            // A state with a loop on a range is no middle of a pattern.
            self.is_matching = deeper > 0 && (id == StateId::START || !loops);
            let last = (id != StateId::START && deeper == 0 && !loops)
                .then(|| last_of_pattern(automaton, transitions))
                .flatten();
            chosen = last.unwrap_or(chosen);
            if self.is_matching || last.is_some() {
                return Some((
                    self.any_of(transitions[chosen].input),
                    transitions[chosen].target,
                ));
            }
        }
        for _ in 0..DRAWS {
            let byte = self.ordinary_byte();
            if let Some(found) = find(transitions, byte) {
                return Some((byte, transitions[found].target));
            }
        }
        Some((
            self.any_of(transitions[chosen].input),
            transitions[chosen].target,
        ))
    }

    fn in_domain(&mut self, domain: &Domain, state: StateId) -> Step {
        let arcs = domain.prefixes.row(state.0);
        let reading = |byte: u8| {
            let covers = |edge: &&Edge| (edge.first..=edge.last).contains(&byte.into());
            arcs.iter().find(covers)
        };
        if arcs.is_empty() || (self.below(LINE_LENGTH) == 0 && reading(b'\n').is_none()) {
            return None;
        }
        for _ in 0..DRAWS {
            let byte = self.ordinary_byte();
            if let Some(edge) = reading(byte) {
                return Some((byte, StateId(edge.target)));
            }
        }
        let edge = arcs[self.below(arcs.len() as u32) as usize];
        Some((self.any_of(edge.input()), StateId(edge.target)))
    }

    fn ordinary_byte(&mut self) -> u8 {
        let at = self.below(self.ordinary.len() as u32);
        self.ordinary[at as usize]
    }

    fn any_of(&mut self, range: SymbolRange) -> u8 {
        (range.first + self.below(range.last - range.first + 1)) as u8
    }

    /// The same sequence in every build.
    fn below(&mut self, bound: u32) -> u32 {
        self.random = self
            .random
            .wrapping_mul(0x5851_F42D_4C95_7F2D)
            .wrapping_add(1);
        (((self.random >> 32) * bound as u64) >> 32) as u32
    }
}
