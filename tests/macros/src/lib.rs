//! The Rust that passes through a grammar means what it would mean in a plain static.

#![cfg(test)]

mod fragments;
mod included;
mod values;
