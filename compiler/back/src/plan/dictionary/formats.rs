//! A format for each state, as in "Per-Node Optimization of Finite-State Mechanisms for Natural
//! Language Processing" (Troussov, O'Donovan, Koskenniemi and Glushnev), but chosen by cost.

use fst_automata::StateId;
use fst_base::options::{Options, SearchMethod, StateFormat};
use fst_base::sort::Arrange;
use fst_runtime::__private::dictionary::states::{LONG_COUNT, bucket_count};

use super::label_codes::LabelCodes;
use super::packed::bits_for;
use super::profiled::Profiled;
use crate::plan::cost::dictionary::*;
use crate::plan::cost::{MISPREDICTION_CYCLES, Weights};

/// The option `state_format` applies from the paper's "dozen or more" arcs up.
const MANY_ARCS: usize = 12;
/// A list this short is the best format whatever its traffic, unless that is heavy.
const FEW_ARCS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Inside another state's chain.
    Absent,
    Chain,
    List,
    Binary,
    Hash,
    Direct,
}

impl Format {
    pub fn name(self) -> &'static str {
        match self {
            Self::Absent => "inside a chain",
            Self::Chain => "chain",
            Self::List => "list",
            Self::Binary => "binary search",
            Self::Hash => "hash",
            Self::Direct => "direct table",
        }
    }
}

/// The size of a state, whatever the width of a link.
#[derive(Clone, Copy, Debug, Default)]
pub struct Size {
    pub fixed: usize,
    pub links: usize,
}

impl Size {
    fn new(count: usize, body: usize, links: usize) -> Self {
        Self {
            // The header byte, and two more for a count that does not fit in it.
            fixed: if count < LONG_COUNT { 1 } else { 3 } + body,
            links,
        }
    }

    #[inline(always)]
    pub fn bytes(self, link_bytes: usize) -> usize {
        self.fixed + self.links * link_bytes
    }
}

/// All by state.
#[derive(Clone, Debug)]
pub struct Formats {
    pub formats: Vec<Format>,
    pub sizes: Vec<Size>,
    /// The cycles of a visit that reads a symbol.
    pub cycles: Vec<f64>,
    /// Whether lists are in the order of their traffic rather than of their labels.
    pub busiest_first: bool,
}

impl Formats {
    pub fn choose(
        profiled: &Profiled,
        alphabet: &LabelCodes,
        options: &Options,
        link_bytes: usize,
    ) -> Self {
        let count = profiled.automaton.state_count();
        let plain = options.experiments.search == SearchMethod::Linear;
        let mut all = Self {
            formats: vec![Format::Absent; count],
            sizes: vec![Size::default(); count],
            cycles: vec![0.0; count],
            busiest_first: !plain,
        };
        let chooser = Chooser {
            profiled,
            alphabet,
            options,
            link_bytes,
        };
        let mut is_reached = vec![false; count];
        is_reached[0] = true;
        for state in profiled.automaton.states() {
            if !is_reached.as_slice()[state.index()] {
                continue;
            }
            let arcs = profiled.automaton.arcs(state);
            // Folding steps a character at a time, so it cannot compare a chain at once.
            let (format, (size, cycles)) = if arcs.len() == 1 && !plain && !options.ignore_case {
                let chain = profiled.chain(state);
                is_reached[chain.target.index()] = true;
                (
                    Format::Chain,
                    (
                        Size::new(chain.text.len(), chain.text.len(), 1),
                        CHAIN_CYCLES,
                    ),
                )
            } else {
                for arc in arcs {
                    is_reached[arc.target.index()] = true;
                }
                let format = if plain {
                    Format::List
                } else {
                    chooser.best(state)
                };
                (format, chooser.price(state, format))
            };
            all.formats[state.index()] = format;
            all.sizes[state.index()] = size;
            all.cycles[state.index()] = STATE_CYCLES + cycles;
        }
        all
    }

    pub fn total(&self) -> Size {
        let mut total = Size::default();
        for size in &self.sizes {
            total.fixed += size.fixed;
            total.links += size.links;
        }
        total
    }
}

struct Chooser<'a> {
    profiled: &'a Profiled,
    alphabet: &'a LabelCodes,
    options: &'a Options,
    link_bytes: usize,
}

impl Chooser<'_> {
    fn best(&self, state: StateId) -> Format {
        let count = self.profiled.automaton.arcs(state).len();
        let candidates: &[Format] = match self.options.state_format {
            _ if count == 0 => return Format::List,
            _ if count <= FEW_ARCS => &[Format::List, Format::Direct],
            StateFormat::List if count >= MANY_ARCS => return Format::List,
            StateFormat::Binary if count >= MANY_ARCS => return Format::Binary,
            StateFormat::Hash if count >= MANY_ARCS => return Format::Hash,
            StateFormat::Direct if count >= MANY_ARCS => return Format::Direct,
            _ => &[Format::List, Format::Binary, Format::Hash, Format::Direct],
        };
        let weights = Weights::of(self.options.optimize)
            .scaled(self.profiled.reads(state) / self.profiled.steps);
        let mut best = (f64::INFINITY, Format::List);
        for &format in candidates {
            let (size, cycles) = self.price(state, format);
            let cost = weights.cost(cycles, size.bytes(self.link_bytes) as f64);
            if cost < best.0 {
                best = (cost, format);
            }
        }
        best.1
    }

    /// The size of a state that branches, and the cycles of its search.
    fn price(&self, state: StateId, format: Format) -> (Size, f64) {
        let count = self.profiled.automaton.arcs(state).len();
        let code_bytes = 1 + self.alphabet.reads_characters() as usize;
        let searched = |extra| Size::new(count, extra + count * code_bytes, count);
        let (size, cycles) = match format {
            // The halvings have no branch, but their number varies from state to state.
            Format::Binary => (
                searched(0),
                BINARY_STEP_CYCLES * bits_for(count - 1) as f64 + MISPREDICTION_CYCLES / 2.0,
            ),
            // A seed, and two displacements for each bucket.
            Format::Hash => (searched(4 + 4 * bucket_count(count)), STATE_HASH_CYCLES),
            Format::Direct => {
                let span = code_span(self.profiled, self.alphabet, state).len();
                (Size::new(span, code_bytes, span), DIRECT_CYCLES)
            }
            _ => (searched(0), self.list_cycles(state)),
        };
        (size, cycles + self.alphabet.cycles())
    }

    fn list_cycles(&self, state: StateId) -> f64 {
        let reads = self.profiled.reads(state);
        if reads == 0.0 {
            return 0.0;
        }
        let mut traffic = self.profiled.arc_traffic(state).to_vec();
        traffic.arrange_by(|a, b| b.total_cmp(a));
        let (mut searching, mut passed, mut likeliest) = (reads, 0.0, 0.0);
        for found in traffic {
            searching -= found;
            passed += searching;
            likeliest = found.max(likeliest);
        }
        // The processor guesses the likeliest way out of the loop, and is wrong about the others.
        (LIST_ENTRY_CYCLES * passed + MISPREDICTION_CYCLES * (reads - searching.max(likeliest)))
            / reads
    }
}

/// From the lowest code of a state that has arcs to just past its highest.
pub fn code_span(
    profiled: &Profiled,
    alphabet: &LabelCodes,
    state: StateId,
) -> std::ops::Range<u32> {
    let (mut start, mut end) = (u32::MAX, 0);
    for arc in profiled.automaton.arcs(state) {
        let code = alphabet.code(arc.label);
        (start, end) = (start.min(code), end.max(code + 1));
    }
    start..end
}
