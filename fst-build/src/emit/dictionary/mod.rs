//! Sets and maps as Rust.
