//! States one after another, each in the format that suits it.
//!
//! A state starts with a header byte: its format, [`ACCEPTING`], and in the high four bits a count,
//! or [`LONG_COUNT`] if the count follows in two bytes. A *link* is the offset of a state and then
//! what the arc adds to the rank. Eight bytes of padding end the table.

use core::hint::select_unpredictable;

use super::code_map::CodeMap;
use super::{Cursor, Walker};
use crate::dictionary::tables::{bytes_at, low_bits, u16_at, u32_at, u64_at};

/// `count` codes, busiest first, then their links.
pub const LIST: u8 = 0;
/// `count` codes in order, then their links.
pub const BINARY: u8 = 1;
/// A 32-bit seed, two 16-bit displacements for each bucket, `count` codes, then their links.
pub const HASH: u8 = 2;
/// The lowest code, then links for `count` codes from there, with offset 0 for no arc.
pub const DIRECT: u8 = 3;
/// `count` bytes of text, then a link.
pub const CHAIN: u8 = 4;
/// `count` bytes of text, then the state that they lead to.
pub const CHAIN_TO_NEXT: u8 = 5;
/// The header's flag for a state at which a key ends.
pub const ACCEPTING: u8 = 8;
/// The header's count when the real one does not fit.
pub const LONG_COUNT: usize = 15;

/// How many buckets `phf` spreads `count` codes over.
#[inline(always)]
pub const fn bucket_count(count: usize) -> usize {
    count.div_ceil(3)
}

/// The bucket of `code` and the two numbers that `phf` displaces it by.
#[inline(always)]
pub const fn hash_code(code: u32, seed: u32, count: usize) -> [u32; 3] {
    // Two rounds of multiplying by odd constants. The bucket comes from the top 20 bits, and the
    // two numbers from the 16 below those and the 16 below again.
    let spread = ((code ^ seed) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let hash = (spread ^ (spread >> 32)).wrapping_mul(0xD6E8_FEB8_6659_FD93);
    let bucket = ((hash >> 44) * bucket_count(count) as u64) >> 20;
    [
        bucket as u32,
        (hash >> 28) as u16 as u32,
        (hash >> 12) as u16 as u32,
    ]
}

/// An automaton whose states are their offsets in one table. The start state is first.
#[derive(Clone, Copy, Debug)]
pub struct States<'t> {
    /// What the codes stand for.
    pub alphabet: CodeMap<'t>,
    /// The table.
    pub bytes: &'t [u8],
    /// The width of a link's offset.
    pub offset_bytes: u32,
    /// The width of a link's rank: 0 in a set.
    pub rank_bytes: u32,
}

impl States<'_> {
    #[inline(always)]
    fn code_bytes(&self) -> usize {
        match self.alphabet {
            CodeMap::Characters { .. } => 2,
            _ => 1,
        }
    }

    #[inline(always)]
    fn code(&self, codes: usize, index: usize) -> u32 {
        match self.code_bytes() {
            2 => u16_at(self.bytes, codes + 2 * index).into(),
            _ => bytes_at::<1>(self.bytes, codes + index)[0].into(),
        }
    }

    #[inline(always)]
    fn follow(&self, cursor: Cursor, links: usize, index: usize) -> Cursor {
        let link = u64_at(
            self.bytes,
            links + index * (self.offset_bytes + self.rank_bytes) as usize,
        );
        Cursor {
            state: low_bits(link, 8 * self.offset_bytes).into(),
            rank: cursor.rank + low_bits(link >> (8 * self.offset_bytes), 8 * self.rank_bytes),
        }
    }

    /// The last index whose code is at most `code`.
    #[inline(always)]
    fn binary_search(&self, codes: usize, mut count: usize, code: u32) -> usize {
        let mut first = 0;
        while count > 1 {
            let middle = first + count / 2;
            first = select_unpredictable(self.code(codes, middle) <= code, middle, first);
            count -= count / 2;
        }
        first
    }

    /// The only index that may hold `code`.
    #[inline(always)]
    fn hash_search(&self, body: usize, count: usize, code: u32) -> Option<usize> {
        let [bucket, f1, f2] = hash_code(code, u32_at(self.bytes, body), count);
        let pair = u32_at(self.bytes, body + 4 + 4 * bucket as usize);
        let displaced = f1
            .wrapping_mul(pair & 0xFFFF)
            .wrapping_add(f2 + (pair >> 16));
        Some(displaced.checked_rem(count as u32)? as usize)
    }
}

impl Walker for States<'_> {
    #[inline(always)]
    fn start(&self) -> Cursor {
        Cursor { state: 0, rank: 0 }
    }

    #[inline(always)]
    fn accepts(&self, cursor: Cursor) -> bool {
        bytes_at::<1>(self.bytes, cursor.state as usize)[0] & ACCEPTING != 0
    }

    #[inline(always)]
    fn step(&self, cursor: Cursor, text: &[u8], at: usize) -> Option<(Cursor, usize)> {
        let state = cursor.state as usize;
        let header = *self.bytes.get(state)?;
        let format = header & (ACCEPTING - 1);
        let (count, body) = match usize::from(header >> 4) {
            LONG_COUNT => (u16_at(self.bytes, state + 1).into(), state + 3),
            count => (count, state + 1),
        };
        if format >= CHAIN {
            if !same(
                text.get(at..at + count)?,
                self.bytes.get(body..body + count)?,
            ) {
                return None;
            }
            let next = match format {
                CHAIN => self.follow(cursor, body + count, 0),
                _ => Cursor {
                    state: (body + count) as u64,
                    rank: cursor.rank + u32::from(header & ACCEPTING != 0),
                },
            };
            return Some((next, at + count));
        }
        let (code, end) = self.alphabet.read(text, at)?;
        let (codes, index) = match format {
            LIST => (
                body,
                (0..count).find(|&index| self.code(body, index) == code)?,
            ),
            BINARY => (body, self.binary_search(body, count, code)),
            HASH => (
                body + 4 + 4 * bucket_count(count),
                self.hash_search(body, count, code)?,
            ),
            _ => {
                let index = code.wrapping_sub(self.code(body, 0)) as usize;
                if index >= count {
                    return None;
                }
                let next = self.follow(cursor, body + self.code_bytes(), index);
                return (next.state != 0).then_some((next, end));
            }
        };
        let links = codes + count * self.code_bytes();
        (self.code(codes, index) == code).then(|| (self.follow(cursor, links, index), end))
    }
}

/// Most chains are too short to be worth a call to `memcmp`.
#[inline(always)]
fn same(a: &[u8], b: &[u8]) -> bool {
    match (a, b) {
        ([a], [b]) => a == b,
        _ => a == b,
    }
}
