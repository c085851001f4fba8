//! Sets and maps.

#[doc(hidden)]
pub mod __support {}

/// A set of keys.
pub struct Set<M>(core::marker::PhantomData<M>);
/// A map from keys to values.
pub struct Map<M>(core::marker::PhantomData<M>);
