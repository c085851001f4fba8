//! The table of edit distances between the prefixes of a query and those of a growing path.
//!
//! It has a row for each letter of the path, and a column for each letter of the query. Where a
//! swap counts as one edit, the distance is the *optimal string alignment*: letters that were
//! swapped are not edited again. A swap reads the row before the last, and keeps that last row
//! within the distance too, so the rules for giving up on a path are those of Levenshtein's table.

use alloc::vec::Vec;
use core::ops::Range;

/// A character or a stray byte, as a number whose low byte is its first byte.
pub type Letter = u32;

/// A set of bytes that may hold more than was put in: a bit for each remainder by 64.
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
    #[inline]
    pub fn new(query: Vec<Letter>, distance: usize, swaps: bool) -> Self {
        if distance < LEVELS && query.len() < u64::BITS as usize {
            Self::Bits(Bits::new(query, distance, swaps))
        } else {
            Self::Band(Band::new(query, distance, swaps))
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

    /// The edits between the path up to `row` and the whole query, if they are within the distance.
    #[inline(always)]
    pub fn edits(&self, row: usize) -> Option<usize> {
        match self {
            Self::Bits(bits) => bits.edits(row),
            Self::Band(band) => band.edits(row),
        }
    }
}

/// Distances below this fit the rows of [`Bits`]. A larger one matches too much to be of use.
pub const LEVELS: usize = 4;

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
    /// For each row, the columns that end with its letter. All empty if swaps do not count.
    equal: Vec<u64>,
    swaps: bool,
}

impl Bits {
    #[inline]
    fn new(query: Vec<Letter>, distance: usize, swaps: bool) -> Self {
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
            equal: alloc::vec![0; query.len() + LEVELS + 1],
            swaps,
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
        // The columns whose last two letters are those of the path, the other way round.
        let swapped = equal << 1 & self.equal[row - 1];
        let two_above = self.rows[row.saturating_sub(2)];
        for level in 1..LEVELS {
            // One more edit: drop the path's letter, replace it, or drop the query's.
            let edited = above[level - 1] | (above[level - 1] | cells[level - 1]) << 1;
            cells[level] |= edited & self.all_columns | two_above[level - 1] << 2 & swapped;
        }
        if self.swaps {
            self.equal[row] = equal;
        }
        self.rows[row] = cells;
        self.rows[row][self.distance] != 0
    }

    #[inline(always)]
    fn continuations(&self, row: usize) -> Sieve {
        let cells = &self.rows[row];
        // With an edit to spare any letter will do, and otherwise only the query's next ones.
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
    fn edits(&self, row: usize) -> Option<usize> {
        let is_within = |level: &usize| self.rows[row][*level] >> self.query.len() != 0;
        is_within(&self.distance)
            .then(|| (0..self.distance).find(is_within).unwrap_or(self.distance))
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
    /// The letter of each row after the first, if swaps count.
    path: Option<Vec<Letter>>,
}

impl Band {
    #[inline]
    fn new(query: Vec<Letter>, distance: usize, swaps: bool) -> Self {
        let width = query.len().min(distance.saturating_mul(2)) + 1;
        Self {
            query,
            distance,
            cells: (0..width).collect(),
            width,
            path: swaps.then(Vec::new),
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
        let two_above = row.saturating_sub(2);
        let two_above_start = self.columns(two_above).start;
        let previous_letter = self.path.as_mut().and_then(|path| {
            path.truncate(row - 1);
            path.push(letter);
            Some(path[row.checked_sub(2)?])
        });
        let (earlier, cells) = self.cells.split_at_mut(row * self.width);
        let above = &earlier[(row - 1) * self.width..];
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
            if column >= 2
                && self.query[column - 2] == letter
                && Some(self.query[column - 1]) == previous_letter
            {
                left = left.min(earlier[two_above * self.width + column - 2 - two_above_start] + 1);
            }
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
    fn edits(&self, row: usize) -> Option<usize> {
        let (columns, last) = (self.columns(row), self.query.len());
        let edits = columns
            .contains(&last)
            .then(|| self.cells[row * self.width + last - columns.start]);
        edits.filter(|&edits| edits <= self.distance)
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
            for (skipped, swaps) in [(0, false), (len / 2, false), (len / 2, true), (len, true)] {
                let mut bits = Bits::new(query.clone(), distance, swaps);
                let mut band = Band::new(query.clone(), distance, swaps);
                for (row, at) in (1..).zip((0..).filter(|&at| at != skipped)) {
                    let is_within = band.fill(row, letter(at));
                    assert_eq!(bits.fill(row, letter(at)), is_within);
                    if !is_within {
                        break;
                    }
                    assert_eq!(bits.edits(row), band.edits(row));
                    assert!(bits.continuations(row) == band.continuations(row));
                }
            }
        }
    }
}
