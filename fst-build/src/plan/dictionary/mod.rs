//! Layouts of sets and maps.
