//! Lexers: rules that cut a text into tokens.

mod handle;
mod tokens;

use core::fmt;

pub use handle::DynLexer;
pub use tokens::{Tokenizer, Tokens, Unmatched};

use crate::dictionary::Text;
use crate::scanner::{Candidates, Room, Scan, Scanner, Subject};
use crate::search::{Append, Finder, Found, Haystack, Match, Matches, WholeWords, search_methods};

use __support::SKIPPED;

#[doc(hidden)]
pub mod __support {
    use super::Lexer;
    pub use super::LexerMachine;
    use crate::scanner::Scanner;
    pub use crate::{hint::cold_path, scanner::__support as scanner, vector::ByteSet};

    /// The bit in the tag of a rule whose matches are skipped. The other rules' tags are 4, 8, 12...
    pub const SKIPPED: u32 = 2;

    /// The zero-sized machine of a static.
    pub trait Compiled: Scanner {
        const NEW: Self;
        const TRAILS: usize;
    }

    pub const fn lexer<M: Compiled>() -> Lexer<M> {
        Lexer(M::NEW)
    }

    /// The matches in a text, each with the number of its rule.
    #[cfg(feature = "alloc")]
    pub type Located = alloc::vec::Vec<(usize, core::ops::Range<usize>)>;

    /// For a scanner that skips no rule's matches.
    #[cfg(feature = "alloc")]
    pub fn locate<M: Scanner>(scanner: M, text: &[u8]) -> Located {
        let (subject, memory) = (
            super::Haystack::subject(text, false),
            &mut <(super::Scan<M::Room>, _)>::default(),
        );
        let mut next = |at| super::find_in(&scanner, subject, at, memory);
        let all = core::iter::successors(next(0), |found| next(found.end));
        all.map(|found| (found.value, found.start..found.end))
            .collect()
    }

    /// A lexer whose values are the numbers of its rules, counting those that are not skipped.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub const fn load<'a>(machine: &'a scanner::Loaded<'a>) -> Lexer<&'a scanner::Loaded<'a>> {
        Lexer(machine)
    }

    #[cfg(feature = "alloc")]
    impl LexerMachine for &scanner::Loaded<'_> {
        type Value = usize;

        #[inline]
        fn value(index: usize) -> usize {
            index
        }
    }
}

/// The `M` of a [`Lexer`], for functions that take any lexer. Only generated code implements it.
///
/// ```
/// use fst_runtime::lexer::{Lexer, LexerMachine};
///
/// fn count<M: LexerMachine>(lexer: &Lexer<M>, text: &str) -> usize {
///     lexer.tokens(text).count()
/// }
///
/// fst_macros::transducer! {
///     static WORDS: Lexer = { word+ => "word", " " => _ };
/// }
/// assert_eq!(count(&WORDS, "one two"), 2);
/// ```
pub trait LexerMachine: Scanner {
    /// `&'static str`, or `&'static T` for a static declared as `Lexer<T>`.
    type Value: Copy;

    /// The value of a rule, counting only the rules that have one.
    #[doc(hidden)]
    fn value(index: usize) -> Self::Value;
}

/// Rules that cut a text into tokens, compiled into the program.
///
/// The longest match wins, and then the earliest rule. `M` is a type that the compiler generates
/// for each static. No method allocates, and each takes time linear in the text.
///
/// ```
/// #[derive(Debug, PartialEq)]
/// enum Kind { If, Name, Number }
///
/// fst_macros::transducer! {
///     static TOKENS: Lexer<Kind> = {
///         "if" => Kind::If,
///         regex(r"\p{XID_Start}\p{XID_Continue}*") => Kind::Name,
///         '0'..='9'+ => Kind::Number,
///         one_of(" \t\n")+ => _,
///     };
/// }
/// let kinds = TOKENS.tokens("if iffy 42").map(|token| token.unwrap().value());
/// assert!(kinds.eq(&[Kind::If, Kind::Name, Kind::Number]));
/// ```
pub struct Lexer<M>(M);

impl<M: LexerMachine> Lexer<M> {
    /// The tokens of `text`, which is a string or bytes. What no rule matches is an error, and the
    /// tokens go on behind it. [`Tokens`] has an example.
    #[inline]
    pub fn tokens<'t, T>(&self, text: &'t T) -> Tokens<'t, &Self, T::Prefix>
    where
        T: Text<Prefix: Haystack> + ?Sized,
    {
        Tokens::new(self, text.whole())
    }

    search_methods!(whole words too |this| -> &Self, M::Value, this);

    /// The first token from `at` on. It has no value, and is empty, where no rule matches and at
    /// the end of the text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn token_in(
        &self,
        subject: Subject<'_>,
        mut start: usize,
        scan: &mut Scan<impl Room>,
    ) -> Found<Option<M::Value>> {
        loop {
            let hit = scan.longest(&self.0, subject, start);
            let (tag, end) = hit.map_or((0, start), |hit| (hit.tag, hit.end));
            if tag & SKIPPED == 0 {
                let value = (tag != 0).then(|| M::value(tag as usize / 4 - 1));
                return Found { start, end, value };
            }
            start = end;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find_in(
        &self,
        subject: Subject<'_>,
        at: usize,
        memory: &mut (Scan<impl Room>, Candidates),
    ) -> Option<Found<M::Value>> {
        let Found { start, end, value } = find_in(&self.0, subject, at, memory)?;
        let value = M::value(value);
        Some(Found { start, end, value })
    }
}

/// The first match from `at` on that is not skipped, with the number of its value.
#[cfg_attr(not(debug_assertions), inline(always))]
fn find_in(
    scanner: &impl Scanner,
    subject: Subject<'_>,
    mut at: usize,
    (scan, candidates): &mut (Scan<impl Room>, Candidates),
) -> Option<Found<usize>> {
    loop {
        let start = candidates.next(|| &scanner.tables().starts, subject, at)?;
        at = start + 1;
        if subject.may_start(start)
            && let Some(hit) = scan.longest(scanner, subject, start)
            && hit.tag != 0
        {
            if hit.tag & SKIPPED == 0 {
                let (end, value) = (hit.end, hit.tag as usize / 4 - 1);
                return Some(Found { start, end, value });
            }
            at = hit.end;
        }
    }
}

impl<M: LexerMachine> Finder for &Lexer<M> {
    type Value = M::Value;
    type Memory = (Scan<M::Room>, Candidates);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(
        self,
        subject: Subject<'_>,
        from: usize,
        memory: &mut Self::Memory,
    ) -> Option<Found<M::Value>> {
        self.find_in(subject, from, memory)
    }
}

impl<M: LexerMachine> Tokenizer for &Lexer<M> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn token(
        self,
        subject: Subject<'_>,
        at: usize,
        memory: &mut Self::Memory,
    ) -> Found<Option<M::Value>> {
        self.token_in(subject, at, &mut memory.0)
    }
}

impl<M> fmt::Debug for Lexer<M> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Lexer").finish_non_exhaustive()
    }
}
