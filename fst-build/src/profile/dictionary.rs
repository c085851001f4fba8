//! Traffic through a dictionary.
