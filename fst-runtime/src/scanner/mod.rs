//! The scanner: find a place where a match can start, take the longest match there, and go on.
//!
//! | Step | Module |
//! | --- | --- |
//! | find the next place | `starts`, with the filters `grams` and `backward` |
//! | take the longest match | `scan`, with `run` for the usual case and `careful` for all others |
//! | write a rule's output | `rewrite` and `outputs`, with `splitter` for the pieces of a match, `tokens` for rules that only report, and `stream` for input in chunks |
//!
//! A rule is known by its *tag*, an even number that is lower for an earlier rule.

#[doc(hidden)]
mod automata;
#[doc(hidden)]
mod backward;
mod careful;
#[doc(hidden)]
mod grams;
#[doc(hidden)]
mod keys;
#[doc(hidden)]
mod keywords;
#[doc(hidden)]
mod machine;
#[doc(hidden)]
mod outputs;
#[doc(hidden)]
mod rewrite;
#[doc(hidden)]
mod run;
#[doc(hidden)]
mod scan;
#[doc(hidden)]
mod splitter;
#[doc(hidden)]
mod starts;
#[cfg(feature = "alloc")]
mod stream;
#[doc(hidden)]
mod subject;
mod tokens;
#[doc(hidden)]
mod trails;

pub(crate) use keys::longest_key;
pub(crate) use machine::Scanner;
pub(crate) use outputs::Writer;
pub(crate) use scan::Scan;
pub(crate) use starts::{Candidates, Starts};
#[cfg(feature = "alloc")]
pub(crate) use stream::Progress;
pub(crate) use subject::Subject;
pub(crate) use trails::{Room, Trail};

#[doc(hidden)]
pub mod __support {
    pub use super::automata::{Automata, CharClasses, Left, layout};
    pub use super::backward::Backward;
    pub use super::grams::Grams;
    pub use super::keys::Keys;
    pub use super::keywords::Keywords;
    #[cfg(feature = "alloc")]
    pub use super::machine::Loaded;
    pub use super::machine::{Scanner, Tables};
    pub use super::outputs::{Outputs, layout as outputs};
    pub use super::rewrite::Scanning;
    pub use super::run::Run;
    pub use super::splitter::layout as splitter;
    pub use super::starts::{Required, Starts};
    pub use super::trails::Trail;
    pub use crate::dictionary::__support as dictionary;
    pub use crate::vector::ByteSet;
}
