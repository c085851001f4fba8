//! One type for every lexer.

use core::fmt;

use super::__support::Compiled;
use super::{Lexer, LexerMachine, Tokenizer, Tokens};
use crate::dictionary::Text;
use crate::scanner::{Candidates, Scan, Subject, Trail};
use crate::search::{Append, Finder, Found, Haystack, Match, Matches, WholeWords, search_methods};

/// A handle's iterators have one size for all lexers. Those of real languages need fewer than 20.
const TRAILS: usize = 64;

type Memory = (Scan<[Trail; TRAILS]>, Candidates);
type Search<T> = fn(Subject<'_>, usize, &mut Memory) -> T;

/// A handle to any [`Lexer`] whose values are `V`, such as `&'static Kind`. It has the same methods,
/// and makes one indirect call for each token.
///
/// ```
/// use fst_runtime::DynLexer;
///
/// fst_macros::transducer! {
///     static CODE: Lexer = { word+ => "name", '"' => "quote" };
///     static STRING: Lexer = { (any - '"')+ => "text", '"' => "quote" };
/// }
/// static MODES: [DynLexer<&str>; 2] = [CODE.as_dyn(), STRING.as_dyn()];
/// let first = MODES.map(|mode| mode.tokens("a b").next().unwrap().unwrap().text());
/// assert_eq!(first, ["a", "a b"]);
/// ```
#[derive(Clone, Copy)]
pub struct DynLexer<V> {
    token: Search<Found<Option<V>>>,
    find: Search<Option<Found<V>>>,
}

impl<M: LexerMachine + Compiled> Lexer<M> {
    /// A handle whose type does not depend on the static. [`DynLexer`] has an example.
    #[must_use]
    pub const fn as_dyn(&self) -> DynLexer<M::Value> {
        const {
            assert!(
                M::TRAILS <= TRAILS,
                "a `DynLexer` has a limit of 31 loops that can be under way without a match"
            );
        }
        DynLexer {
            token: |subject, at, memory| Self(M::NEW).token_in(subject, at, &mut memory.0),
            find: |subject, at, memory| Self(M::NEW).find_in(subject, at, memory),
        }
    }
}

impl<V: Copy> DynLexer<V> {
    /// As [`Lexer::tokens`].
    #[inline]
    pub fn tokens<'t, T>(&self, text: &'t T) -> Tokens<'t, Self, T::Prefix>
    where
        T: Text<Prefix: Haystack> + ?Sized,
    {
        Tokens::new(*self, text.whole())
    }

    search_methods!(whole words too |this| -> Self, V, *this);
}

impl<V: Copy> Finder for DynLexer<V> {
    type Value = V;
    type Memory = Memory;

    #[inline]
    fn find(self, subject: Subject<'_>, from: usize, memory: &mut Memory) -> Option<Found<V>> {
        (self.find)(subject, from, memory)
    }
}

impl<V: Copy> Tokenizer for DynLexer<V> {
    #[inline]
    fn token(self, subject: Subject<'_>, at: usize, memory: &mut Memory) -> Found<Option<V>> {
        (self.token)(subject, at, memory)
    }
}

impl<V> fmt::Debug for DynLexer<V> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("DynLexer").finish_non_exhaustive()
    }
}
