//! Paged dictionaries, from the builders to the reader.

#![cfg(test)]

mod cache;
mod damage;
mod files;
mod queries;
mod support;
