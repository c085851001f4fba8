//! What a query gives.

use alloc::{string::String, vec::Vec};
use core::{error::Error, fmt};

/// One output of a [`Relation`](super::Relation).
///
/// ```
/// fst_macros::transducer! { static PLURAL: Relation = "ox" insert("en"); }
/// let output = PLURAL.best("ox").unwrap();
/// assert_eq!((output.text(), output.weight()), ("oxen", 0.0));
/// assert_eq!(String::from(output), "oxen");
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Output {
    text: String,
    /// Empty if the output is UTF-8.
    raw: Vec<u8>,
    weight: f64,
}

impl Output {
    /// The output, with U+FFFD for any part that is not UTF-8.
    #[inline]
    #[must_use]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The output exactly.
    #[inline]
    #[must_use]
    pub fn bytes(&self) -> &[u8] {
        if self.raw.is_empty() {
            self.text.as_bytes()
        } else {
            &self.raw
        }
    }

    /// The sum of the weights along the cheapest path that writes it.
    #[inline]
    #[must_use]
    pub fn weight(&self) -> f64 {
        self.weight
    }

    #[inline]
    pub(super) fn set(&mut self, bytes: &[u8], weight: f64) {
        self.weight = weight;
        self.text.clear();
        self.raw.clear();
        if bytes.is_ascii() {
            // SAFETY: ASCII is UTF-8. In analysing English, the full check was 5% of the instructions
            // and a tenth of the mispredicted branches.
            return self
                .text
                .push_str(unsafe { str::from_utf8_unchecked(bytes) });
        }
        match str::from_utf8(bytes) {
            Ok(text) => self.text.push_str(text),
            Err(_) => {
                self.text.push_str(&String::from_utf8_lossy(bytes));
                self.raw.extend_from_slice(bytes);
            }
        }
    }
}

impl From<Output> for String {
    #[inline]
    fn from(output: Output) -> Self {
        output.text
    }
}

impl fmt::Display for Output {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.text)
    }
}

/// A search passed its [limit](super::Outputs::max_steps), so there may be outputs that it did not give.
///
/// ```
/// fst_macros::transducer! { static LAUGH: Relation = "ha" insert("!")*; }
/// let mut outputs = LAUGH.outputs("ha").max_steps(1000);
/// while outputs.next_ref().is_some() {}
/// let error = outputs.cut_short().unwrap();
/// assert_eq!(error.to_string(), "the search for outputs takes more than 1000 steps");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CutShort {
    pub(super) limit: usize,
}

impl fmt::Display for CutShort {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "the search for outputs takes more than {} steps",
            self.limit
        )
    }
}

impl Error for CutShort {}
