//! What a set or a map is built from.

use std::rc::Rc;

use proc_macro2::TokenStream;

use crate::collections::Strings;
use crate::diagnostic::{Diagnostic, Source, Span};

/// Keys, and for a map their values, in the user's order and with any repeats.
#[derive(Clone, Debug, Default)]
pub struct Entries {
    pub keys: Strings,
    /// A value for each key, as text: see [`ValueType`]. Empty for a set.
    pub values: Strings,
    /// More keys of a set, where there are too many to list.
    pub products: Vec<Product>,
    /// Where each run of entries came from, by the index of its first entry.
    origins: Vec<(usize, Origin)>,
}

/// Each of `firsts` followed by each of `seconds`. Both are UTF-8, and neither list is empty.
#[derive(Clone, Debug)]
pub struct Product {
    pub firsts: Strings,
    pub seconds: Strings,
}

/// The help for whatever needs a list of keys, and gets [`Product`]s.
pub const ONLY_A_SET: &str = "so many keys fit only a `Set`, without `ignore_case` or `unique`";

/// What the values of a map are.
#[derive(Clone, Debug)]
pub enum ValueType {
    /// Each value is UTF-8 text.
    Text,
    /// Each value is in plain decimal and fits the type.
    Integer(IntegerType),
    /// Each value is the source text of the constant expression at its index in `expressions`.
    Expression {
        ty: TokenStream,
        expressions: Vec<TokenStream>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IntegerType {
    /// As Rust spells it.
    pub name: &'static str,
    pub signed: bool,
    /// 64 for `usize` and `isize`, whatever the target.
    pub bits: u32,
}

/// The places of consecutive entries.
#[derive(Clone, Debug)]
pub enum Origin {
    /// Rows of a file, by the offset at which each starts.
    Rows {
        source: Rc<Source>,
        starts: Vec<usize>,
    },
    /// The items of an iterator.
    Items,
    /// The words of one expression.
    Whole(Span),
}

impl Entries {
    /// `values` is empty, or as long as `keys`.
    pub fn new(keys: Strings, values: Strings, origin: Origin) -> Self {
        Self {
            keys,
            values,
            products: Vec::new(),
            origins: vec![(0, origin)],
        }
    }

    pub fn refuse_products(&self) -> Result<(), Diagnostic> {
        if self.products.is_empty() {
            return Ok(());
        }
        Err(Diagnostic::past_limit("its keys are too many to list").help(ONLY_A_SET))
    }

    pub fn append(&mut self, mut other: Self) {
        other.products.append(&mut self.products);
        let offset = self.keys.len();
        if offset == 0 {
            *self = other;
            return;
        }
        self.products = other.products;
        other.keys.iter().for_each(|key| self.keys.push(key));
        other
            .values
            .iter()
            .for_each(|value| self.values.push(value));
        self.origins.extend(
            other
                .origins
                .into_iter()
                .map(|(first, origin)| (offset + first, origin)),
        );
    }

    /// Where the user wrote the entry at `index`.
    pub fn span(&self, index: usize) -> Span {
        let run = self.origins.partition_point(|(first, _)| *first <= index) - 1;
        let (first, origin) = &self.origins[run];
        let index = index - first;
        match origin {
            Origin::Rows { source, starts } => {
                let row = &source.bytes[starts[index]..];
                let len = memchr::memchr2(b'\n', b'\r', row).unwrap_or(row.len());
                source.span(starts[index]..starts[index] + len)
            }
            Origin::Items => Span::described(format!("item {} of the list", index + 1)),
            Origin::Whole(span) => span.clone(),
        }
    }
}
