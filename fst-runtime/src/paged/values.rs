//! The values of one key.

use super::{Dictionary, Error, Source, lock::lock};

/// The values of one key, in the order in which they were given. See [`Dictionary::values`].
///
/// With `alloc` this is also an iterator of `String`s.
///
/// ```
/// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/paged/fixtures/version-1.paged");
/// let lemmas = fst_runtime::paged::Dictionary::open(path, 4096)?;
/// let (mut values, mut buffer) = (lemmas.values("leaves")?, [0; 16]);
/// assert_eq!(values.next_into(&mut buffer)?, Some("leaf"));
/// assert_eq!(values.next_into(&mut buffer)?, Some("leave"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Values<'d, S, B> {
    pub(super) dictionary: &'d Dictionary<S, B>,
    pub(super) next: Option<u32>,
}

impl<S: Source, B: AsMut<[u8]>> Values<'_, S, B> {
    /// Copies the next value to the start of `buffer`.
    ///
    /// # Errors
    ///
    /// If the value does not fit or cannot be read. The next call then tries the same value again.
    pub fn next_into<'b>(
        &mut self,
        buffer: &'b mut [u8],
    ) -> Result<Option<&'b str>, Error<S::Error>> {
        self.read(|len| buffer.get_mut(..len))
    }

    /// Copies the next value into the space that `space_for` finds for its length.
    fn read<'b>(
        &mut self,
        space_for: impl FnOnce(usize) -> Option<&'b mut [u8]>,
    ) -> Result<Option<&'b str>, Error<S::Error>> {
        let Some(address) = self.next else {
            return Ok(None);
        };
        let mut reader = lock(&self.dictionary.reader);
        let value = reader.value(address)?;
        let bytes = space_for(value.len).ok_or(Error::BufferTooSmall { needed: value.len })?;
        let end = reader.copy(value.start, bytes)?;
        let text = str::from_utf8(bytes).map_err(|_| reader.damaged(address))?;
        self.next = (!value.is_last).then_some(end);
        Ok(Some(text))
    }
}

/// Ends after an error.
#[cfg(feature = "alloc")]
impl<S: Source, B: AsMut<[u8]>> Iterator for Values<'_, S, B> {
    type Item = Result<alloc::string::String, Error<S::Error>>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut bytes = alloc::vec::Vec::new();
        let buffer = &mut bytes;
        let value = self.read(move |len| {
            buffer.try_reserve_exact(len).ok()?;
            buffer.resize(len, 0);
            Some(buffer)
        });
        if value.is_err() {
            self.next = None;
        }
        value.map(|text| text.map(Into::into)).transpose()
    }
}

impl<S, B> core::fmt::Debug for Values<'_, S, B> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Values").finish_non_exhaustive()
    }
}
