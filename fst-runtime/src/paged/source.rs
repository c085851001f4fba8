//! Where the blocks come from.

use core::fmt;

/// Storage that holds a paged dictionary from offset 0, such as a file or SPI flash.
///
/// ```
/// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/paged/fixtures/version-1.paged");
/// use fst_runtime::paged::{Dictionary, Source};
///
/// struct Flash(Vec<u8>);
///
/// impl Source for Flash {
///     type Error = &'static str;
///
///     fn read_block(&mut self, offset: u64, block: &mut [u8]) -> Result<(), Self::Error> {
///         let bytes = self.0.get(offset as usize..offset as usize + block.len());
///         block.copy_from_slice(bytes.ok_or("past the end")?);
///         Ok(())
///     }
/// }
///
/// let lemmas = Dictionary::new(Flash(std::fs::read(path)?), [0; 1024]).unwrap();
/// assert_eq!(lemmas.contains("walk"), Ok(true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Source {
    /// Why a read failed.
    type Error;

    /// Fills `block` with the bytes at `offset`.
    ///
    /// Opening reads the 40 bytes of the header. Every later read is one whole block, at a
    /// multiple of the block size.
    ///
    /// # Errors
    ///
    /// If not all of `block` could be filled.
    fn read_block(&mut self, offset: u64, block: &mut [u8]) -> Result<(), Self::Error>;

    /// How many bytes there are, if that is known. A truncated dictionary then fails to open,
    /// rather than failing at the first look-up that needs a missing block.
    fn size(&mut self) -> Option<u64> {
        None
    }
}

impl<S: Source + ?Sized> Source for &mut S {
    type Error = S::Error;

    fn read_block(&mut self, offset: u64, block: &mut [u8]) -> Result<(), Self::Error> {
        S::read_block(self, offset, block)
    }

    fn size(&mut self) -> Option<u64> {
        S::size(self)
    }
}

/// A read past the end of a slice that serves as a [`Source`].
///
/// ```
/// use fst_runtime::paged::Source;
///
/// let error = (&b"short"[..]).read_block(0, &mut [0; 64]).unwrap_err();
/// assert_eq!(error.to_string(), "a read past the end of the slice");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutOfBounds;

impl fmt::Display for OutOfBounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a read past the end of the slice")
    }
}

impl core::error::Error for OutOfBounds {}

impl Source for &[u8] {
    type Error = OutOfBounds;

    fn read_block(&mut self, offset: u64, block: &mut [u8]) -> Result<(), OutOfBounds> {
        let rest = usize::try_from(offset).ok().and_then(|at| self.get(at..));
        let bytes = rest.and_then(|rest| rest.get(..block.len()));
        block.copy_from_slice(bytes.ok_or(OutOfBounds)?);
        Ok(())
    }

    fn size(&mut self) -> Option<u64> {
        self.len().try_into().ok()
    }
}

#[cfg(feature = "std")]
impl Source for std::fs::File {
    type Error = std::io::Error;

    #[cfg(unix)]
    fn read_block(&mut self, offset: u64, block: &mut [u8]) -> std::io::Result<()> {
        std::os::unix::fs::FileExt::read_exact_at(self, block, offset)
    }

    #[cfg(not(unix))]
    fn read_block(&mut self, offset: u64, block: &mut [u8]) -> std::io::Result<()> {
        use std::io::{Read, Seek, SeekFrom};
        self.seek(SeekFrom::Start(offset))?;
        self.read_exact(block)
    }

    fn size(&mut self) -> Option<u64> {
        // A device reports a length of 0.
        let metadata = self.metadata().ok()?;
        metadata.is_file().then_some(metadata.len())
    }
}
