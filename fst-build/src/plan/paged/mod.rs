//! Placing states in blocks.
