//! A sample of typical input that does not depend on any machine.

mod passages;
mod profiler;
mod saved;
#[cfg(test)]
mod tests;
mod words;

use fst_base::collections::Strings;
use fst_base::diagnostic::Diagnostic;
use fst_base::files::{FileName, Files};
use fst_base::options::Options;

pub use self::profiler::Profiler;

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
    /// start of the text. CRLF has become LF, and a very long line may be cut.
    pub passages: Weighted,
}

impl Weighted {
    pub fn iter(&self) -> impl Iterator<Item = (&[u8], u64)> {
        self.texts.iter().zip(self.counts.iter().copied())
    }

    fn push(&mut self, text: &[u8], count: u64) {
        self.texts.push(text);
        self.counts.push(count);
    }
}

impl Corpus {
    /// Reads a text, of which only a sample if it is large, or a saved profile.
    pub fn load(file: &FileName, options: &Options, files: &dyn Files) -> Result<Self, Diagnostic> {
        profiler::sample(&file.display(), files.open(file)?, options.encoding)
            .map_err(|error| error.or_at(&file.span))
    }
}
