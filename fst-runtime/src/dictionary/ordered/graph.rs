//! The automaton with each state's arcs in byte order.

use core::ops::Range;

use crate::dictionary::tables::PackedInts;

/// States are numbered from the start state, and arcs state by state.
#[derive(Clone, Copy, Debug)]
pub struct Graph<'t> {
    /// For each state, and one more, its first arc above a bit that says whether it accepts.
    pub states: PackedInts<'t>,
    /// The byte that each arc reads.
    pub labels: &'t [u8],
    /// The state that each arc leads to.
    pub targets: PackedInts<'t>,
}

/// Where a text stands among the keys.
pub struct Position {
    /// The ranks of the keys that start with the text. Those before them sort before the text.
    pub extensions: Range<usize>,
    /// Whether the text is a key, and so the first of those.
    pub is_key: bool,
}

impl Position {
    #[inline]
    pub fn rank(&self) -> Option<usize> {
        self.is_key.then_some(self.extensions.start)
    }
}

impl Graph<'_> {
    #[inline(always)]
    pub(super) fn accepts(&self, state: usize) -> bool {
        self.states.get(state) & 1 == 1
    }

    #[inline(always)]
    pub(super) fn arcs(&self, state: usize) -> Range<usize> {
        (self.states.get(state) >> 1) as usize..(self.states.get(state + 1) >> 1) as usize
    }

    #[inline(always)]
    pub(super) fn target(&self, arc: usize) -> usize {
        self.targets.get(arc) as usize
    }

    /// Where the arc for `byte` leads. It compares eight labels at once.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(super) fn next(&self, state: usize, byte: u8) -> Option<usize> {
        const ONES: u64 = u64::from_le_bytes([1; 8]);
        let Range { mut start, end } = self.arcs(state);
        loop {
            let labels = match self.labels.get(start..).and_then(<[u8]>::first_chunk) {
                Some(&labels) => u64::from_le_bytes(labels) ^ (ONES * u64::from(byte)),
                None => {
                    return (start..end)
                        .find(|&arc| self.labels[arc] == byte)
                        .map(|arc| self.target(arc));
                }
            };
            // Subtracting one borrows through a zero byte, and the lowest such mark is exact.
            let zeros = labels.wrapping_sub(ONES) & !labels & ONES << 7;
            start += zeros.trailing_zeros() as usize / 8;
            if start >= end {
                return None;
            }
            if zeros != 0 {
                return Some(self.target(start));
            }
        }
    }

    #[inline]
    pub(crate) fn locate(
        &self,
        ranks: &PackedInts,
        len: usize,
        text: impl Iterator<Item = u8>,
    ) -> Position {
        let (mut state, mut keys) = (0, 0..len);
        for byte in text {
            let arcs = self.arcs(state);
            let first_key = |arc| {
                if arc < arcs.end {
                    keys.start + ranks.get(arc) as usize
                } else {
                    keys.end
                }
            };
            match self.labels[arcs.clone()].binary_search(&byte) {
                Ok(index) => {
                    let arc = arcs.start + index;
                    (state, keys) = (self.target(arc), first_key(arc)..first_key(arc + 1));
                }
                Err(index) => {
                    let rank = first_key(arcs.start + index);
                    return Position {
                        extensions: rank..rank,
                        is_key: false,
                    };
                }
            }
        }
        Position {
            extensions: keys,
            is_key: self.accepts(state),
        }
    }
}
