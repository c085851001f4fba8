//! The bytes of a paged file, for the reader and the writer. `docs/paged.md` describes them.

use super::Error;
use crate::dictionary::case::Case;

const MAGIC: [u8; 8] = *b"\x89FSTPAG\n";
/// Version 2 adds the flag [`IGNORES_ASCII_CASE`]. A file without it is written as version 1, which
/// every reader knows.
pub(super) const VERSION: u16 = 2;
pub(super) const HEADER_LEN: usize = 40;
const IS_MAP: u8 = 1;
const IGNORES_CASE: u8 = 2;
const IGNORES_ASCII_CASE: u8 = 4;

/// The block sizes that the format allows.
pub const BLOCK_SIZES: core::ops::RangeInclusive<usize> = 64..=65_536;
/// Each block ends in its number, the file's fingerprint and a checksum.
pub const TRAILER_LEN: usize = 12;

/// In the first byte of a record: a key ends at this state.
pub const ACCEPTS: u8 = 0x80;
/// In the first byte of a record: a further record has more arcs of this state.
pub const CONTINUES: u8 = 0x40;
/// In the first byte of a record: the two bits that say how its targets are stored.
const TARGETS: u8 = 0x30;
/// Every arc leads to the record that follows, so no target is stored.
pub const ADJACENT: u8 = 0x00;
/// Each target is a distance of one byte.
pub const NEAR: u8 = 0x10;
/// A further byte says how many targets are distances. The others are addresses.
pub const MIXED: u8 = 0x20;
/// Each target is an address.
pub const FAR: u8 = 0x30;
/// In the first byte of a record: the number of arcs, or all ones if the next byte holds it.
pub const COUNT: u8 = 0x0F;
/// The distance that says "no key continues with this byte".
pub const NOWHERE: u8 = 0xFF;

/// What the start of a file says.
#[derive(Clone, Copy, Debug)]
pub struct Header {
    /// Whether accepting states have values.
    pub is_map: bool,
    /// How the keys are folded.
    pub case: Case,
    /// The bytes in an address, from 2 to 4.
    pub address_width: u8,
    /// The bytes in a block, its trailer included.
    pub block_size: u32,
    /// The blocks in the file, the header's included.
    pub block_count: u32,
    /// The address of the start state.
    pub start: u32,
    /// The number of distinct keys.
    pub key_count: u32,
    /// The bytes in the longest key.
    pub longest_key: u32,
}

/// An address holds a block's number above this many bits of offset.
#[must_use]
pub fn offset_bits(block_size: u32) -> u32 {
    block_size.next_power_of_two().trailing_zeros()
}

/// Reads up to four bytes, least significant first.
#[inline]
pub(super) fn number(bytes: &[u8]) -> u32 {
    let push = |number: u32, &byte| number << 8 | u32::from(byte);
    bytes.iter().rev().fold(0, push)
}

impl Header {
    /// Writes the header and every trailer into `file`, which is complete but for those.
    pub fn seal(&self, file: &mut [u8]) {
        file[..8].copy_from_slice(&MAGIC);
        let (version, case_flag) = match self.case {
            Case::Exact => (1, 0),
            Case::Unicode => (1, IGNORES_CASE),
            Case::Ascii => (VERSION, IGNORES_ASCII_CASE),
        };
        file[8..10].copy_from_slice(&version.to_le_bytes());
        file[10] = u8::from(self.is_map) * IS_MAP + case_flag;
        file[11] = self.address_width;
        let mut put =
            |at: usize, field: u32| file[at..at + 4].copy_from_slice(&field.to_le_bytes());
        put(12, self.block_size);
        put(16, self.block_count);
        put(20, self.start);
        put(24, self.key_count);
        put(28, self.longest_key);
        let fingerprint = crc32fast::hash(file);
        file[32..36].copy_from_slice(&fingerprint.to_le_bytes());
        append_checksum(&mut file[..HEADER_LEN]);
        for (block, number) in file.chunks_exact_mut(self.block_size as usize).zip(0u32..) {
            let trailer = block.len() - TRAILER_LEN;
            block[trailer..][..4].copy_from_slice(&number.to_le_bytes());
            block[trailer..][4..8].copy_from_slice(&fingerprint.to_le_bytes());
            append_checksum(block);
        }
    }

    /// Returns the header and the file's fingerprint. `bytes` is short if the file is.
    pub(super) fn parse<E>(bytes: &[u8]) -> Result<(Self, u32), Error<E>> {
        if bytes.is_empty() || !MAGIC.starts_with(&bytes[..bytes.len().min(MAGIC.len())]) {
            return Err(Error::Foreign);
        }
        let bytes: &[u8; HEADER_LEN] = bytes.try_into().map_err(|_| Error::Truncated)?;
        let version = u16::from_le_bytes([bytes[8], bytes[9]]);
        if !(1..=VERSION).contains(&version) {
            return Err(Error::UnsupportedVersion { version });
        }
        let field = |at: usize| number(&bytes[at..at + 4]);
        let header = Self {
            is_map: bytes[10] & IS_MAP != 0,
            case: match bytes[10] & !IS_MAP {
                0 => Case::Exact,
                IGNORES_CASE => Case::Unicode,
                IGNORES_ASCII_CASE if version >= 2 => Case::Ascii,
                _ => return Err(Error::Damaged { block: 0 }),
            },
            address_width: bytes[11],
            block_size: field(12),
            block_count: field(16),
            start: field(20),
            key_count: field(24),
            longest_key: field(28),
        };
        let valid = has_checksum(bytes) && header.is_sane();
        valid
            .then_some((header, field(32)))
            .ok_or(Error::Damaged { block: 0 })
    }

    fn is_sane(&self) -> bool {
        (2..=4).contains(&self.address_width)
            && usize::try_from(self.block_size).is_ok_and(|size| BLOCK_SIZES.contains(&size))
            && (2..=1 << (32 - offset_bits(self.block_size))).contains(&self.block_count)
            && u64::from(self.longest_key) < self.file_len()
    }

    pub(super) fn file_len(&self) -> u64 {
        u64::from(self.block_size) * u64::from(self.block_count)
    }
}

fn append_checksum(bytes: &mut [u8]) {
    let (covered, checksum) = bytes.split_at_mut(bytes.len() - 4);
    checksum.copy_from_slice(&crc32fast::hash(covered).to_le_bytes());
}

fn has_checksum(bytes: &[u8]) -> bool {
    let (covered, checksum) = bytes.split_at(bytes.len() - 4);
    crc32fast::hash(covered) == number(checksum)
}

/// Whether `block` is undamaged, and is that block of that file.
pub(super) fn is_intact(block: &[u8], expected_number: u32, fingerprint: u32) -> bool {
    let trailer = &block[block.len() - TRAILER_LEN..];
    number(&trailer[..4]) == expected_number
        && number(&trailer[4..8]) == fingerprint
        && has_checksum(block)
}

/// A state, or some of its arcs.
pub(super) struct Record<'b> {
    /// If a key ends here, the address of its values, which in a set is 0.
    pub accepted: Option<u32>,
    /// The address of the record that has the arcs that this one lacks.
    pub continuation: Option<u32>,
    pub labels: &'b [u8],
    /// The targets of the first arcs, counted from `end`.
    distances: &'b [u8],
    /// The targets of the other arcs.
    addresses: &'b [u8],
    address_width: usize,
    end: u32,
}

impl<'b> Record<'b> {
    /// Reads the record at `address`. `bytes` runs from there to the block's trailer.
    #[inline]
    pub fn parse(mut bytes: &'b [u8], address: u32, header: &Header) -> Option<Self> {
        let (available, address_width) = (bytes.len(), usize::from(header.address_width));
        let &first = bytes.split_off_first()?;
        let count = match first & COUNT {
            COUNT => usize::from(*bytes.split_off_first()?) + 1,
            count => usize::from(count),
        };
        let (near, far) = match first & TARGETS {
            ADJACENT => (0, 0),
            NEAR => (count, 0),
            MIXED => {
                let near = usize::from(*bytes.split_off_first()?);
                (near, count.checked_sub(near)?)
            }
            _ => (0, count),
        };
        let (mut accepted, mut continuation) = (None, None);
        if first & ACCEPTS != 0 {
            let width = if header.is_map { address_width } else { 0 };
            accepted = Some(number(bytes.split_off(..width)?));
        }
        if first & CONTINUES != 0 {
            continuation = Some(number(bytes.split_off(..address_width)?));
        }
        Some(Self {
            accepted,
            continuation,
            labels: bytes.split_off(..count)?,
            distances: bytes.split_off(..near)?,
            addresses: bytes.split_off(..far * address_width)?,
            address_width,
            end: address.checked_add(u32::try_from(available - bytes.len()).ok()?)?,
        })
    }

    /// The address that the arc at `index` leads to, unless it is a dead end.
    #[inline]
    pub fn target(&self, index: usize) -> Option<u32> {
        if let Some(&distance) = self.distances.get(index) {
            return (distance != NOWHERE).then(|| self.end.saturating_add(distance.into()));
        }
        let start = (index - self.distances.len()) * self.address_width;
        let address = self.addresses.get(start..start + self.address_width);
        Some(address.map_or(self.end, number))
    }
}
