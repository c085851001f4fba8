//! Hints to the optimiser.

/// Marks the branch that calls it as unlikely, as `core::hint::cold_path` does from Rust 1.95 on.
/// No call is left in optimised code.
#[cold]
#[inline]
pub fn cold_path() {}
