//! The grammar language.
