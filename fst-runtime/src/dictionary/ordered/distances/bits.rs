//! Rows as sets of columns, a bit for each.

use alloc::vec::Vec;

use super::{Letter, Sieve};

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
    pub fn new(query: Vec<Letter>, distance: usize, swaps: bool) -> Self {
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
    pub fn fill(&mut self, row: usize, letter: Letter) -> bool {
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
    pub fn continuations(&self, row: usize) -> Sieve {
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
    pub fn edits(&self, row: usize) -> Option<usize> {
        let is_within = |level: &usize| self.rows[row][*level] >> self.query.len() != 0;
        is_within(&self.distance)
            .then(|| (0..self.distance).find(is_within).unwrap_or(self.distance))
    }

    #[inline(always)]
    pub fn last_edit(&self, row: usize) -> Option<LastEdit<'_>> {
        let within = |fewer: usize| {
            self.distance
                .checked_sub(fewer)
                .map_or(0, |level| self.rows[row][level])
        };
        (within(1) != 0 && within(2) == 0).then(|| LastEdit {
            bits: self,
            // A letter matters if it matches at a live column, starts a swap or ends one.
            matters: within(0) << 1 | within(1) << 2 | self.equal[row] >> 1,
            // Any other is one too many, or stands for the query's next.
            columns: (within(1) | within(1) << 1) & self.all_columns,
        })
    }
}

/// What follows a row that has one edit left. Most letters use it up in the same way, and after
/// them only the rest of the query can complete a match.
pub struct LastEdit<'t> {
    bits: &'t Bits,
    matters: u64,
    columns: u64,
}

impl LastEdit<'_> {
    /// Whether `byte` is such a letter, and `follows` holds for none of the query's ends that
    /// could come after it.
    #[inline(always)]
    pub fn rules_out(&self, byte: u8, follows: impl Fn(&[Letter]) -> bool) -> bool {
        match self.bits.ascii_columns.get(usize::from(byte)) {
            Some(columns) if columns & self.matters == 0 => {}
            _ => return false,
        }
        let mut columns = self.columns;
        while columns != 0 && !follows(&self.bits.query[columns.trailing_zeros() as usize..]) {
            columns &= columns - 1;
        }
        columns == 0
    }
}
