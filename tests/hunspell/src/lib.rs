//! Hunspell dictionaries, compiled and beside Hunspell itself.

#![cfg(test)]

mod compiled;
mod debian;
mod peer;
mod random;
