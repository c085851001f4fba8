//! The order of states.
