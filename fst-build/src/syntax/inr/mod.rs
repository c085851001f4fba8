//! The INR language.
