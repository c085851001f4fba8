//! Relations: machines that give a text any number of outputs, each with a weight.

// A query cuts its input into `symbols`, and follows every path that reads them (`paths`). That is
// quickest for a word. Where the paths are too many, it starts again with a `lattice`, in which
// they share their parts, and draws the outputs from that one by one (`ranking`). A `tree`
// of parts builds its lattice by itself.
//
// Every function here is `#[inline]`, so a program without relations never generates their code.

mod capitals;
mod collections;
#[doc(hidden)]
mod flags;
mod lattice;
mod net;
mod output;
mod outputs;
mod paths;
mod ranking;
mod step;
mod symbols;
#[doc(hidden)]
mod tables;
#[doc(hidden)]
mod tree;

use core::{fmt, marker::PhantomData};

pub use output::{CutShort, Output};
pub use outputs::Outputs;

use crate::dictionary::Text;
use tables::Tables;

#[doc(hidden)]
pub mod __support {
    use super::{DynRelation, PhantomData, Relation};
    pub use super::{
        flags::{Flag, Operation, Setting, UNSET},
        symbols::{Cutter, MARKS},
        tables::{Tables, layout},
        tree::{Part, Tree, lattice},
    };
    pub use crate::{lexer::__support as lexer, transducer::__support as transducer};
    pub use alloc::vec::Vec;

    pub trait Compiled {
        const TABLES: &'static Tables;
    }

    pub const fn relation<M: Compiled>() -> Relation<M> {
        Relation {
            tables: M::TABLES,
            machine: PhantomData,
        }
    }

    #[inline]
    pub const fn load(tables: &'static Tables) -> DynRelation {
        Relation {
            tables,
            machine: PhantomData,
        }
    }
}

/// A machine that gives a text any number of outputs, such as a morphological analyser.
///
/// `M` is a generated type that stands for the machine. Every input may be a string or bytes.
///
/// ```
/// fst_macros::transducer! {
///     static ANALYSE: Relation = ("saw" => "see<past>") | ("saw" => "saw<n>") | ("a" => "a<det>");
/// }
/// let analyses: Vec<String> = ANALYSE.outputs("saw").map(String::from).collect();
/// assert_eq!(analyses, ["saw<n>", "see<past>"]);
/// ```
#[derive(Clone, Copy)]
pub struct Relation<M> {
    tables: &'static Tables,
    machine: PhantomData<M>,
}

/// A handle to any [`Relation`], which [`Relation::as_dyn`] gives.
///
/// ```
/// struct Language {
///     analyser: fst_runtime::DynRelation,
/// }
/// fst_macros::transducer! { static ENGLISH: Relation = "oxen" => "ox<pl>"; }
/// let english = Language { analyser: ENGLISH.as_dyn() };
/// assert_eq!(english.analyser.best("oxen").unwrap().text(), "ox<pl>");
/// ```
pub type DynRelation = Relation<()>;

impl<M> Relation<M> {
    /// The distinct outputs for `input`, each at its lowest weight, the cheapest first.
    ///
    /// Of two with one weight the shorter comes first, and then the lower in byte order. They are
    /// found on demand and [within a limit](Outputs::max_steps), so there may be infinitely many.
    ///
    /// ```
    /// fst_macros::transducer! { static LAUGH: Relation = "ha" insert("!")*; }
    /// let first: Vec<String> = LAUGH.outputs("ha").take(3).map(String::from).collect();
    /// assert_eq!(first, ["ha", "ha!", "ha!!"]);
    /// ```
    #[inline]
    pub fn outputs(&self, input: impl AsRef<[u8]>) -> Outputs {
        let mut outputs = Outputs::new(self.tables);
        outputs.restart(input);
        outputs
    }

    /// The first of the [`outputs`](Self::outputs).
    ///
    /// ```
    /// fst_macros::transducer! { static SPELL: Relation = "grey" => ("grey" | "gray"); }
    /// assert_eq!(SPELL.best("grey").unwrap().text(), "gray");
    /// assert_eq!(SPELL.best("green"), None);
    /// ```
    #[inline]
    pub fn best(&self, input: impl AsRef<[u8]>) -> Option<Output> {
        self.outputs(input).next()
    }

    /// Shows each of the [`outputs`](Self::outputs) to `visit`, in a buffer that they share.
    ///
    /// ```
    /// fst_macros::transducer! { static SPELL: Relation = "grey" => ("grey" | "gray"); }
    /// let mut all = String::new();
    /// SPELL.for_each_output("grey", |output| all += output.text())?;
    /// assert_eq!(all, "graygrey");
    /// # Ok::<(), fst_runtime::relation::CutShort>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the search passes its [limit](Outputs::max_steps). The cheapest have been visited then.
    #[inline]
    pub fn for_each_output(
        &self,
        input: impl AsRef<[u8]>,
        mut visit: impl FnMut(&Output),
    ) -> Result<(), CutShort> {
        let mut outputs = self.outputs(input);
        while let Some(output) = outputs.next_ref() {
            visit(output);
        }
        outputs.cut_short().map_or(Ok(()), Err)
    }

    /// The longest prefix of `text` that has outputs, and those outputs.
    ///
    /// It reads little more of `text` than the machine can match, however long `text` is.
    ///
    /// ```
    /// fst_macros::transducer! { static ANALYSE: Relation = ("in" | "in front of") insert("<pr>"); }
    /// let (prefix, mut outputs) = ANALYSE.longest_prefix("in front of it").unwrap();
    /// assert_eq!(prefix, "in front of");
    /// assert_eq!(outputs.next().unwrap().text(), "in front of<pr>");
    /// ```
    #[inline]
    pub fn longest_prefix<'t, T: Text + ?Sized>(
        &self,
        text: &'t T,
    ) -> Option<(&'t T::Prefix, Outputs)> {
        self.longest(text, &|length| text.prefix(length).is_some())
    }

    /// As [`longest_prefix`](Self::longest_prefix), among the prefixes that are not empty and do not
    /// end between two letters or digits. This cuts running text into words.
    ///
    /// ```
    /// fst_macros::transducer! { static ANALYSE: Relation = ("in" | "in front of") insert("<pr>"); }
    /// assert_eq!(ANALYSE.longest_word("in front offices").unwrap().0, "in");
    /// assert!(ANALYSE.longest_word("inside").is_none());
    /// ```
    #[inline]
    pub fn longest_word<'t>(&self, text: &'t str) -> Option<(&'t str, Outputs)> {
        self.longest(text, &|length| {
            text.split_at_checked(length).is_some_and(|(word, rest)| {
                length > 0
                    && !(word.ends_with(char::is_alphanumeric)
                        && rest.starts_with(char::is_alphanumeric))
            })
        })
    }

    /// Whether any path has a weight other than zero.
    #[must_use]
    pub const fn is_weighted(&self) -> bool {
        self.tables.is_weighted
    }

    /// A handle of the same type for every relation, with the same queries.
    ///
    /// ```
    /// use fst_runtime::DynRelation;
    ///
    /// fst_macros::transducer! {
    ///     static FRENCH: Relation = "river" => ("fleuve" | "rivière");
    ///     static DUTCH: Relation = "river" => "rivier";
    /// }
    /// static LANGUAGES: [DynRelation; 2] = [FRENCH.as_dyn(), DUTCH.as_dyn()];
    /// assert_eq!(LANGUAGES.map(|language| language.outputs("river").count()), [2, 1]);
    /// ```
    #[must_use]
    pub const fn as_dyn(&self) -> DynRelation {
        __support::load(self.tables)
    }

    #[inline]
    fn longest<'t, T: Text + ?Sized>(
        &self,
        text: &'t T,
        may_end: &dyn Fn(usize) -> bool,
    ) -> Option<(&'t T::Prefix, Outputs)> {
        let mut outputs = Outputs::new(self.tables);
        let length = outputs.restart_on_prefix(text.whole().as_ref(), may_end)?;
        Some((text.prefix(length)?, outputs))
    }
}

impl<M> fmt::Debug for Relation<M> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Relation").finish_non_exhaustive()
    }
}
