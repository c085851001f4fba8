//! From entries and relations to minimal deterministic machines.
//!
//! The `algebra` works on [`Nft`]. What `decide` asks and `forms` builds works on `Realtime`, in
//! which every edge reads a symbol, and which lies on the flat `Graph` that shared algorithms take.

#![forbid(unsafe_code)]

mod algebra;
mod budget;
pub mod case;
mod decide;
pub mod dictionary;
mod forms;
mod graph;
pub mod machine;
pub mod passes;
pub mod relation;
mod replace;
pub mod scanner;
#[cfg(test)]
mod tests;
pub mod tree;

pub use algebra::patterns::{Asserted, FIRST_ASSERTION};
pub use budget::{Budget, LimitExceeded};
pub use decide::{ambiguity::Ambiguity, lookahead::Subsequential};
pub use forms::cascade::{RealizeError, realize, realize_in_one_pass};
pub use forms::splitter::{Mark, Splitter};
pub use graph::flat;
pub use graph::nft::{Arc, Nft, Output};
pub use replace::{Context, Rule, TEXT_END, TEXT_START, replace};

/// An index into a machine's states. The start state is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub u32);

impl StateId {
    pub const START: Self = Self(0);

    #[inline(always)]
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What an arc reads or writes. Below 256 it is a byte.
pub type Symbol = u32;

/// The symbols from `first` to `last`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolRange {
    pub first: Symbol,
    pub last: Symbol,
}

impl SymbolRange {
    #[inline(always)]
    pub fn single(symbol: Symbol) -> Self {
        Self {
            first: symbol,
            last: symbol,
        }
    }
}

/// An index into the actions that a transducer declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ActionId(pub u32);
