//! A sample of typical input that does not depend on any machine.

use crate::collections::Strings;

/// Texts, each with the number of occurrences that it stands for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Weighted {
    pub texts: Strings,
    pub counts: Vec<u64>,
}

/// A corpus or a saved profile, cut down to what an unoptimised build can run in a moment.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Corpus {
    /// The distinct words of the text, most frequent first: runs of letters and digits, with
    /// apostrophes inside them.
    pub words: Weighted,
    /// Runs of consecutive lines with their line ends, in the text's order. The first one is the
    /// start of the text.
    pub passages: Weighted,
}
