//! Cutting the input into the machine's symbols.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use super::tables::{
    Tables,
    layout::{END, guard_bit, is_sign},
    word,
};

/// The combining marks that foma joins to the symbol before them.
pub const MARKS: [RangeInclusive<char>; 5] = [
    '\u{300}'..='\u{36F}',
    '\u{1AB0}'..='\u{1ABE}',
    '\u{1DC0}'..='\u{1DFF}',
    '\u{20D0}'..='\u{20F0}',
    '\u{FE20}'..='\u{FE2D}',
];

/// Finds the longest symbol that a text starts with.
#[derive(Clone, Copy, Debug)]
pub struct Cutter<'t> {
    /// Nodes of `u32`s: the symbol that ends here or 0, the lowest next byte, a count, and so many
    /// entries. An entry is 0, a symbol that nothing continues, or `BRANCH` plus a node's offset.
    /// The root is first, and has an entry for every byte.
    pub trie: &'t [u8],
    /// The symbol of a character that has none of its own, or 0 if the machine reads no such one.
    pub other_character: u32,
    /// The symbol of any other byte.
    pub other_byte: u32,
    /// Whether a symbol and the [`MARKS`] behind it are one unknown symbol.
    pub joins_marks: bool,
}

impl Cutter<'_> {
    /// Marks an entry of the trie that leads to a node.
    pub const BRANCH: u32 = 1 << 31;

    /// The first symbol of `text`, which is not empty, and its length.
    #[inline(always)]
    pub fn first(&self, text: &[u8]) -> (u32, usize) {
        let entry = word(self.trie, 12 + 4 * usize::from(text[0]));
        // 0xCC is the lowest byte that a mark starts with.
        let may_be_marked = self.joins_marks && text.get(1).is_some_and(|&next| next >= 0xCC);
        if (1..Self::BRANCH).contains(&entry) && text[0] < 0x80 && !may_be_marked {
            return (entry, 1);
        }
        self.first_in_general(text)
    }

    #[inline]
    fn first_in_general(&self, text: &[u8]) -> (u32, usize) {
        let (mut symbol, mut length) = longest_match(self.trie, text);
        // A byte's own symbol is for where it is no part of a character.
        if length <= 1 && self.other_character != 0 {
            match first_character(text).map(char::len_utf8) {
                Some(whole) if whole > length => (symbol, length) = (self.other_character, whole),
                _ => {}
            }
        }
        if length == 0 {
            return (self.other_byte, 1);
        }
        while self.joins_marks
            && text.get(length).is_some_and(|&next| next >= 0xCC)
            && let Some(mark) = first_character(&text[length..])
            && MARKS.iter().any(|marks| marks.contains(&mark))
        {
            (symbol, length) = (self.other_character, length + mark.len_utf8());
        }
        (symbol, length)
    }
}

/// The longest symbol of a [`Cutter::trie`] that `text` starts with and its length, or zeros.
#[inline]
pub fn longest_match(trie: &[u8], text: &[u8]) -> (u32, usize) {
    let (mut longest, mut node) = ((0, 0), 0);
    for (at, &byte) in text.iter().enumerate() {
        let index = u32::from(byte).wrapping_sub(word(trie, node + 4));
        if index >= word(trie, node + 8) {
            break;
        }
        match word(trie, node + 12 + 4 * index as usize) {
            0 => break,
            symbol @ ..Cutter::BRANCH => return (symbol, at + 1),
            branch => node = (branch - Cutter::BRANCH) as usize,
        }
        if word(trie, node) != 0 {
            longest = (word(trie, node), at + 1);
        }
    }
    longest
}

#[inline]
pub fn first_character(text: &[u8]) -> Option<char> {
    let start = text[..text.len().min(4)].utf8_chunks().next()?;
    start.valid().chars().next()
}

/// No token.
pub const NONE: u32 = u32::MAX;
/// The symbol of the token that stands for the part of a text that has not been cut yet.
pub const UNREAD: u32 = Cutter::BRANCH - 1;

/// A symbol at its place in the input.
#[derive(Clone, Copy)]
pub struct Token {
    /// The guard bits of this token and of its alternatives. An alternative has none, since the
    /// arcs that read nothing are taken in front of the token that it stands in for.
    pub mask: u64,
    /// The mask of `next`.
    pub next_mask: u64,
    pub symbol: u32,
    /// The token that follows. [`END`] follows itself, so an accepted path knows where it ended.
    pub next: u32,
    /// Another token that can be read in place of this one, or [`NONE`].
    pub alternative: u32,
    /// Its range in [`Input::text`].
    pub start: u32,
    pub end: u32,
    /// Whether it stands for a capital's small letter.
    pub is_lowered: bool,
}

/// An input as tokens. Those that read it plainly come first, and in order.
#[derive(Default)]
pub struct Input {
    /// The input, and then the small letters of its capitals. Empty unless the machine needs it.
    pub text: Vec<u8>,
    pub length: usize,
    pub tokens: Vec<Token>,
    /// The guards that suit it, at the even indices.
    pub guards: &'static [[u8; 8]],
}

impl Input {
    /// Cuts the symbols that start in the first `window` bytes of `text`.
    #[inline]
    pub fn cut(&mut self, tables: &Tables, text: &[u8], window: usize) {
        self.tokens.clear();
        self.tokens.reserve(window + 1);
        let (mut at, mut has_signs) = (0, false);
        while at < window {
            let (symbol, length) = tables.cutter.first(&text[at..]);
            has_signs |= is_sign(&text[at..at + length]);
            self.push(symbol, at, at + length);
            at += length;
        }
        self.guards = &tables.guards.as_chunks().0[usize::from(!has_signs && at == text.len())..];
        let last = self.tokens.len();
        self.push(END, at, at);
        self.tokens[last].next = last as u32;
        if at < text.len() {
            (self.tokens[last].symbol, self.tokens[last].mask) = (UNREAD, u64::MAX);
        }
        self.text.clear();
        if tables.keeps_text || tables.match_capitals {
            self.text.extend_from_slice(&text[..at]);
        }
        self.length = at;
        if tables.match_capitals {
            for index in 0..last {
                self.add_small_letter(&tables.cutter, index);
            }
        }
    }

    /// Lets a path end in front of each symbol at whose offset `may_end` holds.
    #[inline]
    pub fn add_ends(&mut self, may_end: &dyn Fn(usize) -> bool) {
        for index in 0..self.tokens.len() {
            let Token { symbol, start, .. } = self.tokens[index];
            // Each path that reaches the unread token leaves a move to its alternative, as a sign.
            if symbol == UNREAD || (symbol != END && may_end(start as usize)) {
                let end = self.tokens.len();
                self.push(
                    if symbol == UNREAD { UNREAD } else { END },
                    start as usize,
                    start as usize,
                );
                self.tokens[end].next = end as u32;
                self.add_alternative(index, end);
            }
            if symbol == END || symbol == UNREAD {
                break;
            }
        }
    }

    /// Sets each token's `next_mask`, once all alternatives are there.
    #[inline(always)]
    pub fn look_ahead(&mut self) {
        let tokens = self.tokens.as_mut_slice();
        for index in 0..tokens.len() {
            // Only the accepting state lies behind an end, and any mask but 0 passes its guard.
            let next = tokens[index].next as usize;
            tokens[index].next_mask = if next == index { 1 } else { tokens[next].mask };
        }
    }

    #[inline(always)]
    pub fn text_of(&self, token: u32) -> &[u8] {
        let token = &self.tokens[token as usize];
        &self.text[token.start as usize..token.end as usize]
    }

    #[inline(always)]
    fn push(&mut self, symbol: u32, start: usize, end: usize) {
        self.tokens.push(Token {
            mask: guard_bit(symbol),
            next_mask: u64::MAX,
            symbol,
            next: self.tokens.len() as u32 + 1,
            alternative: NONE,
            start: start as u32,
            end: end as u32,
            is_lowered: false,
        });
    }

    #[inline]
    fn add_alternative(&mut self, token: usize, alternative: usize) {
        self.tokens[alternative].alternative = self.tokens[token].alternative;
        self.tokens[token].alternative = alternative as u32;
        self.tokens[token].mask |= core::mem::take(&mut self.tokens[alternative].mask);
    }

    /// If a capital starts at the token, adds its small letter as an alternative. In a machine on
    /// bytes, either may be several tokens.
    #[inline]
    fn add_small_letter(&mut self, cutter: &Cutter, index: usize) {
        let start = self.tokens[index].start as usize;
        if !matches!(self.text[start], b'A'..=b'Z' | 0xC3..) {
            return;
        }
        let capital = first_character(&self.text[start..self.length]).filter(|c| c.is_uppercase());
        let Some(capital) = capital else { return };
        let end = (start + capital.len_utf8()) as u32;
        let last = self.tokens[index..]
            .iter()
            .position(|token| token.end >= end);
        let Some(last) = last.filter(|last| self.tokens[index + last].end == end) else {
            return;
        };
        let (small, mut buffer) = (capital.to_lowercase().next().unwrap_or(capital), [0; 4]);
        let (first, mut at) = (self.tokens.len(), self.text.len());
        self.text
            .extend_from_slice(small.encode_utf8(&mut buffer).as_bytes());
        while at < self.text.len() {
            let (symbol, length) = cutter.first(&self.text[at..]);
            // A wildcard reads the capital as it is.
            if symbol == cutter.other_character {
                return;
            }
            self.push(symbol, at, at + length);
            at += length;
        }
        let added = self.tokens.len() - 1;
        self.tokens[added].next = (index + last + 1) as u32;
        self.tokens[first].is_lowered = true;
        self.add_alternative(index, first);
    }
}
