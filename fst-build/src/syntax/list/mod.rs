//! Word lists, TSV and CSV.
