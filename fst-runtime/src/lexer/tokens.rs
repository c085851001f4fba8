//! The tokens of a text.

use core::{error::Error, fmt, iter::FusedIterator, ops::Range};

use crate::scanner::Subject;
use crate::search::{Finder, Found, Haystack, Match};

/// A reference to a [`Lexer`](super::Lexer), or a [`DynLexer`](super::DynLexer). Only this crate
/// implements it.
///
/// ```
/// use fst_runtime::lexer::{Tokenizer, Tokens};
///
/// struct Parser<'t, L: Tokenizer>(Tokens<'t, L>);
///
/// fst_macros::transducer! {
///     static WORDS: Lexer = { word+ => "word" };
/// }
/// assert_eq!(Parser(WORDS.tokens("one")).0.count(), 1);
/// ```
pub trait Tokenizer: Finder {
    #[doc(hidden)]
    fn token(
        self,
        subject: Subject<'_>,
        at: usize,
        memory: &mut Self::Memory,
    ) -> Found<Option<Self::Value>>;
}

/// The tokens of a text, and the places where no rule matches.
///
/// A parser can hand [the rest of the text](Self::remainder) to another lexer, and then
/// [go on](Self::advance) behind what that has read:
///
/// ```
/// fst_macros::transducer! {
///     static CODE: Lexer = { word+ => "name", "/*" => "comment", " " => _ };
///     static COMMENT: Lexer<i32> = { "/*" => 1, "*/" => -1 };
/// }
/// let (mut tokens, mut names) = (CODE.tokens("a /* b /* c */ */ d"), Vec::new());
/// while let Some(token) = tokens.next() {
///     let token = token?;
///     if token.value() == "name" {
///         names.push((token.text(), token.start()));
///         continue;
///     }
///     let mut depth = 1;
///     let close = COMMENT.find_iter(tokens.remainder()).find(|mark| {
///         depth += mark.value();
///         depth == 0
///     });
///     tokens.advance(close.expect("the comment is closed").end());
/// }
/// assert_eq!(names, [("a", 0), ("d", 18)]);
/// # Ok::<(), fst_runtime::Unmatched>(())
/// ```
#[must_use = "iterators are lazy"]
pub struct Tokens<'t, L: Tokenizer, T: ?Sized = str> {
    lexer: L,
    text: &'t T,
    at: usize,
    memory: L::Memory,
}

impl<'t, L: Tokenizer, T: Haystack + ?Sized> Tokens<'t, L, T> {
    #[inline]
    pub(super) fn new(lexer: L, text: &'t T) -> Self {
        Self {
            lexer,
            text,
            at: 0,
            memory: L::Memory::default(),
        }
    }

    /// The offset at which the text that has not been read starts.
    #[inline]
    #[must_use]
    pub fn offset(&self) -> usize {
        self.at
    }

    /// The text behind the latest token or error.
    #[inline]
    #[must_use]
    pub fn remainder(&self) -> &'t T {
        &self.text[self.at..self.text.as_ref().len()]
    }

    /// Passes over the first `len` bytes of the [`remainder`](Self::remainder).
    ///
    /// # Panics
    ///
    /// If there are fewer, or if that would cut a character of a string.
    #[inline]
    pub fn advance(&mut self, len: usize) {
        self.at += self.remainder()[0..len].as_ref().len();
    }
}

impl<'t, L: Tokenizer, T: Haystack + ?Sized> Iterator for Tokens<'t, L, T> {
    type Item = Result<Match<'t, L::Value, T>, Unmatched>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        let subject = self.text.subject(false);
        let Found { start, end, value } = self.lexer.token(subject, self.at, &mut self.memory);
        if let Some(value) = value {
            self.at = end;
            return Some(Ok(Match::new(self.text, Found { start, end, value })));
        }
        let end = start + first_length(&subject.bytes[start..]);
        self.at = end;
        (end > start).then_some(Err(Unmatched { start, end }))
    }
}

/// The length of the first character, or of the invalid sequence that stands in its place.
#[cold]
fn first_length(text: &[u8]) -> usize {
    let Some(chunk) = text[..text.len().min(4)].utf8_chunks().next() else {
        return 0;
    };
    let first = chunk.valid().chars().next();
    first.map_or(chunk.invalid().len(), char::len_utf8)
}

impl<L: Tokenizer, T: Haystack + ?Sized> FusedIterator for Tokens<'_, L, T> {}

impl<L: Tokenizer, T: ?Sized> Clone for Tokens<'_, L, T> {
    fn clone(&self) -> Self {
        Self {
            memory: self.memory.clone(),
            ..*self
        }
    }
}

impl<L: Tokenizer, T: ?Sized> fmt::Debug for Tokens<'_, L, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Tokens");
        fields.field("offset", &self.at).finish_non_exhaustive()
    }
}

/// A character, or a sequence that is not UTF-8, at which no rule of a lexer matches.
///
/// ```
/// fst_macros::transducer! {
///     static DIGITS: Lexer = { '0'..='9'+ => "number" };
/// }
/// let error = DIGITS.tokens("12€3").find_map(Result::err).unwrap();
/// assert_eq!(error.range(), 2..5);
/// assert_eq!(error.to_string(), "no rule matches at byte 2");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Unmatched {
    start: usize,
    end: usize,
}

impl Unmatched {
    /// The offset of the first byte.
    #[inline]
    #[must_use]
    pub fn start(&self) -> usize {
        self.start
    }

    /// The offset behind the last byte, where the tokens go on.
    #[inline]
    #[must_use]
    pub fn end(&self) -> usize {
        self.end
    }

    /// From [`start`](Self::start) to [`end`](Self::end).
    #[inline]
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }
}

impl fmt::Display for Unmatched {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "no rule matches at byte {}", self.start)
    }
}

impl Error for Unmatched {}
