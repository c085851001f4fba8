//! Stage four: the order of the states, and a format and a search for each.

pub mod cost;
pub mod dictionary;
pub mod order;
pub mod paged;
pub mod search;
pub mod transducer;
