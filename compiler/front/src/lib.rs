//! The front end: `syntax` turns text into trees, `lower` turns those into entries and relations,
//! and `lint` warns of slips in them.

#![forbid(unsafe_code)]

pub mod lint;
pub mod lower;
pub mod syntax;
#[cfg(test)]
mod testing;
