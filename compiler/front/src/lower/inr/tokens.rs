//! Tokens, and the labels that put them on tapes.

use std::ops::Range;

use fst_automata::{Symbol, SymbolRange};
use fst_base::collections::Interner;
use fst_base::diagnostic::quoted;

/// A byte, or from [`FIRST_LONG`] on a token of several characters.
pub type Token = Symbol;

pub const FIRST_LONG: Token = 256;

const TOKEN_BITS: u32 = 20;

/// The last token is never used, so that no range of labels spans two tapes.
pub const MAX_TOKENS: u32 = (1 << TOKEN_BITS) - 1;

pub const MAX_TAPES: u32 = 1024;

/// Every label on tape 0.
pub const ALL_TOKENS: SymbolRange = SymbolRange {
    first: 0,
    last: MAX_TOKENS - 1,
};

/// A token on a tape, as one symbol. On tape 0 it is the token itself.
pub fn label(tape: u32, token: Token) -> Symbol {
    tape << TOKEN_BITS | token
}

pub fn tape_of(label: Symbol) -> u32 {
    label >> TOKEN_BITS
}

pub fn token_of(label: Symbol) -> Token {
    label & MAX_TOKENS
}

/// The same tokens on `tape`.
pub fn on_tape(labels: SymbolRange, tape: u32) -> SymbolRange {
    SymbolRange {
        first: label(tape, token_of(labels.first)),
        last: label(tape, token_of(labels.last)),
    }
}

/// The long tokens, numbered by first mention.
#[derive(Default)]
pub struct Tokens {
    names: Interner<u8>,
    first_mentions: Vec<Range<usize>>,
}

impl Tokens {
    pub fn find(&self, name: &[u8]) -> Option<Token> {
        match name {
            [byte] => Some(Token::from(*byte)),
            _ => Some(FIRST_LONG + self.names.find(name)?),
        }
    }

    /// `None` if there are too many tokens.
    pub fn mention(&mut self, name: &[u8], place: &Range<usize>) -> Option<Token> {
        self.find(name).or_else(|| {
            self.first_mentions.push(place.clone());
            Some(FIRST_LONG + self.names.intern(name)).filter(|&token| token < MAX_TOKENS)
        })
    }

    /// Of a long token.
    pub fn name(&self, token: Token) -> String {
        String::from_utf8_lossy(self.names.get(token - FIRST_LONG)).into_owned()
    }

    /// Of a long token.
    pub fn first_mention(&self, token: Token) -> Range<usize> {
        self.first_mentions[(token - FIRST_LONG) as usize].clone()
    }

    /// Shows a word as a quoted string, with long tokens in angle brackets.
    pub fn show(&self, word: impl IntoIterator<Item = Token>) -> String {
        let mut bytes = Vec::new();
        for token in word {
            match u8::try_from(token) {
                Ok(byte) => bytes.push(byte),
                Err(_) => bytes.extend(format!("⟨{}⟩", self.name(token)).bytes()),
            }
        }
        quoted(&bytes)
    }
}
