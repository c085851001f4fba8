//! The table of edit distances between the prefixes of a query and those of a growing path.
//!
//! It has a row for each letter of the path, and a column for each letter of the query.

use alloc::vec::Vec;
use core::ops::Range;

/// A character or a stray byte, as a number whose low byte is its first byte.
pub type Letter = u32;

/// A set of bytes that may hold more than was put in.
#[derive(Clone, Copy, PartialEq)]
pub struct Sieve(u64);

impl Sieve {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u64::MAX);

    #[inline(always)]
    fn bit(byte: u8) -> u64 {
        1 << (byte % 64)
    }

    #[inline(always)]
    pub fn passes(self, byte: u8) -> bool {
        self.0 & Self::bit(byte) != 0
    }
}

#[derive(Clone)]
pub enum Table {
    Bits(Bits),
    Band(Band),
}

impl Table {
    pub fn new(query: Vec<Letter>, distance: usize) -> Self {
        if distance < LEVELS && query.len() < u64::BITS as usize {
            Self::Bits(Bits::new(query, distance))
        } else {
            Self::Band(Band::new(query, distance))
        }
    }

    /// Computes `row` from the one above, and says whether any cell is within the distance.
    #[inline(always)]
    pub fn fill(&mut self, row: usize, letter: Letter) -> bool {
        match self {
            Self::Bits(bits) => bits.fill(row, letter),
            Self::Band(band) => band.fill(row, letter),
        }
    }

    /// The bytes that can start a letter that keeps the row after `row` within the distance.
    #[inline(always)]
    pub fn continuations(&self, row: usize) -> Sieve {
        match self {
            Self::Bits(bits) => bits.continuations(row),
            Self::Band(band) => band.continuations(row),
        }
    }

    /// Whether the path up to `row` is within the distance of the whole query.
    #[inline(always)]
    pub fn matches(&self, row: usize) -> bool {
        match self {
            Self::Bits(bits) => bits.matches(row),
            Self::Band(band) => band.matches(row),
        }
    }
}

const LEVELS: usize = 4;

/// For short queries and small distances: a whole row at once, after Wu and Manber.
#[derive(Clone)]
pub struct Bits {
    query: Vec<Letter>,
    distance: usize,
    /// For each ASCII letter, the columns that end with it.
    ascii_columns: Vec<u64>,
    all_columns: u64,
    /// For each row and each distance, the columns that are within it.
    rows: Vec<[u64; LEVELS]>,
}

impl Bits {
    fn new(query: Vec<Letter>, distance: usize) -> Self {
        let up_to = |column: usize| u64::MAX >> (63 - column.min(query.len()));
        let mut ascii_columns = alloc::vec![0; 128];
        for (column, &letter) in (1..).zip(&query) {
            if let Some(columns) = ascii_columns.get_mut(letter as usize) {
                *columns |= 1 << column;
            }
        }
        Self {
            distance,
            ascii_columns,
            all_columns: up_to(query.len()),
            rows: alloc::vec![core::array::from_fn(up_to); query.len() + LEVELS + 1],
            query,
        }
    }

    #[inline(always)]
    fn columns_ending_with(&self, letter: Letter) -> u64 {
        match self.ascii_columns.get(letter as usize) {
            Some(&columns) => columns,
            None => (1..).zip(&self.query).fold(0, |columns, (column, &other)| {
                columns | u64::from(other == letter) << column
            }),
        }
    }

    #[inline(always)]
    fn fill(&mut self, row: usize, letter: Letter) -> bool {
        let (above, equal) = (self.rows[row - 1], self.columns_ending_with(letter));
        let mut cells = above.map(|columns| columns << 1 & equal);
        for level in 1..LEVELS {
            let edited = above[level - 1] | (above[level - 1] | cells[level - 1]) << 1;
            cells[level] |= edited & self.all_columns;
        }
        self.rows[row] = cells;
        self.rows[row][self.distance] != 0
    }

    #[inline(always)]
    fn continuations(&self, row: usize) -> Sieve {
        let cells = &self.rows[row];
        if self.distance > 0 && cells[self.distance - 1] != 0 {
            return Sieve::ALL;
        }
        let (mut columns, mut sieve) = (cells[self.distance] & self.all_columns >> 1, Sieve::NONE);
        while columns != 0 {
            sieve.0 |= Sieve::bit(self.query[columns.trailing_zeros() as usize] as u8);
            columns &= columns - 1;
        }
        sieve
    }

    #[inline(always)]
    fn matches(&self, row: usize) -> bool {
        self.rows[row][self.distance] >> self.query.len() != 0
    }
}

/// For any query: the cells that can be within the distance.
#[derive(Clone)]
pub struct Band {
    query: Vec<Letter>,
    distance: usize,
    /// Row `r` starts at `r * width`, with the first of its `columns`.
    cells: Vec<usize>,
    width: usize,
}

impl Band {
    fn new(query: Vec<Letter>, distance: usize) -> Self {
        let width = query.len().min(distance.saturating_mul(2)) + 1;
        Self {
            query,
            distance,
            cells: (0..width).collect(),
            width,
        }
    }

    #[inline(always)]
    fn columns(&self, row: usize) -> Range<usize> {
        row.saturating_sub(self.distance)..(row + self.distance).min(self.query.len()) + 1
    }

    #[inline(always)]
    fn fill(&mut self, row: usize, letter: Letter) -> bool {
        if self.cells.len() <= row * self.width {
            self.cells.resize((row + 1) * self.width, 0);
        }
        let (columns, above_columns) = (self.columns(row), self.columns(row - 1));
        let (above, cells) = self.cells[(row - 1) * self.width..].split_at_mut(self.width);
        let far = self.distance + 1;
        let (mut left, mut least) = (far, far);
        for (cell, column) in cells.iter_mut().zip(columns) {
            let index = column - above_columns.start;
            let up = if column < above_columns.end {
                above[index]
            } else {
                far
            };
            let diagonal = match column.checked_sub(1) {
                Some(previous) => above[index - 1] + usize::from(self.query[previous] != letter),
                None => far,
            };
            left = diagonal.min(left.min(up) + 1);
            *cell = left;
            least = least.min(left);
        }
        least < far
    }

    #[inline(always)]
    fn continuations(&self, row: usize) -> Sieve {
        let mut sieve = Sieve::NONE;
        for (&cell, column) in self.cells[row * self.width..].iter().zip(self.columns(row)) {
            if cell < self.distance {
                return Sieve::ALL;
            }
            if let Some(&letter) = self.query.get(column) {
                sieve.0 |= Sieve::bit(letter as u8) * u64::from(cell == self.distance);
            }
        }
        sieve
    }

    #[inline(always)]
    fn matches(&self, row: usize) -> bool {
        let (columns, last) = (self.columns(row), self.query.len());
        columns.contains(&last)
            && self.cells[row * self.width + last - columns.start] <= self.distance
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bits_and_bands_agree_up_to_the_longest_query() {
        let letter = |at: usize| [0x61, 0x62, 0xA9C3][at * at % 7 % 3];
        for (len, distance) in (0..64).flat_map(|len| (0..LEVELS).map(move |d| (len, d))) {
            let query = Vec::from_iter((0..len).map(letter));
            for skipped in [0, len / 2, len] {
                let mut bits = Bits::new(query.clone(), distance);
                let mut band = Band::new(query.clone(), distance);
                for (row, at) in (1..).zip((0..).filter(|&at| at != skipped)) {
                    let is_within = band.fill(row, letter(at));
                    assert_eq!(bits.fill(row, letter(at)), is_within);
                    if !is_within {
                        break;
                    }
                    assert_eq!(bits.matches(row), band.matches(row));
                    assert!(bits.continuations(row) == band.continuations(row));
                }
            }
        }
    }
}
