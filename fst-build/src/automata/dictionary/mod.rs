//! The minimal automaton of a list of keys.
