//! The tables of a relation, and their layout.

use core::ops::Range;

use super::{
    flags::{Flag, Operation},
    symbols::{Cutter, NONE},
    tree::Tree,
};

/// What the compiler writes and this module reads. All numbers are little-endian.
///
/// Input symbols are numbered, the most used first. A state is known by its offset, and the start
/// is at 0. Its first byte tells its format:
///
/// | first byte | then |
/// | --- | --- |
/// | below `LIST`: a link of a chain | Nothing. It reads the symbol of that number, writes nothing, and leads to the next byte. |
/// | `LIST + n` | `e: u8`, the `n` symbols as sorted bytes, the arcs |
/// | `DIRECT` | `e: u8`, `n: u16`, for each symbol up to and with `n` the `u16` count of arcs that read a lower one, the arcs |
/// | `BINARY` | `e: u32`, `n: u32`, the `n` symbols as sorted `u32`s, the arcs |
/// | `ACCEPT` | Nothing. Every arc that reads `END` leads here. |
///
/// The first `e` arcs read nothing. From its lowest bit, an arc holds the number of a guard, the
/// offset of an effect and the target. A guard is the set of symbols that can be read next from
/// the target, so most dead ends are seen without going there.
///
/// An effect is a byte of marks and length, a flag and a weight if marked, a `u32` length if it is
/// `LONG`, and the text.
pub mod layout {
    /// The symbol that follows the input. A final state reads it.
    pub const END: u32 = 0;

    pub const LIST: u8 = 224;
    /// So many symbols are compared at once, as one `u64`.
    pub const LONGEST_LIST: usize = 8;
    pub const DIRECT: u8 = 240;
    pub const BINARY: u8 = 241;
    pub const ACCEPT: u8 = 242;

    /// The effect starts by writing the symbol that was read.
    pub const COPIES: u8 = 0x80;
    /// The operation, and then the feature and the operand as `u16`s.
    pub const HAS_FLAG: u8 = 0x40;
    /// An `i64`.
    pub const HAS_WEIGHT: u8 = 0x20;
    pub const LONG: u8 = 0x1F;

    /// Follows the states and the effects, so that an arc or a short text can be read as one block.
    pub const PADDING: usize = 16;

    /// Whether a symbol is a digit, a blank or punctuation of ASCII. Most inputs have none, while the
    /// patterns for numbers and addresses that analysers hold can read any word but need one to end.
    #[inline]
    pub const fn is_sign(symbol: &[u8]) -> bool {
        matches!(symbol, [byte @ ..0x80] if !byte.is_ascii_alphabetic())
    }

    /// A symbol's member in a guard. The rare symbols share the upper half.
    #[inline]
    pub const fn guard_bit(symbol: u32) -> u64 {
        1 << if symbol < 32 {
            symbol
        } else {
            symbol % 32 + 32
        }
    }
}

/// A compiled relation.
#[derive(Debug)]
pub struct Tables {
    pub states: &'static [u8],
    pub effects: &'static [u8],
    /// Two `u64`s each: one for any input, and one for an input without [signs](layout::is_sign).
    pub guards: &'static [u8],
    pub cutter: Cutter<'static>,
    /// With `match_capitals`, the output symbols that keep their case, as a trie like the cutter's.
    pub tags: &'static [u8],
    pub arc_bytes: u8,
    pub guard_mask: u64,
    /// Where the field is in an arc, and its mask.
    pub effect_field: (u32, u32),
    pub target_field: (u32, u32),
    /// How many features the flags have.
    pub features: u16,
    /// A stored weight of 1 is so many billionths.
    pub weight_unit: u64,
    pub is_weighted: bool,
    /// Whether the input is needed after it has been cut into symbols.
    pub keeps_text: bool,
    pub match_capitals: bool,
    /// If present, it gives the outputs, and the automaton here only tells which inputs may have any.
    pub tree: Option<&'static Tree>,
    /// The relation for the inputs that have no output here.
    pub otherwise: Option<&'static Self>,
}

/// What taking an arc does.
pub struct Effect {
    pub copies: bool,
    pub weight: i64,
    pub text: &'static [u8],
}

/// A state that is neither a link nor the accepting one.
pub struct Row {
    /// The offset of its first arc.
    pub arcs: usize,
    /// How many of its arcs read nothing.
    pub empty: usize,
    /// The arcs that read the wanted symbol, counted from the first that reads any.
    pub matching: Range<usize>,
}

#[inline(always)]
pub fn bytes<const N: usize>(table: &[u8], at: usize) -> [u8; N] {
    let mut bytes = [0; N];
    bytes.copy_from_slice(&table[at..at + N]);
    bytes
}

#[inline(always)]
pub fn word(table: &[u8], at: usize) -> u32 {
    u32::from_le_bytes(bytes(table, at))
}

impl Tables {
    #[inline(always)]
    pub(super) fn row(&self, state: usize, format: u8, symbol: u32) -> Row {
        let states = self.states;
        if format < layout::DIRECT {
            let count = usize::from(format - layout::LIST);
            let keys = u64::from_le_bytes(bytes(states, state + 2));
            return Row {
                arcs: state + 2 + count,
                empty: states[state + 1].into(),
                matching: equal_bytes(keys, count, symbol),
            };
        }
        if format == layout::DIRECT {
            let short = |at: usize| usize::from(u16::from_le_bytes(bytes(states, state + at)));
            let (count, symbol) = (short(2), symbol as usize);
            return Row {
                arcs: state + 6 + 2 * count,
                empty: states[state + 1].into(),
                matching: short(4 + 2 * symbol.min(count))..short(4 + 2 * (symbol + 1).min(count)),
            };
        }
        let count = word(states, state + 5) as usize;
        let (keys, _) = states[state + 9..][..4 * count].as_chunks();
        let below = |symbol| keys.partition_point(|&key| u32::from_le_bytes(key) < symbol);
        Row {
            arcs: state + 9 + 4 * count,
            empty: word(states, state + 1) as usize,
            matching: below(symbol)..below(symbol + 1),
        }
    }

    /// The effect and the target of each arc that reads `symbol`, or nothing if that is [`NONE`].
    #[inline]
    pub(super) fn arcs(&self, state: u32, symbol: u32) -> impl Iterator<Item = (u32, u32)> {
        let (format, width) = (self.states[state as usize], usize::from(self.arc_bytes));
        let (mut first, mut arcs) = (0, 0..0);
        if format >= layout::LIST {
            let row = self.row(
                state as usize,
                format,
                if symbol == NONE { layout::END } else { symbol },
            );
            (first, arcs) = match symbol {
                NONE => (row.arcs, 0..row.empty),
                _ => (row.arcs + row.empty * width, row.matching),
            };
        }
        let link = (format < layout::LIST && u32::from(format) == symbol).then_some((0, state + 1));
        link.into_iter().chain(arcs.map(move |arc| {
            let (_, effect, target) = self.arc(first + arc * width, self.guards.as_chunks().0);
            (effect, target)
        }))
    }

    /// The guard, the effect and the target of the arc at an offset.
    #[inline(always)]
    pub(super) fn arc(&self, at: usize, guards: &[[u8; 8]]) -> (u64, u32, u32) {
        let arc = u64::from_le_bytes(bytes(self.states, at));
        let guard = guards[2 * (arc & self.guard_mask) as usize];
        let field = |(shift, mask): (u32, u32)| (arc >> shift) as u32 & mask;
        (
            u64::from_le_bytes(guard),
            field(self.effect_field),
            field(self.target_field),
        )
    }

    #[inline(always)]
    pub(super) fn flag(&self, effect: u32) -> Option<Flag> {
        if self.effects[effect as usize] & layout::HAS_FLAG == 0 {
            return None;
        }
        let [operation, a, b, c, d] = bytes(self.effects, effect as usize + 1);
        Some(Flag {
            operation: Operation::ALL[usize::from(operation)],
            feature: u16::from_le_bytes([a, b]),
            operand: u16::from_le_bytes([c, d]),
        })
    }

    #[inline(always)]
    pub(super) fn effect(&self, effect: u32) -> Effect {
        let head = self.effects[effect as usize];
        let mut at = effect as usize + if head & layout::HAS_FLAG == 0 { 1 } else { 6 };
        let (mut weight, mut length) = (0, usize::from(head & layout::LONG));
        if head & layout::HAS_WEIGHT != 0 {
            weight = i64::from_le_bytes(bytes(self.effects, at));
            at += 8;
        }
        if head & layout::LONG == layout::LONG {
            length = word(self.effects, at) as usize;
            at += 4;
        }
        Effect {
            copies: head & layout::COPIES != 0,
            weight,
            text: &self.effects[at..at + length],
        }
    }
}

/// Which of the lowest `count` bytes of `keys` are `symbol`. They are sorted, and none is 255.
#[inline(always)]
fn equal_bytes(keys: u64, count: usize, symbol: u32) -> Range<usize> {
    const ONES: u64 = u64::MAX / 255;
    const LOW_BITS: u64 = 0x7F * ONES;
    let differences = keys ^ (u64::from(symbol.min(255)) * ONES);
    // Adding 0x7F carries into a byte's top bit unless its low bits are all zero.
    let equal = !(((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS);
    // Two shifts, since one of 64 bits would overflow.
    let equal = equal & !(u64::MAX << (4 * count) << (4 * count));
    // Where none is equal the range is empty wherever it starts, and the top bit spares a test.
    let first = ((equal | 1 << 63).trailing_zeros() / 8) as usize;
    // The product adds all bytes up in the top one.
    first..first + ((equal >> 7).wrapping_mul(ONES) >> 56) as usize
}
