//! What the compiler tells the runtime about a scanner.

use super::automata::{Automata, Left};
use super::keys::Keys;
use super::keywords::Keywords;
use super::outputs::Outputs;
use super::run::Run;
use super::starts::Starts;
use super::trails::Room;

pub trait Scanner {
    /// Has `Tables::trails` places.
    type Room: Room;

    fn tables(&self) -> &Tables<'_>;

    /// The rules that are tables or word lists, which the automaton leaves out.
    #[inline]
    fn dictionaries(&self) -> &[Keys<'_>] {
        &[]
    }

    /// Runs the states that are code. Returns the first that is not, or `DEAD`.
    #[inline]
    fn code(&self, state: u32, _run: &mut Run<'_>) -> u32 {
        state
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Tables<'a> {
    pub automata: Automata<'a>,
    /// The rules' first state, if there are no left contexts.
    pub start: u32,
    pub left: Option<Left<'a>>,
    pub keywords: Option<Keywords<'a>>,
    pub starts: Starts<'a>,
    pub outputs: Outputs<'a>,
    /// How many trails it takes to stay linear. It is 0 if every look ahead is bounded.
    pub trails: usize,
    /// Whether a match can end inside a character.
    pub splits_characters: bool,
}

impl Tables<'_> {
    /// The tag of the rule that wins from `start` to `end`, where the automaton says `tag`. It is
    /// `None` if the keywords have to be compared one by one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn winner(&self, tag: u32, text: &[u8], start: usize, end: usize) -> Option<u32> {
        match &self.keywords {
            Some(keywords) if keywords.is_host(tag) => keywords.find(tag, text, start, end),
            _ => Some(tag),
        }
    }
}

/// A scanner whose tables were made at run time.
#[cfg(feature = "alloc")]
#[derive(Debug)]
pub struct Loaded<'a> {
    pub tables: Tables<'a>,
    pub dictionaries: alloc::vec::Vec<Keys<'a>>,
}

#[cfg(feature = "alloc")]
impl Scanner for &Loaded<'_> {
    type Room = alloc::vec::Vec<super::Trail>;

    #[inline]
    fn tables(&self) -> &Tables<'_> {
        &self.tables
    }

    #[inline]
    fn dictionaries(&self) -> &[Keys<'_>] {
        &self.dictionaries
    }
}
