//! The grammar language against a naive interpreter, and the examples of the manual.

mod expected;
pub mod model;

pub use expected::{Expected, in_chunks, with_actions};

#[cfg(doctest)]
#[doc = include_str!("../../../docs/cookbook.md")]
struct Cookbook;

#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/tutorial.md")]
struct Tutorial;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/switching.md")]
struct Switching;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/dictionaries.md")]
struct Dictionaries;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/transducers.md")]
struct Transducers;
