//! The word list of Debian's `wamerican` 2020.12.07-2, unchanged.
//!
//! It comes from Kevin Atkinson's SCOWL. `COPYRIGHT` has the terms, and must go with every copy.

#![no_std]

/// 104,334 words of American English, with names, plurals and possessives.
pub const WORDS: Words = Words(include_str!("../words.txt"));

/// A list to iterate over. It is one string, which costs rustc far less than an array of them.
#[derive(Clone, Copy)]
pub struct Words(&'static str);

impl IntoIterator for Words {
    type Item = &'static str;
    type IntoIter = core::str::Lines<'static>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.lines()
    }
}
