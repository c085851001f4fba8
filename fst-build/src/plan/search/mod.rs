//! The best search for one state.
