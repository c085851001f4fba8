//! Decoding files as people save them.
