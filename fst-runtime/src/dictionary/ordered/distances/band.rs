//! Rows as the cells near the diagonal.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Letter, Sieve};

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
    pub fn new(query: Vec<Letter>, distance: usize, swaps: bool) -> Self {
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
    pub fn fill(&mut self, row: usize, letter: Letter) -> bool {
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
    pub fn continuations(&self, row: usize) -> Sieve {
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
    pub fn edits(&self, row: usize) -> Option<usize> {
        let (columns, last) = (self.columns(row), self.query.len());
        let edits = columns
            .contains(&last)
            .then(|| self.cells[row * self.width + last - columns.start]);
        edits.filter(|&edits| edits <= self.distance)
    }
}
