//! Transducers as Rust.
