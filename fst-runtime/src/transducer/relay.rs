//! Output that is handed on in pieces, through a little room on the stack.

use core::mem::MaybeUninit;

use super::sink::{Sink, as_room, store};

/// Several times the widest store, so that most of it is used before it is handed on.
pub const ROOM: usize = 512;

/// Takes a piece of output, and returns how many bytes at its end it wants again with the next.
pub type Consumer<'a> = &'a mut dyn FnMut(&[u8]) -> usize;

#[derive(Default)]
pub struct Relay<'a> {
    room: &'a mut [u8],
    len: usize,
    consumer: Option<Consumer<'a>>,
}

impl<'a> Relay<'a> {
    #[inline]
    pub fn new(room: &'a mut [u8; ROOM], consumer: Consumer<'a>) -> Self {
        let consumer = Some(consumer);
        Self {
            room,
            len: 0,
            consumer,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn hand_on(&mut self) {
        if let Some(consumer) = &mut self.consumer {
            let kept = consumer(&self.room[..self.len]);
            if kept > 0 {
                self.room.copy_within(self.len - kept..self.len, 0);
            }
            self.len = kept;
        }
    }

    /// The free room, after handing the output on if that is less than `wanted`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn spare(&mut self, wanted: usize) -> &mut [u8] {
        if self.room.len() - self.len < wanted {
            self.hand_on();
        }
        &mut self.room[self.len..]
    }
}

impl Sink for Relay<'_> {
    /// Only what has not been handed on.
    #[inline]
    fn written(&self) -> usize {
        self.len
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        for piece in bytes.chunks(ROOM / 2) {
            self.spare(piece.len())[..piece.len()].copy_from_slice(piece);
            self.len += piece.len();
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_block<const N: usize>(
        &mut self,
        block: &[u8; N],
        len: usize,
        patch: Option<(usize, u8)>,
    ) {
        let spare = self.spare(N).first_chunk_mut();
        store(
            spare.expect("a block is smaller than the room"),
            block,
            patch,
        );
        self.len += len.min(N);
    }

    #[inline]
    unsafe fn room(&mut self, wanted: usize) -> &mut [MaybeUninit<u8>] {
        // SAFETY: the caller's promise.
        unsafe { as_room(self.spare(wanted.min(ROOM / 2))) }
    }

    #[inline]
    unsafe fn commit(&mut self, len: usize) {
        self.len += len;
    }
}
