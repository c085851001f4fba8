//! From symbols to bytes.
//!
//! The tools cut their input into symbols by longest match. So a path may read `+` and then `N`
//! only if `+N` is no symbol, and each state remembers which longer symbols must not be completed.

use std::collections::{BTreeMap, BTreeSet};

use fst_automata::{Arc, Budget, Nft, Output, StateId, SymbolRange};
use fst_base::collections::Interner;
use fst_base::diagnostic::{Diagnostic, quoted};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::graph::{Edge, Graph};
use crate::syntax::att::dialect::Reading;
use crate::syntax::att::rows::Rows;
use crate::syntax::att::symbols::{Label, SymbolId, Symbols};
use crate::syntax::att::weight::INFINITE;

pub struct Alphabet {
    /// The symbols that the input is cut into.
    trie: Trie,
    /// Characters that are not symbols, but stand in longer ones.
    parts: Vec<SymbolId>,
    /// The characters that are neither symbols nor `parts`.
    others: ClassUnicode,
    /// The bytes above 127 that are not symbols.
    other_bytes: Vec<u8>,
}

impl Alphabet {
    /// `extra` are the symbols that no arc names.
    pub fn new(reading: &Reading, extra: &[String], symbols: &mut Symbols) -> Self {
        let side = |side: usize| {
            reading.labels[side].iter().filter_map(|label| match label {
                Some(Label::Text(id)) => Some(*id),
                _ => None,
            })
        };
        let extra = extra.iter().map(|symbol| symbols.id(symbol.as_bytes()));
        let cutting: BTreeSet<_> = side(0)
            .chain(extra)
            .chain(reading.cutting_outputs.iter().copied())
            .collect();
        let mut trie = Trie::default();
        let (mut named, mut parts) = (BTreeSet::new(), BTreeSet::new());
        let mut other_bytes = Vec::from_iter(0x80..=0xFF);
        for id in side(1).chain(cutting.iter().copied()) {
            let Ok(text) = str::from_utf8(symbols.text(id)) else {
                other_bytes.retain(|&byte| [byte] != symbols.text(id));
                continue;
            };
            match text.parse::<char>() {
                Ok(character) => drop(named.insert(character)),
                Err(_) if cutting.contains(&id) && !text.is_empty() => {
                    trie.insert(text.as_bytes());
                    parts.extend(text.chars());
                }
                Err(_) => {}
            }
        }
        let mut others =
            ClassUnicode::new(named.union(&parts).map(|&c| ClassUnicodeRange::new(c, c)));
        others.negate();
        let parts = parts
            .difference(&named)
            .map(|c| symbols.id(c.to_string().as_bytes()))
            .collect();
        Self {
            trie,
            parts,
            others,
            other_bytes,
        }
    }

    /// An input that these labels read, quoted, and shortened if it is long.
    pub fn show(&self, labels: impl ExactSizeIterator<Item = Label>, symbols: &Symbols) -> String {
        const MOST: usize = 80;
        let mut others = self
            .others
            .iter()
            .flat_map(|range| range.start()..=range.end());
        let other = others
            .find(|c| c.is_alphanumeric())
            .unwrap_or('?')
            .to_string();
        let ellipsis = if labels.len() > MOST { "…" } else { "" };
        let text = labels.take(MOST).flat_map(|label| match label {
            Label::Text(id) => symbols.text(id),
            Label::OtherByte => &self.other_bytes[..self.other_bytes.len().min(1)],
            _ => other.as_bytes(),
        });
        quoted(&Vec::from_iter(text.copied())) + ellipsis
    }
}

/// The symbols of several characters. Node 0 is the root.
#[derive(Default)]
struct Trie {
    children: BTreeMap<(u32, u8), u32>,
    ends: BTreeSet<u32>,
}

impl Trie {
    fn insert(&mut self, symbol: &[u8]) {
        let mut node = 0;
        for &byte in symbol {
            let new = self.children.len() as u32 + 1;
            node = *self.children.entry((node, byte)).or_insert(new);
        }
        self.ends.insert(node);
    }

    /// `open` are the nodes of longer symbols that began where earlier symbols began. Returns the
    /// same after `symbol`, or `None` if it completes one of them.
    fn advance(&self, open: &[u32], symbol: &[u8]) -> Option<Vec<u32>> {
        let mut still_open = Vec::new();
        'starts: for &start in open.iter().chain(&[0]) {
            let mut node = start;
            for &byte in symbol {
                let Some(&child) = self.children.get(&(node, byte)) else {
                    continue 'starts;
                };
                if start != 0 && self.ends.contains(&child) {
                    return None;
                }
                node = child;
            }
            if self
                .children
                .range((node, 0)..=(node, u8::MAX))
                .next()
                .is_some()
            {
                still_open.push(node);
            }
        }
        Some(still_open)
    }
}

pub fn on_bytes(
    graph: &Graph,
    alphabet: &Alphabet,
    symbols: &Symbols,
    rows: &Rows,
    budget: &Budget,
) -> Result<Nft, Diagnostic> {
    if let Some(edge) = graph.edges().find(|edge| edge.output == Label::Unknown) {
        return Err(rows
            .error(
                edge.row,
                "this arc writes an unknown symbol, which stands for no particular text",
            )
            .help(
                "restrict the outputs before exporting; for an analyser, invert the machine first",
            ));
    }
    let others: Vec<_> = alphabet
        .others
        .iter()
        .map(|range| range.start()..=range.end())
        .collect();
    let mut speller = Speller {
        alphabet,
        symbols,
        other_character: Nft::chars(&others).minimal_acceptor(budget)?,
        nft: Nft::nothing(),
        keys: Interner::default(),
        states: vec![StateId::START],
        other_character_copies: BTreeMap::new(),
    };
    speller.keys.intern(&[0]);
    let mut visited = 0;
    while visited < speller.states.len() {
        let (state, key) = (
            speller.states[visited],
            speller.keys.get(visited as u32).to_vec(),
        );
        let node = &graph.nodes[key[0] as usize];
        if node.end != INFINITE {
            speller.nft.accept(state);
        }
        for edge in &node.edges {
            speller.edge(state, &key[1..], edge);
            budget.check_states(speller.nft.state_count())?;
        }
        budget.spend((key.len() * (1 + speller.nft.arcs(state).len())) as u64)?;
        visited += 1;
    }
    Ok(speller.nft)
}

struct Speller<'a> {
    alphabet: &'a Alphabet,
    symbols: &'a Symbols,
    other_character: Nft,
    nft: Nft,
    /// Each is a node of the graph, then the open nodes of the trie.
    keys: Interner<u32>,
    /// The state for each key.
    states: Vec<StateId>,
    /// By last state and by whether they copy: the states for those of `other_character`.
    other_character_copies: BTreeMap<(StateId, bool), Vec<StateId>>,
}

impl<'a> Speller<'a> {
    fn state(&mut self, node: u32, open: &[u32]) -> StateId {
        let number = match open {
            [] => self.keys.intern(&[node]),
            _ => self.keys.intern(&[&[node], open].concat()),
        };
        if number as usize == self.states.len() {
            self.states.push(self.nft.add_state());
        }
        self.states[number as usize]
    }

    fn edge(&mut self, source: StateId, open: &[u32], edge: &Edge) {
        match edge.input {
            Label::Text(id) => self.symbol(source, open, id, edge),
            Label::Unknown => {
                for &id in &self.alphabet.parts {
                    self.symbol(source, open, id, edge);
                }
                let last = self.after_wildcard(edge);
                self.other_character(source, last, edge.output == Label::Identity);
            }
            Label::OtherByte => {
                let target = self.after_wildcard(edge);
                let output = if edge.output == Label::Identity {
                    Output::Copy
                } else {
                    Output::Nothing
                };
                for run in self.alphabet.other_bytes.chunk_by(|a, b| b - a == 1) {
                    let input = Some(bytes(run[0], run[run.len() - 1]));
                    self.nft.add_arc(
                        source,
                        Arc {
                            input,
                            output,
                            target,
                        },
                    );
                }
            }
            _ => {
                let target = self.state(edge.target, open);
                self.chain(source, b"", self.text(edge.output), target);
            }
        }
    }

    fn text(&self, label: Label) -> &'a [u8] {
        match label {
            Label::Text(id) => self.symbols.text(id),
            _ => b"",
        }
    }

    fn symbol(&mut self, source: StateId, open: &[u32], id: SymbolId, edge: &Edge) {
        let input = self.symbols.text(id);
        let output = if edge.output == Label::Identity {
            input
        } else {
            self.text(edge.output)
        };
        if let Some(open) = self.alphabet.trie.advance(open, input) {
            let target = self.state(edge.target, &open);
            self.chain(source, input, output, target);
        }
    }

    /// The state from which the edge's output is written, once something unnamed has been read.
    fn after_wildcard(&mut self, edge: &Edge) -> StateId {
        let (target, output) = (self.state(edge.target, &[]), self.text(edge.output));
        if output.is_empty() {
            return target;
        }
        let writing = self.nft.add_state();
        self.chain(writing, b"", output, target);
        writing
    }

    fn other_character(&mut self, source: StateId, last: StateId, copies: bool) {
        let (model, nft) = (&self.other_character, &mut self.nft);
        let copy_arcs = |nft: &mut Nft, from: usize, to: StateId, states: &[StateId]| {
            for arc in model.arcs(StateId::new(from)) {
                let output = if copies {
                    Output::Copy
                } else {
                    Output::Nothing
                };
                let target = states[arc.target.index()];
                nft.add_arc(
                    to,
                    Arc {
                        output,
                        target,
                        ..*arc
                    },
                );
            }
        };
        let states = self
            .other_character_copies
            .entry((last, copies))
            .or_insert_with(|| {
                let is_inner = |state| state != 0 && !model.is_accepting(StateId::new(state));
                let all = 0..model.state_count();
                let states: Vec<_> = all
                    .map(|state| {
                        if is_inner(state) {
                            nft.add_state()
                        } else {
                            last
                        }
                    })
                    .collect();
                for inner in (0..states.len()).filter(|&state| is_inner(state)) {
                    copy_arcs(nft, inner, states[inner], &states);
                }
                states
            });
        copy_arcs(nft, 0, source, states);
    }

    /// A path that reads `input` and writes `output`.
    fn chain(&mut self, mut source: StateId, input: &[u8], output: &[u8], last: StateId) {
        let length = input.len().max(output.len()).max(1);
        for at in 0..length {
            let target = if at + 1 == length {
                last
            } else {
                self.nft.add_state()
            };
            let output = match output.get(at) {
                None => Output::Nothing,
                Some(byte) if input.get(at) == Some(byte) => Output::Copy,
                Some(&byte) => Output::Symbol(byte.into()),
            };
            let input = input.get(at).map(|&byte| bytes(byte, byte));
            self.nft.add_arc(
                source,
                Arc {
                    input,
                    output,
                    target,
                },
            );
            source = target;
        }
    }
}

fn bytes(first: u8, last: u8) -> SymbolRange {
    SymbolRange {
        first: first.into(),
        last: last.into(),
    }
}
