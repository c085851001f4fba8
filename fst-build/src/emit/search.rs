//! Search trees as Rust.
