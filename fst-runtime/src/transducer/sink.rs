//! Where output and actions go.

use core::mem::MaybeUninit;

/// A destination that never refuses a write, so that machines need not check.
///
/// A sink owns nothing, and `Default` gives an empty one. So a hot loop can move it into registers
/// and back, and a panic in between loses nothing of the caller's.
pub trait Sink: Default {
    /// Whether the sink may allocate, and so whether a run may use a large stack frame too.
    const GROWS: bool = false;
    /// Whether the output is of no interest.
    const DISCARDS: bool = false;
    /// Whether all that was written can be [taken back](Self::rewind).
    const REWINDS: bool = false;

    fn written(&self) -> usize;

    fn write(&mut self, bytes: &[u8]);

    /// Writes at most `len` bytes of `block`, after setting the byte at `patch.0` to `patch.1`.
    /// Storing the whole block and then advancing by `len` takes no branch on `len`.
    fn write_block<const N: usize>(
        &mut self,
        block: &[u8; N],
        len: usize,
        patch: Option<(usize, u8)>,
    );

    /// The memory behind the output: at least `wanted` bytes if the sink grows, or else what it has.
    ///
    /// # Safety
    ///
    /// Only initialised bytes are stored there.
    unsafe fn room(&mut self, wanted: usize) -> &mut [MaybeUninit<u8>];

    /// Makes the first `len` bytes of the room part of the output.
    ///
    /// # Safety
    ///
    /// The last call was to `room`, and so many bytes of its answer have been initialised.
    unsafe fn commit(&mut self, len: usize);

    /// Reports an action that stands behind `offset` symbols, and returns whether to stop.
    #[inline]
    #[must_use]
    fn stops_at(&mut self, _action: u32, _offset: usize) -> bool {
        false
    }

    /// Adds to the input offsets of later actions, for a part that reads a piece of the input.
    /// The sum wraps, so that it can be undone.
    #[inline]
    fn shift_input(&mut self, _bytes: usize) {}

    /// Tells how the offsets of later actions count, for a pass that reads labels.
    #[inline]
    fn set_symbols_per_byte(&mut self, _symbols: usize) {}

    /// Keeps only the first `len` bytes, if the sink [`REWINDS`](Self::REWINDS).
    #[inline]
    fn rewind(&mut self, _len: usize) {}
}

/// Stores `block` with its patch, which is taken to lie inside it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn store<const N: usize>(to: &mut [u8; N], block: &[u8; N], patch: Option<(usize, u8)>) {
    *to = *block;
    if let Some((at, byte)) = patch {
        to[at % N] = byte;
    }
}

/// # Safety
///
/// Only initialised bytes are stored in the result.
#[inline]
pub(super) unsafe fn as_room(bytes: &mut [u8]) -> &mut [MaybeUninit<u8>] {
    // SAFETY: the two have the same layout, and the caller keeps the bytes initialised.
    unsafe { core::slice::from_raw_parts_mut(bytes.as_mut_ptr().cast(), bytes.len()) }
}

/// A caller's slice. What does not fit is only counted.
#[derive(Default)]
pub struct Slice<'a> {
    bytes: &'a mut [u8],
    written: usize,
}

impl<'a> Slice<'a> {
    #[inline]
    pub fn new(bytes: &'a mut [u8]) -> Self {
        Self { bytes, written: 0 }
    }

    #[inline]
    fn spare(&mut self) -> &mut [u8] {
        self.bytes.get_mut(self.written..).unwrap_or_default()
    }
}

impl Sink for Slice<'_> {
    const REWINDS: bool = true;

    #[inline]
    fn rewind(&mut self, len: usize) {
        self.written = len;
    }
    #[inline]
    fn written(&self) -> usize {
        self.written
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        if let Some(spare) = self.spare().get_mut(..bytes.len()) {
            spare.copy_from_slice(bytes);
        }
        self.written = self.written.saturating_add(bytes.len());
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_block<const N: usize>(
        &mut self,
        block: &[u8; N],
        len: usize,
        patch: Option<(usize, u8)>,
    ) {
        if let Some(spare) = self.spare().first_chunk_mut() {
            store(spare, block, patch);
            self.written += len.min(N);
        } else {
            let mut exact = [0; N];
            store(&mut exact, block, patch);
            self.write(&exact[..len.min(N)]);
        }
    }

    #[inline]
    unsafe fn room(&mut self, _: usize) -> &mut [MaybeUninit<u8>] {
        // SAFETY: the caller's promise.
        unsafe { as_room(self.spare()) }
    }

    #[inline]
    unsafe fn commit(&mut self, len: usize) {
        self.written += len;
    }
}

/// Drops everything.
#[derive(Default)]
pub struct Discard;

impl Sink for Discard {
    const DISCARDS: bool = true;
    const REWINDS: bool = true;

    #[inline]
    fn written(&self) -> usize {
        0
    }

    #[inline]
    fn write(&mut self, _: &[u8]) {}

    #[inline]
    fn write_block<const N: usize>(&mut self, _: &[u8; N], _: usize, _: Option<(usize, u8)>) {}

    #[inline]
    unsafe fn room(&mut self, _: usize) -> &mut [MaybeUninit<u8>] {
        &mut []
    }

    #[inline]
    unsafe fn commit(&mut self, _: usize) {}
}
