//! Dictionaries read from a file or from flash, a block at a time.
//!
//! `write_paged` in `fst-build`, or `fstc compile`, writes the file.
//!
//! The examples open a file that maps a few English forms to their lemmas.
//!
//! ```
//! # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/paged/fixtures/version-1.paged");
//! use fst_runtime::paged::Dictionary;
//!
//! let lemmas = Dictionary::open(path, 32 * 1024)?;
//! assert_eq!(lemmas.get("walked")?.as_deref(), Some("walk"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cache;
#[cfg(feature = "alloc")]
mod completions;
mod error;
mod format;
mod lock;
mod reader;
mod source;
mod values;

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::{fmt, iter, num::ParseIntError, str::FromStr};

pub use self::error::Error;
use self::format::Header;
use self::lock::{Lock, lock};
use self::reader::Reader;
pub use self::source::{OutOfBounds, Source};
pub use self::values::Values;
use crate::dictionary::Text;
use crate::dictionary::case::{Folded, fold_first};

/// What the writer needs. Not part of the public interface.
#[doc(hidden)]
pub mod __support {
    pub use super::format::*;
}

// Without `std` the default type parameters are unusable, so that turning it on breaks nothing.
#[cfg(not(feature = "std"))]
use core::convert::{
    Infallible as DefaultBuffer, Infallible as DefaultError, Infallible as DefaultSource,
};
#[cfg(feature = "std")]
use std::{fs::File as DefaultSource, io::Error as DefaultError};
#[cfg(feature = "std")]
type DefaultBuffer = Vec<u8>;

/// A set or a map of which only a cache of recently used blocks is in memory.
///
/// `S` is the [`Source`] of the blocks and `B` the cache's buffer. For a file, leave both out.
///
/// Every query can fail, because it may have to read a block and the block may be damaged. The
/// dictionary stays usable after an error. With `std`, threads can share it and take turns.
///
/// ```
/// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/paged/fixtures/version-1.paged");
/// let lemmas = fst_runtime::paged::Dictionary::open(path, 4096)?;
/// assert!(lemmas.contains("talking")?);
/// assert_eq!(lemmas.get_all("leaves")?, ["leaf", "leave"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Dictionary<S = DefaultSource, B = DefaultBuffer> {
    header: Header,
    reader: Lock<Reader<S, B>>,
}

/// How well the cache has served since the dictionary was opened.
///
/// ```
/// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/paged/fixtures/version-1.paged");
/// let lemmas = fst_runtime::paged::Dictionary::open(path, 4096)?;
/// lemmas.contains("walk")?;
/// let reads = lemmas.stats().block_reads;
/// lemmas.contains("walk")?;
/// assert_eq!(lemmas.stats().block_reads, reads);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Visits to a state that needed no read. Finding a key of `n` bytes visits `n + 1` states.
    pub hits: u64,
    /// Visits to a state that needed a read.
    pub misses: u64,
    /// Blocks read from the source, for states and for values.
    pub block_reads: u64,
}

#[cfg(feature = "std")]
impl Dictionary {
    /// Opens a file and reads its header. The cache, which is all that the dictionary allocates,
    /// takes at most `cache_bytes`.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is no paged dictionary of a known version, or is truncated; or
    /// if `cache_bytes` is less than one block.
    pub fn open(path: impl AsRef<std::path::Path>, cache_bytes: usize) -> Result<Self, Error> {
        let file = std::fs::File::open(path).map_err(Error::Read)?;
        Self::with_buffer(file, |header| {
            let block_size = header.block_size as usize;
            alloc::vec![0; cache::usable(cache_bytes, block_size, header.block_count)]
        })
    }
}

impl<S: Source, B: AsMut<[u8]>> Dictionary<S, B> {
    /// Reads the header from `source`, and caches blocks in `buffer`: an array, a slice or a `Vec`.
    ///
    /// # Errors
    ///
    /// If the source fails, holds no paged dictionary of a known version, or is truncated; or if
    /// `buffer` is smaller than one block.
    pub fn new(source: S, buffer: B) -> Result<Self, Error<S::Error>> {
        Self::with_buffer(source, |_| buffer)
    }

    fn with_buffer(source: S, buffer: impl FnOnce(&Header) -> B) -> Result<Self, Error<S::Error>> {
        let (reader, header) = Reader::open(source, buffer)?;
        let reader = Lock::new(reader);
        Ok(Self { header, reader })
    }

    /// Whether `key` is a key.
    pub fn contains(&self, key: impl AsRef<[u8]>) -> Result<bool, Error<S::Error>> {
        Ok(self.find(key.as_ref())?.is_some())
    }

    /// The first value of `key`. An integer comes in decimal; see also [`Self::get_integer`].
    #[cfg(feature = "alloc")]
    pub fn get(&self, key: impl AsRef<[u8]>) -> Result<Option<String>, Error<S::Error>> {
        self.values(key)?.next().transpose()
    }

    /// All the values of `key`, in the order in which they were given.
    #[cfg(feature = "alloc")]
    pub fn get_all(&self, key: impl AsRef<[u8]>) -> Result<Vec<String>, Error<S::Error>> {
        self.values(key)?.collect()
    }

    /// The first value of `key`, copied to the start of `buffer`.
    ///
    /// ```
    /// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/paged/fixtures/version-1.paged");
    /// let lemmas = fst_runtime::paged::Dictionary::open(path, 4096)?;
    /// assert_eq!(lemmas.get_into("talked", &mut [0; 16])?, Some("talk"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn get_into<'b>(
        &self,
        key: impl AsRef<[u8]>,
        buffer: &'b mut [u8],
    ) -> Result<Option<&'b str>, Error<S::Error>> {
        self.values(key)?.next_into(buffer)
    }

    /// The first value of `key`, as an integer.
    pub fn get_integer<T>(&self, key: impl AsRef<[u8]>) -> Result<Option<T>, Error<S::Error>>
    where
        T: FromStr<Err = ParseIntError>,
    {
        const LONGEST: usize = "-170141183460469231731687303715884105728".len();
        match self.get_into(key, &mut [0; LONGEST]) {
            Ok(text) => text
                .map(str::parse)
                .transpose()
                .or(Err(Error::NotAnInteger)),
            Err(Error::BufferTooSmall { .. }) => Err(Error::NotAnInteger),
            Err(error) => Err(error),
        }
    }

    /// The values of `key`, to be read one at a time without allocating.
    pub fn values(&self, key: impl AsRef<[u8]>) -> Result<Values<'_, S, B>, Error<S::Error>> {
        if !self.header.is_map {
            return Err(Error::NotAMap);
        }
        Ok(Values {
            dictionary: self,
            next: self.find(key.as_ref())?,
        })
    }

    /// The prefixes of `text` that are keys, shortest first. An error is the last item.
    ///
    /// ```
    /// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/paged/fixtures/version-1.paged");
    /// let lemmas = fst_runtime::paged::Dictionary::open(path, 4096)?;
    /// let found = lemmas.prefixes("thence").collect::<Result<Vec<_>, _>>()?;
    /// assert_eq!(found, ["the", "then"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn prefixes<'t, T: Text + ?Sized>(
        &self,
        text: &'t T,
    ) -> impl Iterator<Item = Result<&'t T::Prefix, Error<S::Error>>> {
        let (mut state, mut taken) = (Some(self.header.start), 0);
        iter::from_fn(move || {
            loop {
                let len = taken;
                let step = match self.step(state.take()?, &text.whole().as_ref()[len..]) {
                    Ok(step) => step,
                    Err(error) => return Some(Err(error)),
                };
                (state, taken) = (step.next, len + step.taken);
                if let Some(prefix) = text.prefix(len).filter(|_| step.accepted) {
                    return Some(Ok(prefix));
                }
            }
        })
    }

    /// The longest prefix of `text` that is a key.
    ///
    /// ```
    /// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/paged/fixtures/version-1.paged");
    /// let lemmas = fst_runtime::paged::Dictionary::open(path, 4096)?;
    /// assert_eq!(lemmas.longest_prefix("walker")?, Some("walk"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn longest_prefix<'t, T: Text + ?Sized>(
        &self,
        text: &'t T,
    ) -> Result<Option<&'t T::Prefix>, Error<S::Error>> {
        self.prefixes(text).last().transpose()
    }

    /// The keys that start with `prefix`, in byte order. An error is the last item.
    ///
    /// Under `ignore_case` they come folded. For keys that are not UTF-8, see
    /// [`Self::starting_with_bytes`].
    ///
    /// ```
    /// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/paged/fixtures/version-1.paged");
    /// let lemmas = fst_runtime::paged::Dictionary::open(path, 4096)?;
    /// let found = lemmas.starting_with("walk").collect::<Result<Vec<_>, _>>()?;
    /// assert_eq!(found, ["walk", "walked", "walking"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[cfg(feature = "alloc")]
    pub fn starting_with(
        &self,
        prefix: impl AsRef<[u8]>,
    ) -> impl Iterator<Item = Result<String, Error<S::Error>>> {
        let keys = self.starting_with_bytes(prefix);
        keys.scan(false, |failed, key| {
            let key = key.and_then(|key| String::from_utf8(key).or(Err(Error::NotUtf8)));
            (!core::mem::replace(failed, key.is_err())).then_some(key)
        })
    }

    /// [`Self::starting_with`], with keys as bytes.
    #[cfg(feature = "alloc")]
    pub fn starting_with_bytes(
        &self,
        prefix: impl AsRef<[u8]>,
    ) -> impl Iterator<Item = Result<Vec<u8>, Error<S::Error>>> {
        let folded = Folded::new(prefix.as_ref(), self.header.case);
        completions::Completions::new(self, folded.collect())
    }

    /// Checks every block, as one might after a download. Queries check the blocks that they read.
    pub fn verify(&self) -> Result<(), Error<S::Error>> {
        let mut reader = lock(&self.reader);
        (0..self.header.block_count).try_for_each(|block| reader.block(block).map(drop))
    }

    /// The address of the values of `key`, if it is a key.
    fn find(&self, key: &[u8]) -> Result<Option<u32>, Error<S::Error>> {
        let mut reader = lock(&self.reader);
        let labels = Folded::new(key, self.header.case);
        match reader.walk(self.header.start, labels)? {
            Some(state) => Ok(reader.visit(state, None)?.accepted),
            None => Ok(None),
        }
    }

    /// Visits `state`, and leaves it by the first byte of `text`, or by its first folded character.
    fn step(&self, state: u32, text: &[u8]) -> Result<Step, Error<S::Error>> {
        let mut buffer = [0; 4];
        let first = fold_first(text, self.header.case, &mut buffer);
        let (labels, taken) = first.unwrap_or_default();
        let mut labels = labels.iter().copied();
        let mut reader = lock(&self.reader);
        let visit = reader.visit(state, labels.next())?;
        Ok(Step {
            accepted: visit.accepted.is_some(),
            next: visit
                .next
                .map_or(Ok(None), |next| reader.walk(next, labels))?,
            taken,
        })
    }
}

struct Step {
    /// Whether a key ends before the step.
    accepted: bool,
    next: Option<u32>,
    /// The bytes of text that the step took.
    taken: usize,
}

impl<S, B> Dictionary<S, B> {
    /// The number of distinct keys.
    pub fn len(&self) -> usize {
        usize::try_from(self.header.key_count).unwrap_or(usize::MAX)
    }

    /// Whether there are no keys.
    pub fn is_empty(&self) -> bool {
        self.header.key_count == 0
    }

    /// Whether the keys have values. Asking a set for one is an error.
    pub fn is_map(&self) -> bool {
        self.header.is_map
    }

    /// The cache's hits and misses so far.
    pub fn stats(&self) -> Stats {
        lock(&self.reader).stats
    }
}

impl<S, B> fmt::Debug for Dictionary<S, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dictionary")
            .field("len", &self.len())
            .field("is_map", &self.is_map())
            .field("block_size", &self.header.block_size)
            .finish_non_exhaustive()
    }
}
