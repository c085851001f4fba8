//! Where output goes.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

/// The most bytes that one fixed-width store writes.
#[cfg(feature = "alloc")]
pub const WIDEST_BLOCK: usize = 32;

/// A destination that never refuses a write, so that machines need not check.
///
/// `Default` lets a hot loop move the sink into registers and back.
pub trait Sink: Default {
    /// Whether the sink may allocate, and so whether a run may use a large stack frame too.
    const GROWS: bool = false;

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
}

#[cfg(feature = "alloc")]
impl Sink for Vec<u8> {
    const GROWS: bool = true;

    #[inline]
    fn written(&self) -> usize {
        self.len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(&mut self, bytes: &[u8]) {
        make_room(self, bytes.len());
        self.extend_from_slice(bytes);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_block<const N: usize>(
        &mut self,
        block: &[u8; N],
        len: usize,
        patch: Option<(usize, u8)>,
    ) {
        make_room(self, N);
        let written = self.len();
        // SAFETY: `make_room` left N spare bytes. All N are initialised here, the patch stays
        // inside them, and the length grows by at most N.
        unsafe {
            let spare = self.as_mut_ptr().add(written);
            spare.cast::<[u8; N]>().write(*block);
            if let Some((at, byte)) = patch {
                spare.add(at % N).write(byte);
            }
            self.set_len(written + len.min(N));
        }
    }
}

/// Like `reserve`, but never takes the vector's address, which would keep it out of registers.
#[cfg(feature = "alloc")]
#[cfg_attr(not(debug_assertions), inline(always))]
fn make_room(bytes: &mut Vec<u8>, room: usize) {
    #[cold]
    #[inline(never)]
    fn grown(mut bytes: Vec<u8>, room: usize) -> Vec<u8> {
        bytes.reserve(room);
        bytes
    }
    if bytes.capacity() - bytes.len() < room {
        *bytes = grown(core::mem::take(bytes), room);
    }
}

/// A caller's slice. What does not fit is only counted.
#[derive(Default)]
pub struct Slice<'a> {
    bytes: &'a mut [u8],
    written: usize,
}

impl<'a> Slice<'a> {
    pub fn new(bytes: &'a mut [u8]) -> Self {
        Self { bytes, written: 0 }
    }

    #[inline]
    fn spare(&mut self) -> &mut [u8] {
        self.bytes.get_mut(self.written..).unwrap_or_default()
    }
}

impl Sink for Slice<'_> {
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
        let store = |to: &mut [u8; N]| {
            *to = *block;
            if let Some((at, byte)) = patch {
                to[at % N] = byte;
            }
        };
        if let Some(spare) = self.spare().first_chunk_mut() {
            store(spare);
            self.written += len.min(N);
        } else {
            let mut exact = [0; N];
            store(&mut exact);
            self.write(&exact[..len.min(N)]);
        }
    }
}

/// Drops everything.
#[derive(Default)]
pub struct Discard;

impl Sink for Discard {
    #[inline]
    fn written(&self) -> usize {
        0
    }

    #[inline]
    fn write(&mut self, _: &[u8]) {}

    #[inline]
    fn write_block<const N: usize>(&mut self, _: &[u8; N], _: usize, _: Option<(usize, u8)>) {}
}
