//! Relations that stay nondeterministic, and keep their weights and flags for run time.
//!
//! A [`Draft`] is an acceptor of labels, each of which stands for all that an arc does. As such it
//! can be made deterministic and minimal (`minimal`), which the relation itself cannot. Then
//! `chains` gathers the outputs on few arcs.

mod bytes;
mod chains;
mod minimal;
pub mod tree;
mod trie;

use fst_base::collections::{Interner, Strings};
use fst_base::diagnostic::Diagnostic;
use fst_base::sort::{pair, sort_pairs};
use fst_runtime::__private::relation::{Cutter, Flag, layout::END};

use crate::Budget;
use crate::graph::flat::{Graph, NONE};

/// The input of an arc that reads nothing.
pub const NO_INPUT: u32 = NONE;
/// In a draft, a character that has no symbol of its own.
pub const OTHER_CHARACTER: u32 = 1;
/// In a draft, any other byte.
pub const OTHER_BYTE: u32 = 2;
/// A draft's own symbols are numbered from here.
pub const FIRST_SYMBOL: u32 = 3;

/// What taking an arc does. `W` is the type of its weight.
#[derive(Clone, Copy, Default)]
pub struct Effect<W> {
    /// Whether it starts by writing the symbol that it reads.
    pub copies: bool,
    /// Only on an arc that reads nothing.
    pub flag: Option<Flag>,
    pub weight: W,
    /// A number in the relation's texts, of which 0 is the empty one.
    pub text: u32,
}

/// A relation as its source gives it. Weights are in billionths.
pub struct Draft {
    /// Each edge reads the number of a label. An end is the label that [`Self::end`] gives.
    pub graph: Graph,
    labels: Labels,
    /// How the input is cut: the text of each symbol, and its number. Texts may share a number.
    pub spellings: Vec<(Vec<u8>, u32)>,
    /// Whether the input is cut into whole characters where no symbol matches.
    pub is_on_characters: bool,
    /// See [`Cutter::joins_marks`].
    pub joins_marks: bool,
    /// The output symbols that keep their case.
    pub tags: Vec<(Vec<u8>, u32)>,
    pub features: u16,
}

/// Distinct pairs of an input and an effect.
#[derive(Default)]
struct Labels {
    all: Vec<(u32, Effect<i128>)>,
    numbers: Interner<u64>,
    texts: Interner<u8>,
}

impl Labels {
    fn number(&mut self, input: u32, effect: Effect<i128>) -> u32 {
        let marks = match effect.flag {
            Some(flag) => pair(
                2 + flag.operation as u32,
                (flag.feature as u32) << 16 | flag.operand as u32,
            ),
            None => effect.copies as u64,
        };
        let (low, high) = (effect.weight as u64, (effect.weight >> 64) as u64);
        let number = self
            .numbers
            .intern(&[pair(input, effect.text), marks, low, high]);
        if number as usize == self.all.len() {
            self.all.push((input, effect));
        }
        number
    }
}

/// A relation that is ready to be laid out.
pub struct Relation {
    /// An edge reads one symbol or [`NO_INPUT`], and its output is a number in `effects`. Ends are
    /// not used: a final state reads [`END`], which leads to the one state without edges.
    pub graph: Graph,
    /// The first does nothing.
    pub effects: Vec<Effect<i64>>,
    pub texts: Strings,
    /// A weight of 1 is so many billionths.
    pub weight_unit: u64,
    pub features: u16,
    /// The text of each input symbol, and the same as a [`Cutter::trie`].
    pub spellings: Vec<(Vec<u8>, u32)>,
    pub symbols: Vec<u8>,
    pub tags: Vec<u8>,
    other_character: u32,
    other_byte: u32,
    joins_marks: bool,
}

impl Relation {
    /// `trie` is `self.symbols`, or a copy.
    pub fn cutter<'t>(&self, trie: &'t [u8]) -> Cutter<'t> {
        Cutter {
            trie,
            other_character: self.other_character,
            other_byte: self.other_byte,
            joins_marks: self.joins_marks,
        }
    }
}

impl Default for Draft {
    fn default() -> Self {
        let mut labels = Labels::default();
        labels.texts.intern(b"");
        labels.number(NO_INPUT, Effect::default());
        Self {
            graph: Graph::default(),
            labels,
            spellings: Vec::new(),
            is_on_characters: false,
            joins_marks: false,
            tags: Vec::new(),
            features: 0,
        }
    }
}

impl Draft {
    /// The label that reads nothing and does nothing.
    const SILENT: u32 = 0;

    pub fn text(&mut self, text: &[u8]) -> u32 {
        self.labels.texts.intern(text)
    }

    pub fn label(&mut self, input: u32, effect: Effect<i128>) -> u32 {
        self.labels.number(input, effect)
    }

    /// The end of a final state.
    pub fn end(&mut self, weight: i128) -> u32 {
        self.label(
            END,
            Effect {
                weight,
                ..Effect::default()
            },
        )
    }

    pub fn finish(mut self, budget: &Budget) -> Result<Relation, Diagnostic> {
        budget.check_states(self.graph.len())?;
        self.graph = self.graph.trimmed();
        self.refuse_negative_cycle(budget)?;
        self.minimize(budget);
        let numbers = self.symbols_by_use();
        let (graph, effects) = chains::gather(&self.graph, &mut self.labels, &numbers);
        let weight_unit = weight_unit(&effects);
        let mut scaled = Vec::new();
        for Effect {
            copies,
            flag,
            weight,
            text,
        } in effects
        {
            let weight = (weight as f64 / weight_unit as f64).round() as i64;
            scaled.push(Effect {
                copies,
                flag,
                weight,
                text,
            });
        }
        for (_, symbol) in &mut self.spellings {
            *symbol = numbers[*symbol as usize];
        }
        Ok(Relation {
            graph,
            effects: scaled,
            texts: self.labels.texts.into_sequences(),
            weight_unit,
            features: self.features,
            symbols: trie::build(&self.spellings),
            tags: if self.tags.is_empty() {
                Vec::new()
            } else {
                trie::build(&self.tags)
            },
            other_character: if self.is_on_characters {
                numbers[OTHER_CHARACTER as usize]
            } else {
                0
            },
            other_byte: numbers[OTHER_BYTE as usize],
            joins_marks: self.joins_marks,
            spellings: self.spellings,
        })
    }

    /// A new number for each symbol, the lowest for those that most arcs read. Low numbers fit the
    /// compact formats of a state, and have a bit of their own in a guard.
    fn symbols_by_use(&self) -> Vec<u32> {
        let mut count = FIRST_SYMBOL;
        for (_, symbol) in &self.spellings {
            count = count.max(symbol + 1);
        }
        // A key counts down, so that sorting puts the most used first, and `END` keeps its 0.
        let mut keys = Vec::new();
        for symbol in 0..count {
            keys.push(pair(if symbol == END { 0 } else { u32::MAX }, symbol));
        }
        let labels = self.labels.all.as_slice();
        for edge in &self.graph.edges {
            let input = labels[edge.first as usize].0;
            if input != NO_INPUT {
                keys[input as usize] -= 1 << 32;
            }
        }
        sort_pairs(&mut keys);
        let mut numbers = vec![0; keys.len()];
        for (number, &key) in keys.iter().enumerate() {
            numbers[key as u32 as usize] = number as u32;
        }
        numbers
    }
}

/// The finest power of ten in which every weight is below 2⁴⁰. That keeps twelve digits, where the
/// tools keep seven, and eight million of the largest weight still add up in an `i64`.
fn weight_unit(effects: &[Effect<i128>]) -> u64 {
    let mut unit = 1;
    for effect in effects {
        while effect.weight.abs() > (unit as i128) << 40 && unit < u64::MAX / 10 {
            unit *= 10;
        }
    }
    unit
}
