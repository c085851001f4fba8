//! Whatever compiles in parts compiles whole, and gives what the parts give one after another.

#![cfg(test)]

mod cases;
mod combination;
mod random;
mod reference;
mod resources;
mod support;
