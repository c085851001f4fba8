//! Dictionaries read from a file, a block at a time.
