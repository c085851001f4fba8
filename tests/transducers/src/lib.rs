//! Compiled transducers against plain references, under every strategy.

#![cfg(test)]

mod actions;
mod agreement;
mod calls;
mod references;
mod resources;
mod samples;
mod statics;
