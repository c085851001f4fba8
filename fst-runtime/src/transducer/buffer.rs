//! Output that grows: the end of a caller's vector, or the text between two passes.

use alloc::vec::Vec;
use core::mem::{self, MaybeUninit};
use core::{ptr, slice};

use super::sink::Sink;

/// Writes behind the contents of a vector, which learns its new length only when it has to grow
/// and at the end. Against `extend_from_slice` on the vector itself, that saves three loads and a
/// store for each write.
///
/// `capacity` bytes at `start` can be written, and the first `len` are initialised. They are the
/// allocation of `heap` if it has one, and otherwise the inline bytes of a [`Space`], or none.
#[derive(Debug)]
pub struct Buffer<'a> {
    start: *mut u8,
    len: usize,
    capacity: usize,
    heap: Option<&'a mut Vec<u8>>,
}

impl Default for Buffer<'_> {
    #[inline]
    fn default() -> Self {
        Self {
            start: ptr::dangling_mut(),
            len: 0,
            capacity: 0,
            heap: None,
        }
    }
}

impl<'a> Buffer<'a> {
    /// Lets `work` append to `output`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn appending<T>(output: &'a mut Vec<u8>, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut buffer = Self::over(output);
        let result = work(&mut buffer);
        buffer.settle();
        result
    }

    #[inline]
    fn over(heap: &'a mut Vec<u8>) -> Self {
        Self {
            start: heap.as_mut_ptr(),
            len: heap.len(),
            capacity: heap.capacity(),
            heap: Some(heap),
        }
    }

    /// Tells the vector its length. The bytes are in it, or else there are none.
    #[inline]
    fn settle(self) {
        if let Some(heap) = self.heap {
            // SAFETY: so many bytes of its allocation are initialised.
            unsafe { heap.set_len(self.len) };
        }
    }

    #[inline]
    fn bytes(&self) -> &[u8] {
        // SAFETY: so many bytes are initialised.
        unsafe { slice::from_raw_parts(self.start, self.len) }
    }

    /// Never takes the buffer's own address, which would keep it out of registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reserve(&mut self, room: usize) {
        if self.capacity - self.len < room {
            *self = mem::take(self).grown(room);
        }
    }

    #[cold]
    #[inline(never)]
    fn grown(mut self, room: usize) -> Self {
        let heap = self.heap.take().expect("an empty sink is never written to");
        if heap.capacity() == 0 {
            heap.reserve(self.len.saturating_add(room));
            heap.extend_from_slice(self.bytes());
        } else {
            // SAFETY: so many bytes of its allocation are initialised.
            unsafe { heap.set_len(self.len) };
            heap.reserve(room);
        }
        Self::over(heap)
    }
}

impl Sink for Buffer<'_> {
    const GROWS: bool = true;
    const REWINDS: bool = true;

    #[inline]
    fn rewind(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    #[inline]
    fn written(&self) -> usize {
        self.len
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(&mut self, bytes: &[u8]) {
        self.reserve(bytes.len());
        // SAFETY: there is room, and nothing else can refer to it.
        unsafe { ptr::copy_nonoverlapping(bytes.as_ptr(), self.start.add(self.len), bytes.len()) };
        self.len += bytes.len();
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_block<const N: usize>(
        &mut self,
        block: &[u8; N],
        len: usize,
        patch: Option<(usize, u8)>,
    ) {
        self.reserve(N);
        // SAFETY: there is room for N bytes. All N are initialised here, the patch stays inside
        // them, and the length grows by at most N.
        unsafe {
            let room = self.start.add(self.len);
            room.cast::<[u8; N]>().write(*block);
            if let Some((at, byte)) = patch {
                room.add(at % N).write(byte);
            }
        }
        self.len += len.min(N);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn room(&mut self, wanted: usize) -> &mut [MaybeUninit<u8>] {
        self.reserve(wanted);
        // SAFETY: these are the bytes from `len` to `capacity`.
        unsafe {
            slice::from_raw_parts_mut(self.start.add(self.len).cast(), self.capacity - self.len)
        }
    }

    #[inline]
    unsafe fn commit(&mut self, len: usize) {
        self.len += len;
    }
}

/// Holds the text between two passes.
pub trait Scratch {
    /// Replaces the text by what `work` writes.
    fn fill<T>(&mut self, work: impl FnOnce(&mut Buffer<'_>) -> T) -> T;

    fn text(&mut self) -> &mut [u8];
}

impl Scratch for Vec<u8> {
    #[inline]
    fn fill<T>(&mut self, work: impl FnOnce(&mut Buffer<'_>) -> T) -> T {
        self.clear();
        Buffer::appending(self, work)
    }

    #[inline]
    fn text(&mut self) -> &mut [u8] {
        self
    }
}

/// Enough for a line of text, and for the wide stores behind its end.
const INLINE: usize = 384;

/// Scratch that allocates only for a long text.
#[derive(Debug)]
pub struct Space {
    /// The first `inline_len` are initialised. They are the text until `heap` has an allocation.
    inline: [MaybeUninit<u8>; INLINE],
    inline_len: usize,
    heap: Vec<u8>,
}

impl Default for Space {
    #[inline]
    fn default() -> Self {
        Self {
            inline: [const { MaybeUninit::uninit() }; INLINE],
            inline_len: 0,
            heap: Vec::new(),
        }
    }
}

impl Scratch for Space {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill<T>(&mut self, work: impl FnOnce(&mut Buffer<'_>) -> T) -> T {
        self.heap.clear();
        let mut buffer = Buffer::over(&mut self.heap);
        let inline = self.inline.as_mut_ptr().cast();
        if buffer.capacity == 0 {
            (buffer.start, buffer.capacity) = (inline, INLINE);
        }
        let result = work(&mut buffer);
        if buffer.start == inline {
            self.inline_len = buffer.len;
        } else {
            buffer.settle();
        }
        result
    }

    #[inline]
    fn text(&mut self) -> &mut [u8] {
        match self.heap.capacity() {
            // SAFETY: so many bytes are initialised.
            0 => unsafe {
                slice::from_raw_parts_mut(self.inline.as_mut_ptr().cast(), self.inline_len)
            },
            _ => &mut self.heap,
        }
    }
}
