//! `fstc` as a user runs it.

mod compile;
mod explain;
mod folder;
mod limits;
mod profile;
mod run;
