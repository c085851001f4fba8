//! What the formats of a dictionary cost.
