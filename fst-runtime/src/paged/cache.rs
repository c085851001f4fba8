//! A least-recently-used cache of blocks that needs no memory beyond the blocks themselves.
//!
//! Once a block is checked, all of its trailer but its number is spare. Those eight bytes hold the
//! links of a circular list in order of use, and of a chained hash table with a bucket a slot.

use super::format::TRAILER_LEN;

/// A place for one block.
type Slot = u16;

const NO_SLOT: Slot = Slot::MAX;
const NO_BLOCK: u32 = u32::MAX;

/// Where each link is in a slot's trailer.
#[derive(Clone, Copy)]
enum Link {
    Older = 4,
    Newer = 6,
    NextInBucket = 8,
    FirstInBucket = 10,
}

pub(super) struct Cache<B> {
    buffer: B,
    block_size: usize,
    slot_count: Slot,
    /// The slot used last. The list is circular, so the next newer one is the oldest.
    newest: Slot,
    newest_block: u32,
}

/// How much of `bytes` a cache can use for a file of `block_count` blocks.
pub(super) fn usable(bytes: usize, block_size: usize, block_count: u32) -> usize {
    let most = Slot::try_from(block_count).unwrap_or(Slot::MAX);
    (bytes / block_size).min(most.into()) * block_size
}

impl<B: AsMut<[u8]>> Cache<B> {
    /// Fails if `buffer` is smaller than a block.
    pub fn new(mut buffer: B, block_size: usize, block_count: u32) -> Option<Self> {
        let bytes = usable(buffer.as_mut().len(), block_size, block_count);
        let slot_count = Slot::try_from(bytes / block_size).ok()?;
        let last = slot_count.checked_sub(1)?;
        let mut cache = Self {
            buffer,
            block_size,
            slot_count,
            newest: last,
            newest_block: NO_BLOCK,
        };
        for slot in 0..slot_count {
            cache.trailer(slot).fill(0xFF);
        }
        for slot in 0..slot_count {
            cache.join(slot.checked_sub(1).unwrap_or(last), slot);
        }
        Some(cache)
    }

    /// The block without its trailer. If it is absent, `load` writes all of it over the oldest.
    #[inline]
    pub fn get<E>(
        &mut self,
        block: u32,
        load: impl FnOnce(&mut [u8]) -> Result<(), E>,
    ) -> Result<&[u8], E> {
        if block != self.newest_block {
            let slot = match self.find(block) {
                Some(slot) => slot,
                None => self.replace_oldest(block, load)?,
            };
            self.make_newest(slot);
            self.newest_block = block;
        }
        let len = self.block_size - TRAILER_LEN;
        Ok(&self.bytes(self.newest)[..len])
    }

    fn find(&mut self, block: u32) -> Option<Slot> {
        let mut slot = self.link(self.bucket(block), Link::FirstInBucket);
        while slot != NO_SLOT {
            if self.block_in(slot) == block {
                return Some(slot);
            }
            slot = self.link(slot, Link::NextInBucket);
        }
        None
    }

    fn replace_oldest<E>(
        &mut self,
        block: u32,
        load: impl FnOnce(&mut [u8]) -> Result<(), E>,
    ) -> Result<Slot, E> {
        let slot = self.link(self.newest, Link::Newer);
        self.evict(slot);
        let bytes = self.bytes(slot);
        let mut saved = SavedTrailer {
            trailer: bytes.last_chunk().copied().unwrap_or_default(),
            bytes,
        };
        load(saved.bytes)?;
        saved.trailer[..4].copy_from_slice(&block.to_le_bytes());
        drop(saved);
        let bucket = self.bucket(block);
        let first = self.link(bucket, Link::FirstInBucket);
        self.set_link(slot, Link::NextInBucket, first);
        self.set_link(bucket, Link::FirstInBucket, slot);
        Ok(slot)
    }

    fn evict(&mut self, slot: Slot) {
        let block = self.block_in(slot);
        if block == NO_BLOCK {
            return;
        }
        let (mut before, mut link) = (self.bucket(block), Link::FirstInBucket);
        while self.link(before, link) != slot {
            (before, link) = (self.link(before, link), Link::NextInBucket);
        }
        let after = self.link(slot, Link::NextInBucket);
        self.set_link(before, link, after);
        self.trailer(slot)[..4].copy_from_slice(&NO_BLOCK.to_le_bytes());
        self.newest_block = NO_BLOCK;
    }

    fn make_newest(&mut self, slot: Slot) {
        let oldest = self.link(self.newest, Link::Newer);
        if slot != oldest && slot != self.newest {
            let (older, newer) = (self.link(slot, Link::Older), self.link(slot, Link::Newer));
            self.join(older, newer);
            self.join(self.newest, slot);
            self.join(slot, oldest);
        }
        self.newest = slot;
    }

    fn join(&mut self, older: Slot, newer: Slot) {
        self.set_link(older, Link::Newer, newer);
        self.set_link(newer, Link::Older, older);
    }

    fn bucket(&self, block: u32) -> Slot {
        let hash = block.wrapping_mul(0x9E37_79B9) >> 16;
        ((hash * u32::from(self.slot_count)) >> 16) as Slot
    }

    fn bytes(&mut self, slot: Slot) -> &mut [u8] {
        &mut self.buffer.as_mut()[usize::from(slot) * self.block_size..][..self.block_size]
    }

    fn trailer(&mut self, slot: Slot) -> &mut [u8] {
        let end = (usize::from(slot) + 1) * self.block_size;
        &mut self.buffer.as_mut()[end - TRAILER_LEN..end]
    }

    fn block_in(&mut self, slot: Slot) -> u32 {
        let trailer = self.trailer(slot);
        u32::from_le_bytes([trailer[0], trailer[1], trailer[2], trailer[3]])
    }

    fn link(&mut self, slot: Slot, link: Link) -> Slot {
        let trailer = self.trailer(slot);
        Slot::from_le_bytes([trailer[link as usize], trailer[link as usize + 1]])
    }

    fn set_link(&mut self, slot: Slot, link: Link, to: Slot) {
        self.trailer(slot)[link as usize..][..2].copy_from_slice(&to.to_le_bytes());
    }
}

/// Puts a slot's links back after a load, even one that fails or panics.
struct SavedTrailer<'a> {
    bytes: &'a mut [u8],
    trailer: [u8; TRAILER_LEN],
}

impl Drop for SavedTrailer<'_> {
    fn drop(&mut self) {
        let start = self.bytes.len() - TRAILER_LEN;
        self.bytes[start..].copy_from_slice(&self.trailer);
    }
}

#[cfg(test)]
mod tests {
    use std::{vec, vec::Vec};

    use super::*;

    #[test]
    fn behaves_as_a_plain_lru_list_also_when_loads_fail() {
        let mut random = fastrand::Rng::with_seed(6);
        for capacity in [1, 2, 3, 7, 20] {
            let mut cache = Cache::new(vec![0xAA; capacity * 64 + 63], 64, 100).unwrap();
            let mut newest_last: Vec<u8> = Vec::new();
            for _ in 0..3000 {
                let (block, fails) = (random.u8(..30), random.u8(..10) == 0);
                let mut loaded = false;
                let result = cache.get(block.into(), |bytes| {
                    loaded = true;
                    bytes.fill(block);
                    if fails { Err(()) } else { Ok(()) }
                });
                assert_eq!(loaded, !newest_last.contains(&block));
                newest_last.retain(|&other| other != block);
                if newest_last.len() == capacity {
                    newest_last.remove(0);
                }
                if loaded && fails {
                    assert_eq!(result, Err(()));
                } else {
                    assert_eq!(result, Ok(&[block; 64 - TRAILER_LEN][..]));
                    newest_last.push(block);
                }
            }
        }
    }
}
