//! The AT&T text format.
