//! What can go wrong with a paged dictionary.

use core::fmt;

use super::{DefaultError, format::VERSION};

/// Why a paged dictionary could not be opened or could not answer.
///
/// `E` is the error of its [`Source`](super::Source): for a file, `std::io::Error`.
///
/// ```
/// use fst_runtime::paged::{Dictionary, Error};
///
/// let opened = Dictionary::new(&b"some other file"[..], [0; 1024]);
/// assert_eq!(opened.err(), Some(Error::Foreign));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error<E = DefaultError> {
    /// The source failed. A later call tries again.
    Read(E),
    /// The bytes are not a paged dictionary.
    Foreign,
    /// The file is in a version of the format that this reader does not know.
    UnsupportedVersion {
        /// The file's version.
        version: u16,
    },
    /// The file is shorter than its header says.
    Truncated,
    /// A block fails its checksum, belongs elsewhere, or makes no sense.
    Damaged {
        /// Its number. The header is in block 0.
        block: u32,
    },
    /// The cache cannot hold one block.
    CacheTooSmall {
        /// The file's block size.
        needed: usize,
    },
    /// The caller's buffer cannot hold the value.
    BufferTooSmall {
        /// The length of the value.
        needed: usize,
    },
    /// A value was asked of a set.
    NotAMap,
    /// The value is not an integer of the type asked for.
    NotAnInteger,
    /// A key that is not UTF-8 was asked for as a `String`.
    NotUtf8,
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Read(cause) => write!(f, "cannot read the paged dictionary: {cause}"),
            Self::Foreign => f.write_str("not a paged dictionary"),
            Self::UnsupportedVersion { version } => write!(
                f,
                "the paged dictionary has format version {version}, \
                 and this program reads up to version {VERSION}"
            ),
            Self::Truncated => f.write_str("the paged dictionary is truncated"),
            Self::Damaged { block } => {
                write!(f, "block {block} of the paged dictionary is damaged")
            }
            Self::CacheTooSmall { needed } => {
                write!(
                    f,
                    "the cache must hold at least one block of {needed} bytes"
                )
            }
            Self::BufferTooSmall { needed } => {
                write!(f, "the buffer is too small for a value of {needed} bytes")
            }
            Self::NotAMap => f.write_str("the paged dictionary is a set, and has no values"),
            Self::NotUtf8 => f.write_str("a key is not UTF-8, and can only be had as bytes"),
            Self::NotAnInteger => f.write_str("the value is not an integer of the type asked for"),
        }
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E> {}

#[cfg(feature = "std")]
impl From<Error> for std::io::Error {
    fn from(error: Error) -> Self {
        use std::io::ErrorKind;
        match error {
            Error::Read(cause) => cause,
            Error::CacheTooSmall { .. } | Error::BufferTooSmall { .. } | Error::NotAMap => {
                Self::new(ErrorKind::InvalidInput, error)
            }
            _ => Self::new(ErrorKind::InvalidData, error),
        }
    }
}
