//! The front end: `syntax` turns text into trees, and `lower` turns those into entries and relations.

#![forbid(unsafe_code)]

pub mod lower;
pub mod syntax;
#[cfg(test)]
mod testing;
