//! From a function to a machine that runs: one pass, a bimachine, a splitter or a pipeline.

pub mod bimachine;
pub mod cascade;
pub mod choice;
pub mod determinize;
pub mod minimize;
pub mod push;
pub mod splitter;
pub mod stage;
