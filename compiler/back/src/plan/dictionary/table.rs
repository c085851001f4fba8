//! Choosing the table that holds the automaton.

use fst_automata::StateId;
use fst_base::diagnostic::Diagnostic;
use fst_base::options;
use fst_base::options::{Optimize, SearchMethod, StateFormat};
use fst_base::sort::Arrange;
use fst_runtime::__private::dictionary::{Case, Walker};

use super::double_array::{DoubleArray, Unit};
use super::formats::{Formats, Size};
use super::label_codes::LabelCodes;
use super::profiled::Profiled;
use super::states::{Link, States};
use super::{Price, Request};
use crate::plan::cost::dictionary::{DOUBLE_ARRAY_CODE_BYTES, SCATTERED_STEPS, STATES_CODE_BYTES};

/// A second layout is written only if it promises to be this much cheaper than the first turned out.
const SURPRISE: f64 = 1.1;

#[derive(Clone, Debug)]
pub enum Layout {
    DoubleArray(DoubleArray),
    States(States),
}

#[derive(Clone, Debug)]
pub struct Table {
    pub layout: Layout,
    pub alphabet: LabelCodes,
    pub price: Price,
    step_cycles: StepCycles,
}

/// The cycles of a visit that reads a symbol.
#[derive(Clone, Debug)]
enum StepCycles {
    Uniform(f64),
    ByState(Vec<f64>),
}

/// A layout that has been priced but not written.
struct Candidate<'a> {
    profiled: &'a Profiled,
    alphabet: LabelCodes,
    /// Absent for a double array.
    formats: Option<(Formats, Link)>,
    step_cycles: StepCycles,
    price: Price,
}

impl Table {
    /// The cheapest layout of either automaton, among those that the options allow.
    pub fn best(
        bytes: &Profiled,
        characters: Option<&Profiled>,
        request: &Request,
    ) -> Result<Self, Diagnostic> {
        let options = request.options;
        let only_states = options.experiments.layout == options::Layout::States
            || options.state_format != StateFormat::Auto
            || options.experiments.search == SearchMethod::Linear;
        let only_array = options.experiments.layout == options::Layout::DoubleArray;
        let mut candidates = Vec::new();
        for (profiled, alphabets) in alphabets(bytes, characters, request) {
            let exit_cycles = exit_cycles(profiled);
            if !only_array && (only_states || may_suit_states(profiled, options.optimize)) {
                let densest = alphabets.last().expect("there is an alphabet").clone();
                candidates.push(Candidate::states(profiled, densest, exit_cycles, request));
            }
            if only_array || !only_states {
                let array =
                    |alphabet| Candidate::double_array(profiled, alphabet, exit_cycles, request);
                candidates.extend(alphabets.into_iter().map(array));
            }
        }
        let cost = |price: &Price| price.cost(options.optimize);
        candidates.arrange_by(|a, b| cost(&a.price).total_cmp(&cost(&b.price)));
        let mut candidates = candidates.into_iter();
        let mut best = candidates
            .next()
            .expect("some layout is allowed")
            .write(request)?;
        // Wide states interleave badly, so a double array can come out much larger than priced.
        for candidate in candidates {
            if SURPRISE * cost(&candidate.price) < cost(&best.price)
                && let Ok(table) = candidate.write(request)
                && cost(&table.price) < cost(&best.price)
            {
                best = table;
            }
        }
        Ok(best)
    }

    /// The cycles of a visit to `state` that reads a symbol.
    pub fn step_cycles(&self, state: StateId) -> f64 {
        match &self.step_cycles {
            StepCycles::Uniform(cycles) => *cycles,
            StepCycles::ByState(cycles) => cycles[state.index()],
        }
    }

    /// The `state` of a cursor.
    pub fn cursor(&self, state: StateId) -> u64 {
        match &self.layout {
            Layout::DoubleArray(array) => array.cursor(state),
            Layout::States(states) => states.cursor(state),
        }
    }

    /// The rank of `key` in a map, and any number for a key of a set.
    pub fn find(&self, key: &[u8], case: Case) -> Option<u32> {
        fn find(walker: impl Walker, key: &[u8], case: Case) -> Option<u32> {
            if case == Case::Unicode {
                walker.find_folding(key)
            } else {
                walker.find(key)
            }
        }
        match &self.layout {
            Layout::DoubleArray(array) => find(array.view(&self.alphabet), key, case),
            Layout::States(states) => find(states.view(&self.alphabet), key, case),
        }
    }
}

/// The automata and alphabets to consider, the densest alphabet of each last.
fn alphabets<'a>(
    bytes: &'a Profiled,
    characters: Option<&'a Profiled>,
    request: &Request,
) -> Vec<(&'a Profiled, Vec<LabelCodes>)> {
    let (options, forced) = (request.options, request.options.experiments.alphabet);
    let dense = |profiled| LabelCodes::by_frequency(profiled, options.ignore_case);
    let mut all =
        Vec::from_iter(characters.and_then(|profiled| Some((profiled, vec![dense(profiled)?]))));
    if !all.is_empty()
        && (forced == options::Alphabet::Characters || options.state_format != StateFormat::Auto)
    {
        return all;
    }
    // Folded keys have no capitals, so under `ignore_case` their bytes always fit in classes.
    let plain = (!options.ignore_case).then(LabelCodes::bytes);
    let of_bytes = match (forced, plain, dense(bytes)) {
        (options::Alphabet::Bytes, Some(plain), _) => vec![plain],
        (options::Alphabet::Classes, _, Some(classes)) => vec![classes],
        (_, plain, classes) => plain.into_iter().chain(classes).collect(),
    };
    all.push((bytes, of_bytes));
    all
}

/// Pricing a format for every state takes a while, and only pays for size or for long chains.
fn may_suit_states(profiled: &Profiled, optimize: Optimize) -> bool {
    let automaton = &profiled.automaton;
    // Under one and a half arcs for a state, most states are links in a chain.
    optimize == Optimize::Size || 2 * automaton.all_arcs().len() < 3 * automaton.state_count()
}

/// What a look-up loses by not knowing where its walk will stop.
fn exit_cycles(profiled: &Profiled) -> f64 {
    profiled
        .automaton
        .states()
        .map(|state| profiled.end_cycles(state) + profiled.miss_cycles(state))
        .sum()
}

impl<'a> Candidate<'a> {
    fn double_array(
        profiled: &'a Profiled,
        alphabet: LabelCodes,
        exit_cycles: f64,
        request: &Request,
    ) -> Self {
        let (unit, slots) = Unit::estimate(&profiled.automaton, &alphabet);
        let step = unit.cycles() + alphabet.cycles();
        let slot_bits = 8 * unit.bytes + super::packed::bits_for(request.ranks);
        let price = Price {
            cycles: exit_cycles + profiled.steps * step,
            code_bytes: DOUBLE_ARRAY_CODE_BYTES,
            table_bytes: slots * slot_bits as usize / 8 + alphabet.table_bytes(),
        }
        .with_loads(SCATTERED_STEPS * profiled.steps);
        Self {
            profiled,
            alphabet,
            formats: None,
            step_cycles: StepCycles::Uniform(step),
            price,
        }
    }

    fn states(
        profiled: &'a Profiled,
        alphabet: LabelCodes,
        exit_cycles: f64,
        request: &Request,
    ) -> Self {
        let arcs = profiled.automaton.all_arcs().len();
        // The formats depend on the width of a link, which depends on them. A list of one arc has a
        // header and a code, so two bytes an arc is a fair first guess.
        let guess = Link::fitting(
            Size {
                fixed: 2 * arcs,
                links: arcs,
            },
            request.ranks,
        );
        let mut formats = Formats::choose(profiled, &alphabet, request.options, guess.bytes());
        let total = formats.total();
        let link = Link::fitting(total, request.ranks);
        let cycles = std::mem::take(&mut formats.cycles);
        let searches = profiled
            .automaton
            .states()
            .map(|state| profiled.reads(state) * cycles[state.index()]);
        let price = Price {
            cycles: exit_cycles + searches.sum::<f64>(),
            code_bytes: STATES_CODE_BYTES,
            table_bytes: total.bytes(link.bytes()) + alphabet.table_bytes(),
        }
        .with_loads(SCATTERED_STEPS * profiled.steps);
        Self {
            profiled,
            alphabet,
            formats: Some((formats, link)),
            step_cycles: StepCycles::ByState(cycles),
            price,
        }
    }

    fn write(self, request: &Request) -> Result<Table, Diagnostic> {
        let Self {
            profiled,
            alphabet,
            formats,
            step_cycles,
            mut price,
        } = self;
        let order = profiled.order(request.options.experiments.order);
        let layout = match formats {
            Some((formats, link)) => {
                Layout::States(States::new(profiled, &alphabet, formats, link, order)?)
            }
            None => Layout::DoubleArray(DoubleArray::new(profiled, &alphabet, &order, request)),
        };
        price.table_bytes = alphabet.table_bytes()
            + match &layout {
                Layout::States(states) => states.bytes.len(),
                Layout::DoubleArray(array) => {
                    array.units.len() + array.ranks.as_ref().map_or(0, |ranks| ranks.bytes.len())
                }
            };
        Ok(Table {
            layout,
            alphabet,
            price,
            step_cycles,
        })
    }
}
