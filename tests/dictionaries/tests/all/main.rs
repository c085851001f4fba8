//! Compiled sets and maps, as their users call them.

mod conditions;
mod every_query;
mod everyday;
mod lists;
mod phf_output;
mod pitfalls;
mod refusals;
mod resources;
mod scalar_keys;
mod subjects;
mod values;
