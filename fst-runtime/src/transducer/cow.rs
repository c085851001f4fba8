//! Output that borrows the input if the two are the same.

use alloc::borrow::{Cow, ToOwned};
use alloc::{string::String, vec::Vec};

use super::engine::Engine;
use super::{Rejected, Transducer};
use crate::dictionary::Text;
use crate::vector::{BASELINE, NARROWEST, Vector};

/// `str` or `[u8]`.
pub trait Output: ToOwned + AsRef<[u8]> {
    fn from_bytes(bytes: Vec<u8>) -> Option<Self::Owned>;
}

impl Output for [u8] {
    #[inline]
    fn from_bytes(bytes: Vec<u8>) -> Option<Vec<u8>> {
        Some(bytes)
    }
}

impl Output for str {
    #[inline]
    fn from_bytes(mut bytes: Vec<u8>) -> Option<String> {
        if !is_short_ascii(&mut bytes) && simdutf8::basic::from_utf8(&bytes).is_err() {
            return None;
        }
        // SAFETY: it has just been checked, several times as fast as `String::from_utf8` would.
        Some(unsafe { String::from_utf8_unchecked(bytes) })
    }
}

/// Saves short outputs the call that checks UTF-8. Zeros behind the end make the last block whole,
/// so that there is no loop over single bytes, whose end the processor could not predict.
#[inline]
fn is_short_ascii(bytes: &mut Vec<u8>) -> bool {
    const SHORT: usize = 256;
    let len = bytes.len();
    if len > SHORT || bytes.capacity() - len < NARROWEST {
        return len <= SHORT && bytes.is_ascii();
    }
    bytes.extend_from_slice(&[0; NARROWEST]);
    let mut all = BASELINE.splat(0);
    for block in bytes.as_chunks::<NARROWEST>().0 {
        all = all.or(BASELINE.load(block));
    }
    bytes.truncate(len);
    !all.within(0x80, 0xFF).any()
}

impl<M: Engine> Transducer<M> {
    /// Returns the output for `input`, which is borrowed if the two are the same.
    ///
    /// A string gives a `Cow<str>`, and bytes give a `Cow<[u8]>`. A one-pass machine allocates
    /// nothing until the output differs.
    ///
    /// ```
    /// use std::borrow::Cow;
    ///
    /// fst_macros::transducer! {
    ///     static ESCAPE: Transducer = replace { "<" => "&lt;", "&" => "&amp;" };
    /// }
    /// assert!(matches!(ESCAPE.apply_cow("plain"), Ok(Cow::Borrowed("plain"))));
    /// assert_eq!(ESCAPE.apply_cow("R&D").unwrap(), "R&amp;D");
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`apply`](Self::apply) on a string, and [`apply_bytes`](Self::apply_bytes) on bytes.
    #[inline]
    pub fn apply_cow<'a, T>(&self, input: &'a T) -> Result<Cow<'a, T::Prefix>, Rejected>
    where
        T: Text<Prefix: Output> + ?Sized,
    {
        let input = input.whole();
        let bytes: &[u8] = input.as_ref();
        if self.machine.plainly_keeps(bytes) {
            return Ok(Cow::Borrowed(input));
        }
        match if_changed(&self.machine, bytes)?.map(T::Prefix::from_bytes) {
            None => Ok(Cow::Borrowed(input)),
            Some(Some(output)) => Ok(Cow::Owned(output)),
            Some(None) => Err(Rejected::not_utf8(bytes.len())),
        }
    }
}

/// Compares the output with the input piece by piece, and keeps it from the first difference on.
fn if_changed(machine: &impl Engine, input: &[u8]) -> Result<Option<Vec<u8>>, Rejected> {
    let (mut same, mut changed) = (0, None::<Vec<u8>>);
    machine.relay(input, &mut |piece| {
        if changed.is_none() && input[same..].starts_with(piece) {
            same += piece.len();
            return 0;
        }
        let output = changed.get_or_insert_with(|| {
            let mut output = Vec::with_capacity(input.len().max(same + piece.len()));
            output.extend_from_slice(&input[..same]);
            output
        });
        output.extend_from_slice(piece);
        0
    })?;
    Ok(changed.or_else(|| (same < input.len()).then(|| input[..same].to_vec())))
}
