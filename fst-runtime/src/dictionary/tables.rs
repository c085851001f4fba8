//! Reading little-endian tables. Past the end of a table, everything reads as zero.

use core::ops::{Index, Range};

#[inline(always)]
pub(super) fn bytes_at<const N: usize>(table: &[u8], at: usize) -> [u8; N] {
    match table
        .get(at..at.wrapping_add(N))
        .and_then(<[u8]>::first_chunk)
    {
        Some(bytes) => *bytes,
        None => {
            crate::hint::cold_path();
            [0; N]
        }
    }
}

#[inline(always)]
pub(super) fn u16_at(table: &[u8], at: usize) -> u16 {
    u16::from_le_bytes(bytes_at(table, at))
}

#[inline(always)]
pub(super) fn u32_at(table: &[u8], at: usize) -> u32 {
    u32::from_le_bytes(bytes_at(table, at))
}

#[inline(always)]
pub(super) fn u64_at(table: &[u8], at: usize) -> u64 {
    u64::from_le_bytes(bytes_at(table, at))
}

/// The lowest `bits` bits of `word`, for up to 32 bits.
#[inline(always)]
pub(super) fn low_bits(word: u64, bits: u32) -> u32 {
    (word & ((1 << bits) - 1)) as u32
}

/// Starts a table on a cache line. This only helps speed: tables are read at any address.
#[derive(Debug)]
#[repr(align(64))]
pub struct Aligned<const N: usize>(pub [u8; N]);

/// Numbers of `bits` bits each, followed by eight bytes of padding.
#[derive(Clone, Copy, Debug)]
pub struct PackedInts<'t> {
    /// The table.
    pub bytes: &'t [u8],
    /// At most 32.
    pub bits: u32,
}

impl PackedInts<'_> {
    /// The number at `index`.
    #[inline(always)]
    pub fn get(&self, index: usize) -> u32 {
        let bit = index as u64 * u64::from(self.bits);
        low_bits(
            u64_at(self.bytes, (bit / 8) as usize) >> (bit % 8),
            self.bits,
        )
    }
}

/// Strings or byte strings, end to end.
#[derive(Clone, Copy, Debug)]
pub struct Texts<'t, T: ?Sized> {
    /// All of them.
    pub joined: &'t T,
    /// Where each one starts, and where the last one ends.
    pub bounds: PackedInts<'t>,
}

impl<'t, T: Index<Range<usize>, Output = T> + ?Sized> Texts<'t, T> {
    /// The text at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> &'t T {
        &self.joined[self.bounds.get(index) as usize..self.bounds.get(index + 1) as usize]
    }
}
