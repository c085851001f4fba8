//! Transducers.

#[doc(hidden)]
pub mod __support {}

/// A function from text to text.
pub struct Transducer<M>(core::marker::PhantomData<M>);
/// The input is outside the transducer's domain.
pub struct Rejected;
