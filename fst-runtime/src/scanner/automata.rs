//! The automata of a scanner, for its rules and for their contexts, in one table.

use layout::*;

/// The table is made of 32-bit words, and a state is the index of its record.
///
/// | record | words |
/// | --- | --- |
/// | a row | the state's outcome; a target for each column |
/// | a list | the state's outcome; the number of arcs; for each, in order, its symbols and its target |
///
/// An arc's symbols are the first in the low half of a word and the last in the high half.
///
/// | automaton | outcome |
/// | --- | --- |
/// | the rules | 0 for no match, a rule's tag, or one more than twice the index of some choices |
/// | a right context | 1 if it holds where the input ends here |
/// | the left contexts | the index of an entry |
///
/// Choices are pairs of a right context and a tag, up to one whose context is `HOLDS`. An entry is
/// the rules' first state, and then 1 or 0 for each dictionary, as its left context holds or not.
/// Where the left contexts have layers, the first state of each layer follows, up to a 0.
pub mod layout {
    /// The target that ends a match, and that fails a right context.
    pub const DEAD: u32 = 0;
    /// The target at which a right context holds.
    pub const HOLDS: u32 = 1;
    /// The symbols below this are bytes, and each from here on is a class of characters.
    pub const FIRST_CLASS: u32 = 256;
    /// A node of an alphabet has a child for each value of a byte's low six bits.
    pub const FAN_OUT: usize = 64;
}

#[derive(Clone, Copy, Debug)]
pub struct Automata<'a> {
    pub words: &'a [u8],
    /// The column of each symbol, as a `u16` that counts from the start of a row.
    pub columns: &'a [u8],
    /// The states below this are rows, and the others are lists.
    pub first_list: u32,
    pub alphabet: Option<CharClasses<'a>>,
}

/// The classes of the characters beyond ASCII, as a tree with a level for each byte.
///
/// The automata read such a character as one symbol, so a Unicode class is stored only here. What
/// is in no class they read byte by byte: the characters of literals, and invalid UTF-8.
#[derive(Clone, Copy, Debug)]
pub struct CharClasses<'a> {
    /// Children as `u16`s. Node 0 leads nowhere, and node 1 is the root.
    pub nodes: &'a [u8],
    /// For a character's last byte, one more than its class, or 0. Leaf 0 is all zeros.
    pub leaves: &'a [u8],
}

/// The automaton that follows the text, and tells which rules may start.
#[derive(Clone, Copy, Debug)]
pub struct Left<'a> {
    pub start: u32,
    /// For each byte as a `u32`: the state that it leads to from everywhere, or 0.
    pub resets: &'a [u8],
    /// Whether the rules with each left context are a *layer*, which is run by itself. Thousands of
    /// contexts would otherwise need an automaton for each combination of them that can hold.
    pub has_layers: bool,
}

/// A state, and the place in the text at which it was reached.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place {
    pub at: usize,
    pub state: u32,
}

/// The word at `index`. Past the end of the table it is 0, which is a valid end to any walk.
#[cfg_attr(not(debug_assertions), inline(always))]
#[cfg_attr(debug_assertions, inline)]
pub(super) fn word(table: &[u8], index: usize) -> u32 {
    match table.as_chunks().0.get(index) {
        Some(bytes) => u32::from_le_bytes(*bytes),
        None => 0,
    }
}

#[inline]
fn half_word(table: &[u8], index: usize) -> usize {
    match table.as_chunks().0.get(index) {
        Some(bytes) => u16::from_le_bytes(*bytes).into(),
        None => 0,
    }
}

/// The target of the arc that reads `symbol` in a list, or `DEAD`.
#[inline]
pub(super) fn find_arc(table: &[u8], state: u32, symbol: u32) -> u32 {
    let (mut low, mut high) = (0, word(table, state as usize + 1) as usize);
    while low < high {
        let middle = (low + high) / 2;
        let arc = state as usize + 2 + middle * 2;
        let symbols = word(table, arc);
        if symbol < symbols & 0xFFFF {
            high = middle;
        } else if symbol > symbols >> 16 {
            low = middle + 1;
        } else {
            return word(table, arc + 1);
        }
    }
    DEAD
}

impl CharClasses<'_> {
    /// The symbol and the length of the character that `text` starts with, if it is in a class.
    #[inline]
    fn class(&self, lead: u8, text: &[u8]) -> Option<(u32, usize)> {
        let len = 2 + usize::from(lead >= 0xE0) + usize::from(lead >= 0xF0);
        let (last, middle) = text.get(1..len)?.split_last()?;
        // Below `FAN_OUT` exactly for a continuation byte.
        let bits = |byte: u8| usize::from(byte ^ 0x80);
        let mut node = half_word(self.nodes, FAN_OUT + usize::from(lead & 0x3F));
        let mut all = bits(*last);
        for &byte in middle {
            all |= bits(byte);
            node = half_word(self.nodes, node * FAN_OUT + bits(byte));
        }
        let class = *self.leaves.get(node * FAN_OUT + bits(*last))?;
        (all < FAN_OUT && class != 0).then(|| (FIRST_CLASS + u32::from(class) - 1, len))
    }
}

impl Automata<'_> {
    #[inline]
    pub(super) fn outcome(&self, state: u32) -> u32 {
        word(self.words, state as usize)
    }

    /// Whether nothing can follow in `state`. Such a state is never a row.
    #[inline]
    pub(super) fn is_last(&self, state: u32) -> bool {
        state >= self.first_list && word(self.words, state as usize + 1) == 0
    }

    /// Reads one symbol, unless the text ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub fn step(&self, text: &[u8], Place { at, state }: Place) -> Option<Place> {
        let &byte = text.get(at)?;
        let (symbol, at) = self.symbol(byte, text, at);
        let state = self.target(state, symbol);
        Some(Place { at, state })
    }

    /// The symbol that starts with the `byte` at `at`, and where it ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn symbol(&self, byte: u8, text: &[u8], at: usize) -> (u32, usize) {
        let class = match &self.alphabet {
            Some(alphabet) if byte >= 0xC0 => alphabet.class(byte, &text[at..]),
            _ => None,
        };
        let (symbol, len) = class.unwrap_or((byte.into(), 1));
        (symbol, at + len)
    }

    /// The symbol that `text` ends with, and where it starts.
    #[inline]
    pub(super) fn last_symbol(&self, text: &[u8]) -> (u32, usize) {
        let last = text.len() - 1;
        let lead = (last.saturating_sub(3)..last).rfind(|&at| text[at] >= 0xC0);
        match lead.map(|at| (self.symbol(text[at], text, at), at)) {
            Some(((class, end), at)) if end == text.len() => (class, at),
            _ => (text[last].into(), last),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn target(&self, state: u32, symbol: u32) -> u32 {
        if state < self.first_list {
            let column = half_word(self.columns, symbol as usize);
            word(self.words, state as usize + column)
        } else {
            find_arc(self.words, state, symbol)
        }
    }

    /// The tag of the rule that wins in a state with this outcome, or 0. It is `None` if `holds`
    /// cannot tell about a right context.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn choose(
        &self,
        outcome: u32,
        mut holds: impl FnMut(u32) -> Option<bool>,
    ) -> Option<u32> {
        if outcome & 1 == 0 {
            return Some(outcome);
        }
        let mut choice = outcome as usize / 2;
        loop {
            let context = word(self.words, choice);
            if context <= HOLDS || holds(context)? {
                return Some(word(self.words, choice + 1));
            }
            choice += 2;
        }
    }

    /// The state of the left contexts at `at`. `known` is their state at some earlier place, and
    /// moves on if it is used, so that no byte is read twice.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn left_state(&self, left: &Left, text: &[u8], at: usize, known: &mut Place) -> u32 {
        if let Some(&byte) = text.get(at.wrapping_sub(1))
            && let state @ 1.. = word(left.resets, byte.into())
        {
            return state;
        }
        *known = self.follow_left(left, &text[..at], *known);
        known.state
    }

    #[inline]
    fn follow_left(&self, left: &Left, text: &[u8], mut place: Place) -> Place {
        if place.state == DEAD {
            place.state = left.start;
        }
        for at in (place.at..text.len()).rev() {
            if let state @ 1.. = word(left.resets, text[at].into()) {
                place = Place { at: at + 1, state };
                break;
            }
        }
        while let Some(next) = self.step(text, place) {
            place = next;
        }
        place
    }
}
