//! `fstc` as a user runs it.

mod compile;
mod dictionaries;
mod explain;
mod folder;
mod large_rules;
mod limits;
mod lists;
mod load_on_rustc;
mod profile;
mod readme;
mod relations;
mod run;
mod snapshots;
mod stages;
mod warnings;
