//! Layouts of transducers.
