//! Runs the examples of the manual's page on relations.

#[cfg(doctest)]
#[doc = include_str!("../../../docs/relations.md")]
pub struct Manual;
