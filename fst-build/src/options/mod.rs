//! The settings of one static.

mod by_name;

pub use by_name::{OPTIONS, Setting, Takes};

use crate::files::FileName;
use crate::syntax::text::Encoding;

/// Whether states become Rust code or tables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Chooses for each state.
    #[default]
    Auto,
    /// Emits every state as Rust, and refuses a machine too large for that.
    Code,
    /// Emits every state as a table.
    Table,
}

/// How time weighs against space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Optimize {
    /// The fastest machine, even if it is several times larger.
    Speed,
    /// Spends space where the traffic is.
    #[default]
    Balanced,
    /// The smallest machine.
    Size,
}

/// How a dictionary state with many outgoing characters finds the next one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum StateFormat {
    /// Whichever the cost model prices lowest.
    #[default]
    Auto,
    /// Linear search, most frequent first.
    List,
    /// Binary search.
    Binary,
    /// A perfect hash.
    Hash,
    /// A table indexed by the input.
    Direct,
}

/// The program that wrote an AT&T file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// foma's `write att`.
    Foma,
    /// `hfst-fst2txt`.
    Hfst,
    /// OpenFst's `fstprint`.
    OpenFst,
    /// lttoolbox's `lt-print`.
    Lttoolbox,
}

/// What the labels of an OpenFst machine in AT&T form stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Labels {
    /// A label is the symbol's text.
    Names,
    /// A label is the symbol's number in the symbol table or, without one, a code point.
    Numbers,
    /// A label is the value of a byte.
    Bytes,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub profile: Option<FileName>,
    pub strategy: Strategy,
    pub optimize: Optimize,
    pub ignore_case: bool,
    pub state_format: StateFormat,
    /// The option `crate`.
    pub runtime_path: Option<proc_macro2::TokenStream>,
    /// The encoding of files without a byte-order mark; UTF-8 if absent.
    pub encoding: Option<Encoding>,
    pub limits: Limits,
    pub table: TableOptions,
    pub inr: InrOptions,
    pub att: AttOptions,
    pub experiments: Experiments,
}

impl Options {
    /// Whether an option is set that changes what the static accepts or writes.
    pub fn changes_meaning(&self) -> bool {
        let Self {
            table, inr, att, ..
        } = self;
        self.ignore_case
            || self.encoding.is_some()
            || *table != TableOptions::default()
            || *inr != InrOptions::default()
            || att.dialect.is_some()
            || att.labels.is_some()
            || att.acceptor.is_some()
            || att.input_symbols.is_some()
            || att.output_symbols.is_some()
            || !att.alphabet.is_empty()
    }
}

/// The options `max_states` and `max_work`; absent means the default.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    pub max_states: Option<usize>,
    pub max_work: Option<u64>,
}

/// How to read TSV and CSV files.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TableOptions {
    pub key_column: Option<Column>,
    /// Several are joined by tabs.
    pub value_columns: Vec<Column>,
    /// The first row names the columns. Choosing a column by name implies it.
    pub header: bool,
    pub delimiter: Option<u8>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Column {
    /// Counted from 1.
    Number(usize),
    Name(String),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct InrOptions {
    /// The variable that holds the machine; the last one assigned if absent.
    pub variable: Option<String>,
    /// The tokens that are actions. Each one's position here is its `ActionId`.
    pub actions: Vec<String>,
}

#[derive(Clone, Debug, Default)]
pub struct AttOptions {
    pub dialect: Option<Dialect>,
    pub labels: Option<Labels>,
    pub input_symbols: Option<FileName>,
    pub output_symbols: Option<FileName>,
    /// Whether the file has no output column, as after `fstprint --acceptor`.
    pub acceptor: Option<bool>,
    /// Symbols of the machine's alphabet that no arc names.
    pub alphabet: Vec<String>,
}

/// Switches that turn one optimisation off or force one path, for tests and benchmarks.
#[derive(Clone, Copy, Debug, Default)]
pub struct Experiments {
    pub order: StateOrder,
    pub search: SearchMethod,
    pub passes: Passes,
    pub placement: Placement,
    pub layout: Layout,
    pub alphabet: Alphabet,
}

/// How a dictionary is stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layout {
    #[default]
    Cheapest,
    Hash,
    NarrowHash,
    DoubleArray,
    States,
}

/// What one step through a dictionary reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Alphabet {
    #[default]
    Cheapest,
    Bytes,
    Classes,
    Characters,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum StateOrder {
    #[default]
    Traffic,
    Alphabetical,
    Shuffled,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SearchMethod {
    #[default]
    Optimal,
    /// One `match` a state, left to LLVM.
    PlainMatch,
    /// Linear search in byte order, in every state.
    Linear,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Passes {
    #[default]
    Fewest,
    /// A bimachine, even where one pass would do.
    Bimachine,
    /// Every operand of the outermost `>>` that is a function stays a stage of its own.
    Pipeline,
    /// A `replace` goes straight from its rules to a bimachine, if it can.
    FromRules,
}

/// How states are assigned to the blocks of a paged dictionary.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Placement {
    #[default]
    HotPaths,
    DepthFirstByTraffic,
    Alphabetical,
}
