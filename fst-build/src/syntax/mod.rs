//! Stage one: from text to entries and relations.

pub mod att;
pub mod entries;
pub mod grammar;
pub mod head;
pub mod inr;
pub mod list;
#[cfg(test)]
pub mod testing;
pub mod text;
pub mod values;
