//! Compiled sets and maps, as their users call them.

mod every_query;
mod lists;
mod pitfalls;
mod resources;
mod subjects;
mod values;
