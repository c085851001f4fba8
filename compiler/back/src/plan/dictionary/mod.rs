//! Layouts of sets and maps.
//!
//! A plan has three parts, and a program links only those that its queries use: the way that exact
//! look-ups go, a table that prefix queries walk, and a graph that ordered queries walk.

pub mod buckets;
pub mod code;
pub mod double_array;
pub mod formats;
pub mod hash;
pub mod label_codes;
pub mod ordered;
pub mod packed;
pub mod profiled;
pub mod states;
pub mod table;
#[cfg(test)]
mod tests;

use fst_automata::dictionary::{Dictionary, Values};
use fst_base::collections::Strings;
use fst_base::diagnostic::Diagnostic;
use fst_base::key_type::KeyType;
use fst_base::options::{Alphabet, Layout, Optimize, Options, SearchMethod, StateFormat, Strategy};
use fst_runtime::__private::dictionary::{Case, hash::WORD};

use self::code::Code;
use self::hash::KeyHash;
use self::profiled::Profiled;
use self::table::Table;
use super::cost::dictionary::cache_cycles;
use super::cost::layout_cost;
use crate::profile::dictionary::Traffic;

#[derive(Clone, Debug)]
pub struct Plan {
    pub exact: Exact,
    pub table: Table,
    pub keys: Strings,
    pub spellings: Option<Strings>,
    pub values: Option<Values>,
    pub case: Case,
    pub key_type: Option<KeyType>,
    pub is_utf8: bool,
    /// The automaton of the code and the graph.
    pub bytes: Profiled,
    /// The automaton of the table, if that reads characters.
    pub characters: Option<Profiled>,
    /// Of exact look-ups.
    pub price: Price,
}

/// The way that exact look-ups go.
#[derive(Clone, Debug)]
pub enum Exact {
    Hash(KeyHash),
    /// Functions, which may leave the rest of a key to the table.
    Code(Code),
    Table,
}

/// What the cost model expects of a layout.
#[derive(Clone, Copy, Debug)]
pub struct Price {
    /// For each look-up.
    pub cycles: f64,
    pub code_bytes: f64,
    pub table_bytes: usize,
}

impl Price {
    /// Adds the time of so many loads from anywhere in the tables.
    fn with_loads(mut self, loads: f64) -> Self {
        self.cycles += cache_cycles(loads, self.table_bytes);
        self
    }

    fn cost(&self, optimize: Optimize) -> f64 {
        layout_cost(
            optimize,
            self.cycles,
            self.code_bytes + self.table_bytes as f64,
        )
    }
}

pub struct Request<'a> {
    options: &'a Options,
    /// How many ranks a look-up has to tell apart: none in a set.
    ranks: usize,
}

pub fn plan(
    dictionary: Dictionary,
    traffic: &Traffic,
    options: &Options,
) -> Result<Plan, Diagnostic> {
    let is_utf8 = dictionary.key_type.is_none() && dictionary.is_utf8();
    let Dictionary {
        keys,
        spellings,
        case,
        key_type,
        automaton,
        values,
    } = dictionary;
    let request = Request {
        options,
        ranks: if values.is_some() {
            keys.len().max(1)
        } else {
            0
        },
    };
    let bytes = Profiled::new(automaton, traffic.clone(), false);
    // Before the table, so that a dictionary past the limit is refused at once.
    let forced_code = (options.strategy == Strategy::Code)
        .then(|| Code::whole(&bytes, &request))
        .transpose()?;
    let characters =
        (is_utf8 && may_suit_characters(&keys, options)).then(|| bytes.in_characters());
    let table = Table::best(&bytes, characters.as_ref(), &request)?;
    let (price, exact) = match forced_code {
        Some(code) => (code.price, Exact::Code(code)),
        None => best_exact(&keys, &bytes, &table, &request),
    };
    let characters = characters.filter(|_| table.alphabet.reads_characters());
    Ok(Plan {
        exact,
        table,
        keys,
        spellings,
        values,
        case,
        key_type,
        is_utf8,
        bytes,
        characters,
        price,
    })
}

/// Reading characters can only pay where many take several bytes.
fn may_suit_characters(keys: &Strings, options: &Options) -> bool {
    let text = keys.concatenated();
    match options.experiments.alphabet {
        Alphabet::Cheapest => {
            // More than a quarter of some 4,000 bytes, taken evenly.
            let sample = text.iter().step_by(text.len() / 4096 + 1);
            4 * sample.clone().filter(|byte| !byte.is_ascii()).count() > sample.count()
        }
        forced => forced == Alphabet::Characters,
    }
}

fn best_exact(
    keys: &Strings,
    bytes: &Profiled,
    table: &Table,
    request: &Request,
) -> (Price, Exact) {
    let options = request.options;
    let experiments = options.experiments;
    let is_table_forced = matches!(experiments.layout, Layout::DoubleArray | Layout::States)
        || options.state_format != StateFormat::Auto
        || experiments.search == SearchMethod::Linear;
    let mut best = (table.price, Exact::Table);
    if is_table_forced {
        return best;
    }
    let beats =
        |price: &Price, best: &Price| price.cost(options.optimize) < best.cost(options.optimize);
    if options.strategy == Strategy::Auto {
        let first_states = match table.alphabet.reads_characters() {
            // Code reads bytes, so it cannot hand over to such a table.
            true => None,
            false => Code::before(table, bytes, request),
        };
        for code in [first_states, Code::whole_if_small(bytes, request)] {
            match code {
                Some(code) if beats(&code.price, &best.0) => best = (code.price, Exact::Code(code)),
                _ => {}
            }
        }
    }
    if keys.len() < bytes.automaton.key_count(fst_automata::StateId::START) as usize {
        // A hash needs every key, and these are a sample.
        return best;
    }
    let list_bits = packed::bits_for(request.ranks);
    let hash = KeyHash::price(keys, list_bits, bytes.share_longer_than(WORD));
    if experiments.layout == Layout::Hash || beats(&hash, &best.0) {
        best = (hash, Exact::Hash(KeyHash::new(keys, options.optimize)));
    }
    best
}

impl Plan {
    /// It may be more than `keys` holds: see [`Dictionary::keys`].
    pub fn key_count(&self) -> usize {
        self.bytes.automaton.key_count(fst_automata::StateId::START) as usize
    }

    /// Looks `key` up in the table, and gives its values as text. A key of a set has none.
    pub fn look_up(&self, key: &[u8]) -> Option<impl Iterator<Item = &[u8]> + use<'_>> {
        let rank = match self.key_type {
            Some(ty) => self.table.find(&ty.encode(key).ok()?, self.case)?,
            None => self.table.find(key, self.case)?,
        } as usize;
        Some(
            self.values
                .iter()
                .flat_map(move |values| values.texts(rank)),
        )
    }

    /// The layout, in words.
    pub fn form(&self) -> String {
        let layout = match self.table.layout {
            table::Layout::DoubleArray(_) => "double array",
            table::Layout::States(_) => "table of states",
        };
        let unit = if self.characters.is_some() {
            "characters"
        } else {
            "bytes"
        };
        match &self.exact {
            Exact::Hash(_) => format!("perfect hash, and a {layout} over {unit} for prefixes"),
            Exact::Code(_) if self.price.table_bytes == 0 => "code".into(),
            Exact::Code(_) => format!("code, then a {layout} over {unit}"),
            Exact::Table => format!("{layout} over {unit}"),
        }
    }

    /// Whether exact look-ups fold ASCII. The runtime sees to the rest of Unicode.
    pub fn folds_ascii(&self) -> bool {
        self.case != Case::Exact
    }

    /// The automaton that the table holds.
    pub fn in_table(&self) -> &Profiled {
        self.characters.as_ref().unwrap_or(&self.bytes)
    }
}
