//! Sets and maps.

pub(crate) mod case;
mod case_table;
mod utf8;

#[doc(hidden)]
pub mod __support {
    pub use super::case::{Folded, fold, fold_first};
}

/// A set of keys.
pub struct Set<M>(core::marker::PhantomData<M>);
/// A map from keys to values.
pub struct Map<M>(core::marker::PhantomData<M>);
