//! The settings of one static.

mod experiments;
mod table;

pub use experiments::*;
pub use table::{Column, Delimiter, TableOptions};

use crate::diagnostic::{Diagnostic, Lint, Warnings};
use crate::files::FileName;
use crate::text::Encoding;

// `fst-build` has a public twin of each of these five, which documents the variants.

/// Whether states become Rust code or tables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    #[default]
    Auto,
    Code,
    Table,
}

/// How time weighs against space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Optimize {
    Speed,
    #[default]
    Balanced,
    Size,
}

/// How a dictionary state with many outgoing characters finds the next one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum StateFormat {
    #[default]
    Auto,
    List,
    Binary,
    Hash,
    Direct,
}

/// The program that wrote an AT&T file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Foma,
    Hfst,
    OpenFst,
    Lttoolbox,
}

/// What the labels of an OpenFst machine in AT&T form stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Labels {
    Names,
    Numbers,
    Bytes,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub profile: Option<FileName>,
    pub strategy: Strategy,
    pub optimize: Optimize,
    pub ignore_case: bool,
    /// `ignore_case` folds only `A` to `Z`.
    pub ascii_case: bool,
    /// The `K` of `Map<K, V>`, unless the keys are text.
    pub key_type: Option<crate::key_type::KeyType>,
    /// A repeated key is an error.
    pub unique: bool,
    /// Read the output side, and write the input side.
    pub invert: bool,
    /// A capital also matches its small letter, and the output gets the capitals back.
    pub match_capitals: bool,
    /// It is an error if the static needs the allocator.
    pub no_alloc: bool,
    /// `fstc --all`: the static is a relation, whatever it is declared as.
    pub all_outputs: bool,
    pub state_format: StateFormat,
    /// The option `crate`.
    pub runtime_path: Option<proc_macro2::TokenStream>,
    /// The encoding of files without a byte-order mark; UTF-8 if absent.
    pub encoding: Option<Encoding>,
    pub limits: Limits,
    pub table: TableOptions,
    pub inr: InrOptions,
    pub att: AttOptions,
    /// Actions that call a macro, such as `line!`, differ from place to place though their text is the same.
    pub actions_by_place: bool,
    pub experiments: Experiments,
    /// The warnings that the option `allow` silences.
    pub allowed: Vec<Lint>,
    pub warnings: Warnings,
}

impl Options {
    /// Tells the user of a likely slip, unless they have allowed its kind.
    pub fn warn(&self, lint: Lint, diagnostic: Diagnostic) {
        if !self.allowed.contains(&lint) {
            self.warnings.add(lint, diagnostic);
        }
    }

    /// Whether an option is set that changes what the static accepts or writes.
    pub fn changes_meaning(&self) -> bool {
        let Self {
            table, inr, att, ..
        } = self;
        self.ignore_case
            || self.invert
            || self.match_capitals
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
