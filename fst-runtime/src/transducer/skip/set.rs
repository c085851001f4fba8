//! Sets of bytes, laid out for vector search.

/// | bytes | field |
/// | --- | --- |
/// | 32 | a bitmap, indexed by a byte's top bit and low nibble, with a bit for each value of the rest |
/// | 16 | for each low nibble, an ASCII member that has it, or else `0x80` |
/// | 1 | the number of members, up to 4 |
/// | 3 | the first members |
/// | 1 | its `Kind` |
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ByteSet(pub [u8; Self::SIZE]);

pub(super) const BY_NIBBLE: usize = 32;
pub(super) const COUNT: usize = 48;
pub(super) const KIND: usize = 52;

/// How much of a set the table of nibbles tells.
pub(super) enum Kind {
    /// Only the bitmap is complete.
    General,
    /// The table has every member.
    Nibbles,
    /// The other members are all the bytes that are not ASCII.
    NibblesAndHighBytes,
    /// Those are the only members.
    HighBytes,
}

impl ByteSet {
    pub const SIZE: usize = 53;

    /// The union of disjoint, inclusive ranges.
    #[must_use]
    pub const fn new(mut ranges: &[(u8, u8)]) -> Self {
        let mut set = [0; Self::SIZE];
        let (mut count, mut high_bytes, mut nibbles_differ) = (0, 0, true);
        let (mut nibble, mut has_ascii) = (0, false);
        while nibble < 16 {
            set[BY_NIBBLE + nibble] = 0x80;
            nibble += 1;
        }
        while let [(first, last), rest @ ..] = ranges {
            let mut byte = *first as usize;
            while byte <= *last as usize {
                set[(byte >> 7 << 4) | (byte & 15)] |= 1 << ((byte >> 4) & 7);
                if byte < 0x80 {
                    has_ascii = true;
                    nibbles_differ &= set[BY_NIBBLE + (byte & 15)] == 0x80;
                    set[BY_NIBBLE + (byte & 15)] = byte as u8;
                } else {
                    high_bytes += 1;
                }
                if count < 3 {
                    set[COUNT + 1 + count] = byte as u8;
                }
                count += (count < 4) as usize;
                byte += 1;
            }
            ranges = rest;
        }
        set[COUNT] = count as u8;
        set[KIND] = match (nibbles_differ, high_bytes) {
            (true, 0) => Kind::Nibbles,
            (true, 0x80) if !has_ascii => Kind::HighBytes,
            (true, 0x80) => Kind::NibblesAndHighBytes,
            _ => Kind::General,
        } as u8;
        Self(set)
    }

    #[inline]
    #[must_use]
    pub fn contains(&self, byte: u8) -> bool {
        contains(&self.0, byte)
    }
}

/// The bytes of a [`ByteSet`], which may lie in a table.
pub(super) type Set = [u8; ByteSet::SIZE];

#[inline]
pub(super) fn contains(set: &Set, byte: u8) -> bool {
    set[usize::from((byte >> 7 << 4) | (byte & 15))] & (1 << ((byte >> 4) & 7)) != 0
}
