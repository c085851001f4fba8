//! Compiled transducers against plain references, under every strategy.

#![cfg(test)]

mod actions;
mod agreement;
mod calls;
mod glossary;
mod large_table;
mod references;
mod resources;
mod samples;
mod statics;
mod tokens;
