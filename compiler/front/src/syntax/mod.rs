//! From text to trees. Nothing here knows of automata.

pub mod att;
pub mod grammar;
pub mod head;
pub mod inr;
pub mod list;
pub mod options;
pub mod rust;
pub mod values;
