//! Searching a text for the keys of a [`Set`](crate::Set) or a [`Map`](crate::Map), or for the
//! tokens of a [`Lexer`](crate::Lexer).
//!
//! ```
//! fst_macros::transducer! {
//!     static TYPOS: Map = { "teh" => "the", "adn" => "and" };
//! }
//! let mut fixed = String::new();
//! TYPOS.whole_words().replace_with("teh cat adn Tehran's tehsil", &mut fixed, |found, out| {
//!     out.push_str(found.value());
//! });
//! assert_eq!(fixed, "the cat and Tehran's tehsil");
//! ```

mod dictionaries;
mod found;
mod haystack;
mod matches;
pub(crate) mod word;
mod word_table;

pub(crate) use dictionaries::{FindKey, find_key};
pub use found::Match;
pub use haystack::{Append, Haystack};
pub use matches::{Finder, Matches, WholeWords};
pub(crate) use matches::{Found, replace_with, search_methods};
