//! Sets of bytes, laid out so that every kind of vector can test for their members.

use super::{Vector, WIDEST};

/// | bytes | field |
/// | --- | --- |
/// | 32 | a bitmap, indexed by a byte's top bit and low nibble, with a bit for each value of the rest |
/// | 16 | for each low nibble, an ASCII member that has it, or else `0x80` |
/// | 1 | its `Kind` |
/// | 1 | the number of its ranges |
/// | 16 | the first and last byte of each of the first ranges |
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ByteSet(pub [u8; Self::SIZE]);

const BY_NIBBLE: usize = 32;
const KIND: usize = 48;
const RANGE_COUNT: usize = 49;
const RANGES: usize = 50;
/// Comparing with more ranges takes longer than looking each byte up.
const MOST_RANGES: usize = 8;

/// Which tables tell the members. The earlier kinds take fewer instructions.
enum Kind {
    /// The table of nibbles has every member.
    Nibbles,
    /// The other members are all the bytes that are not ASCII.
    NibblesAndHighBytes,
    /// The first half of the bitmap has every member.
    Ascii,
    General,
}

/// The byte of the bitmap for `byte`, and the bit in it.
#[inline]
const fn place(byte: u8) -> (usize, u8) {
    (
        ((byte >> 7 << 4) | (byte & 15)) as usize,
        1 << ((byte >> 4) & 7),
    )
}

impl ByteSet {
    pub const SIZE: usize = RANGES + 2 * MOST_RANGES;

    /// The union of inclusive ranges.
    #[must_use]
    pub const fn new(mut ranges: &[(u8, u8)]) -> Self {
        let mut members = [false; 256];
        while let [(first, last), rest @ ..] = ranges {
            let mut byte = *first as usize;
            while byte <= *last as usize {
                members[byte] = true;
                byte += 1;
            }
            ranges = rest;
        }
        Self::of(&members)
    }

    /// The bytes for which `members` holds.
    #[must_use]
    pub const fn of(members: &[bool; 256]) -> Self {
        let mut set = [0; Self::SIZE];
        let (mut byte, mut ranges, mut high_bytes, mut nibbles_differ) = (0, 0, 0, true);
        while byte < 256 {
            let by_nibble = BY_NIBBLE + (byte & 15);
            if byte < 16 {
                set[by_nibble] = 0x80;
            }
            if members[byte] {
                let (at, bit) = place(byte as u8);
                set[at] |= bit;
                if byte < 0x80 {
                    nibbles_differ &= set[by_nibble] == 0x80;
                    set[by_nibble] = byte as u8;
                } else {
                    high_bytes += 1;
                }
                let starts_range = byte == 0 || !members[byte - 1];
                ranges += starts_range as usize;
                if ranges <= MOST_RANGES {
                    if starts_range {
                        set[RANGES + 2 * ranges - 2] = byte as u8;
                    }
                    set[RANGES + 2 * ranges - 1] = byte as u8;
                }
            }
            byte += 1;
        }
        set[RANGE_COUNT] = ranges as u8;
        set[KIND] = match (nibbles_differ, high_bytes) {
            (true, 0) => Kind::Nibbles,
            (true, 0x80) => Kind::NibblesAndHighBytes,
            (false, 0) => Kind::Ascii,
            _ => Kind::General,
        } as u8;
        Self(set)
    }

    #[inline]
    #[must_use]
    pub fn contains(&self, byte: u8) -> bool {
        self.matcher().contains(byte)
    }

    #[inline]
    #[must_use]
    pub fn matcher(&self) -> Matcher<'_> {
        Matcher(&self.0)
    }
}

/// Tests for the members of a [`ByteSet`], whose bytes may lie in a table.
///
/// Where the set is a constant, the choice of a method folds away.
#[derive(Clone, Copy, Debug)]
pub struct Matcher<'a>(pub &'a [u8; ByteSet::SIZE]);

impl<'a> Matcher<'a> {
    #[inline]
    #[must_use]
    pub fn contains(self, byte: u8) -> bool {
        let (at, bit) = place(byte);
        self.0[at] & bit != 0
    }

    #[inline]
    #[must_use]
    pub fn is_empty(self) -> bool {
        self.0[RANGE_COUNT] == 0
    }

    #[inline]
    #[must_use]
    pub fn ascii_members(self) -> u32 {
        u128::from_ne_bytes(*self.table(0)).count_ones()
    }

    /// Whether vectors like this one need not look at each byte by itself.
    #[inline]
    pub fn suits<V: Vector>(self, _: V) -> bool {
        V::LOOKS_UP || usize::from(self.0[RANGE_COUNT]) <= MOST_RANGES
    }

    /// A bit for each member among the bytes of `block`, the first byte's lowest.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn mask<V: Vector>(self, vector: V, block: &[u8; WIDEST]) -> u32 {
        if V::WIDTH == WIDEST {
            return self.flags([vector.load(block)])[0].mask();
        }
        let [low, high] = self.flags([vector.load(block), vector.load(&block[WIDEST / 2..])]);
        if !V::HAS_MASKS && !low.or(high).any() {
            return 0;
        }
        low.mask() | high.mask() << (WIDEST / 2)
    }

    /// Flags the members. Taking several vectors at once spreads the cost of reading the set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn flags<V: Vector, const N: usize>(self, mut vectors: [V; N]) -> [V; N] {
        if !V::LOOKS_UP && self.suits(vectors[0]) {
            let mut flags = [vectors[0].splat(0); N];
            for range in 0..usize::from(self.0[RANGE_COUNT]) {
                let (first, last) = (self.0[RANGES + 2 * range], self.0[RANGES + 2 * range + 1]);
                for index in 0..N {
                    flags[index] = flags[index].or(vectors[index].within(first, last));
                }
            }
            return flags;
        }
        for bytes in &mut vectors {
            *bytes = match V::LOOKS_UP {
                true => self.look_up(*bytes),
                false => bytes.each_byte(|byte| 0xFF * u8::from(self.contains(byte))),
            };
        }
        vectors
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn look_up<V: Vector>(self, bytes: V) -> V {
        const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
        let kind = self.0[KIND];
        if kind <= Kind::NibblesAndHighBytes as u8 {
            let listed = bytes.look_up(self.table(BY_NIBBLE)).equals(bytes);
            return match kind == Kind::Nibbles as u8 {
                true => listed,
                false => listed.or(bytes.within(0x80, 0xFF)),
            };
        }
        // A look-up gives 0 where the top bit is set, so each half of the bitmap sees its own bytes.
        let mut row = bytes.look_up(self.table(0));
        if kind != Kind::Ascii as u8 {
            row = row.or(bytes
                .wrapping_add(bytes.splat(0x80))
                .look_up(self.table(16)));
        }
        let bit = bytes.high_nibbles().look_up(&BITS);
        row.and(bit).equals(bit)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn table(self, at: usize) -> &'a [u8; 16] {
        self.0[at..].first_chunk().expect("a set holds its tables")
    }
}
