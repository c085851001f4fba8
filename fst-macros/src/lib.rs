//! The `transducer!` macro.
