//! Machines as AT&T text.
