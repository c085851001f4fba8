//! Why a run gave no output.

use core::{error::Error, fmt};

/// The input is outside the transducer's domain.
///
/// ```
/// fst_macros::transducer! {
///     static DIGITS: Transducer = '0'..='9'+;
/// }
/// let rejected = DIGITS.apply("12x").unwrap_err();
/// assert_eq!(rejected.offset(), 2);
/// assert_eq!(rejected.to_string(), "input rejected at byte 2");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rejected {
    offset: usize,
    reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Reason {
    Input,
    #[cfg(feature = "alloc")]
    OutputNotUtf8,
    #[cfg(feature = "alloc")]
    Stopped,
}

impl Rejected {
    /// The offset of the first byte that no accepted input continues with, or the input's length
    /// if it ended too early.
    #[must_use]
    pub fn offset(&self) -> usize {
        self.offset
    }

    pub(super) fn at(offset: usize) -> Self {
        let reason = Reason::Input;
        Self { offset, reason }
    }

    #[cfg(feature = "alloc")]
    pub(super) fn not_utf8(offset: usize) -> Self {
        let reason = Reason::OutputNotUtf8;
        Self { offset, reason }
    }

    #[cfg(feature = "alloc")]
    pub(super) fn stopped(offset: usize) -> Self {
        let reason = Reason::Stopped;
        Self { offset, reason }
    }
}

impl fmt::Display for Rejected {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let offset = self.offset;
        match self.reason {
            Reason::Input => write!(formatter, "input rejected at byte {offset}"),
            #[cfg(feature = "alloc")]
            Reason::OutputNotUtf8 => {
                formatter.write_str("the output is not UTF-8; `apply_bytes` returns it")
            }
            #[cfg(feature = "alloc")]
            Reason::Stopped => write!(formatter, "an action stopped the stream at byte {offset}"),
        }
    }
}

impl Error for Rejected {}

#[cfg(feature = "std")]
impl From<Rejected> for std::io::Error {
    fn from(rejected: Rejected) -> Self {
        Self::new(std::io::ErrorKind::InvalidData, rejected)
    }
}

/// Why [`Transducer::apply_to_slice`](super::Transducer::apply_to_slice) failed.
///
/// ```
/// use fst_runtime::transducer::SliceError;
///
/// fst_macros::transducer! {
///     static ESCAPE: Transducer = replace { "<" => "&lt;" };
/// }
/// assert_eq!(ESCAPE.apply_to_slice("1<2", &mut [0; 4]), Err(SliceError::Full { needed: 6 }));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SliceError {
    /// The grammar does not accept the input.
    Rejected(Rejected),
    /// The input is accepted, but its output does not fit.
    Full {
        /// The length of the whole output.
        needed: usize,
    },
}

impl fmt::Display for SliceError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rejected(rejected) => rejected.fmt(formatter),
            Self::Full { needed } => {
                write!(
                    formatter,
                    "the slice is full: the output has {needed} bytes"
                )
            }
        }
    }
}

impl Error for SliceError {}
