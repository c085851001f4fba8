//! Functions from a byte to a byte, laid out so that every kind of vector can apply them.

use super::Vector;

/// Comparing with more ranges takes longer than looking each byte up.
const MOST_RANGES: usize = 8;

/// What is added to each byte, in the two forms that vectors can use.
#[derive(Clone, Copy, Debug)]
pub struct ByteMap {
    /// By high and low nibble.
    addends: [[u8; 16]; 16],
    /// A bit for each high nibble whose bytes do not all stay as they are.
    rows: u16,
    /// The first byte, the last byte and the addend of the first ranges that change.
    ranges: [[u8; 3]; MOST_RANGES],
    range_count: usize,
}

impl ByteMap {
    pub const IDENTITY: Self = Self {
        addends: [[0; 16]; 16],
        rows: 0,
        ranges: [[0; 3]; MOST_RANGES],
        range_count: 0,
    };

    /// `images` has what each byte becomes.
    #[must_use]
    pub const fn new(images: &[u8; 256]) -> Self {
        let mut map = Self::IDENTITY;
        let (mut index, mut before) = (0, 0);
        while index < 256 {
            let (byte, addend) = (index as u8, images[index].wrapping_sub(index as u8));
            if addend != 0 {
                map.addends[index / 16][index % 16] = addend;
                map.rows |= 1 << (index / 16);
                map.range_count += (addend != before) as usize;
                if map.range_count <= MOST_RANGES {
                    let range = &mut map.ranges[map.range_count - 1];
                    *range = [if addend == before { range[0] } else { byte }, byte, addend];
                }
            }
            (index, before) = (index + 1, addend);
        }
        map
    }

    #[inline]
    #[must_use]
    pub fn image(&self, byte: u8) -> u8 {
        byte.wrapping_add(self.addends.as_flattened()[usize::from(byte)])
    }

    /// A range and a row take about four instructions each, so this uses whichever are fewer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn apply<V: Vector>(&self, bytes: V) -> V {
        let mut addends = bytes.splat(0);
        let rows_are_fewer = V::LOOKS_UP && (self.rows.count_ones() as usize) < self.range_count;
        if self.range_count <= MOST_RANGES && !rows_are_fewer {
            for index in 0..self.range_count {
                let [first, last, addend] = self.ranges[index];
                addends = addends.or(bytes.within(first, last).pick(bytes.splat(addend)));
            }
        } else if V::LOOKS_UP {
            let (high, low) = (bytes.high_nibbles(), bytes.and(bytes.splat(15)));
            let mut rows = self.rows;
            for _ in 0..self.rows.count_ones() {
                let row = rows.trailing_zeros() as usize % 16;
                let is_in_row = high.equals(bytes.splat(row as u8));
                addends = addends.or(is_in_row.pick(low.look_up(&self.addends[row])));
                rows &= rows - 1;
            }
        } else {
            return bytes.each_byte(|byte| self.image(byte));
        }
        bytes.wrapping_add(addends)
    }
}
