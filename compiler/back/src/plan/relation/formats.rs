//! How each state of a relation finds the arcs for a symbol.

use fst_automata::flat::Edge;
use fst_base::options::{Optimize, Options, StateFormat};
use fst_runtime::__private::relation::layout;

use super::reading_arcs;

/// The bytes that a direct table may take beyond a binary search, if every query comes to its
/// state. Such a table has a few hundred, so a state gets one from about 1 query in 1,000 on.
const BALANCED_BYTES: f32 = 250_000.0;

/// The symbols that a link can read.
const LINKS: std::ops::Range<u32> = layout::END + 1..layout::LIST as u32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Link,
    List,
    Direct,
    Binary,
    Accept,
}

impl Format {
    /// `next` is the state that follows in the table, and `visits` are for one query.
    pub(super) fn choose(
        row: &[Edge],
        next: u32,
        is_start: bool,
        visits: f32,
        options: &Options,
    ) -> Self {
        match row {
            // The start of the empty relation has no arcs either.
            [] if !is_start => return Self::Accept,
            [only] if only.output == 0 && only.target == next && LINKS.contains(&only.first) => {
                return Self::Link;
            }
            _ => {}
        }
        let reading = reading_arcs(row);
        let highest = reading.last().map_or(0, |edge| edge.first as usize);
        // The limits are those of the fields in the two compact formats.
        if row.len() - reading.len() > 255 || highest.max(reading.len()) >= 0xFFFF {
            return Self::Binary;
        }
        let allowance = match (options.state_format, options.optimize) {
            (StateFormat::Binary, _) => return Self::Binary,
            (StateFormat::Direct, _) => return Self::Direct,
            _ if reading.len() <= layout::LONGEST_LIST && highest < 255 => return Self::List,
            (_, Optimize::Size) => 0.0,
            (_, Optimize::Balanced) => visits * BALANCED_BYTES,
            (_, Optimize::Speed) => visits * BALANCED_BYTES * 100.0,
        };
        let (direct_bytes, binary_bytes) = (8 + 2 * highest, 9 + 4 * reading.len());
        if direct_bytes as f32 <= binary_bytes as f32 + allowance {
            Self::Direct
        } else {
            Self::Binary
        }
    }

    /// A link's arc is implied.
    pub(super) fn stored_arcs(self, row: &[Edge]) -> &[Edge] {
        if matches!(self, Self::Link) { &[] } else { row }
    }

    /// All of a state that comes before its arcs.
    pub(super) fn write_head(self, row: &[Edge], head: &mut Vec<u8>) {
        let reading = reading_arcs(row);
        let empty = row.len() - reading.len();
        match self {
            Self::Link => head.push(row[0].first as u8),
            Self::Accept => head.push(layout::ACCEPT),
            Self::List => {
                head.extend_from_slice(&[layout::LIST + reading.len() as u8, empty as u8]);
                for edge in reading {
                    head.push(edge.first as u8);
                }
            }
            Self::Direct => {
                let symbols = reading.last().map_or(0, |edge| edge.first + 1);
                head.extend_from_slice(&[layout::DIRECT, empty as u8]);
                head.extend_from_slice(&(symbols as u16).to_le_bytes());
                let mut below = 0;
                for symbol in 0..symbols + 1 {
                    while below < reading.len() && reading[below].first < symbol {
                        below += 1;
                    }
                    head.extend_from_slice(&[below as u8, (below >> 8) as u8]);
                }
            }
            Self::Binary => {
                head.push(layout::BINARY);
                head.extend_from_slice(&(empty as u32).to_le_bytes());
                head.extend_from_slice(&(reading.len() as u32).to_le_bytes());
                for edge in reading {
                    head.extend_from_slice(&edge.first.to_le_bytes());
                }
            }
        }
    }
}
