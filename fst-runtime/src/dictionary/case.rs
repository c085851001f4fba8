//! Unicode simple case folding, without allocation.
//!
//! The compiler folds keys with these same functions, so the two sides agree whichever versions of
//! Unicode their standard libraries know.

use super::case_table::RUNS;
use super::utf8::{self, Start};

/// Which differences of case a dictionary ignores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    /// None.
    Exact,
    /// Those between `A` to `Z` and `a` to `z`.
    Ascii,
    /// Those that Unicode simple case folding removes.
    Unicode,
}

/// The character that stands for all the cases of `c`.
#[inline]
pub fn fold(c: char) -> char {
    if c.is_ascii() {
        return c.to_ascii_lowercase();
    }
    let c32 = u32::from(c);
    // A run folds every `step`th character from `first` to `last`, by one offset.
    match RUNS.get(RUNS.partition_point(|&(_, last, ..)| last < c32)) {
        Some(&(first, _, step, to)) if first <= c32 && (c32 - first) % u32::from(step) == 0 => {
            char::from_u32(to + (c32 - first)).unwrap_or(c)
        }
        _ => c,
    }
}

/// Folds the first character of `text` into `buffer`, and says how many bytes it took in `text`.
/// A byte that starts no character stands for itself.
#[inline]
pub fn fold_first<'b>(
    text: &[u8],
    case: Case,
    buffer: &'b mut [u8; 4],
) -> Option<(&'b [u8], usize)> {
    let &byte = text.first()?;
    if case == Case::Unicode
        && !byte.is_ascii()
        && let Start::Character(c) = utf8::start(text)
    {
        return Some((fold(c).encode_utf8(buffer).as_bytes(), c.len_utf8()));
    }
    buffer[0] = match case {
        Case::Exact => byte,
        _ => byte.to_ascii_lowercase(),
    };
    Some((&buffer[..1], 1))
}

/// The bytes of a text, folded or as they are.
#[derive(Clone, Debug)]
pub struct Folded<'t> {
    rest: &'t [u8],
    case: Case,
    character: [u8; 4],
    unread: core::ops::Range<usize>,
}

impl<'t> Folded<'t> {
    /// Folds as much as `case` says.
    #[inline]
    pub fn new(text: &'t [u8], case: Case) -> Self {
        Self {
            rest: text,
            case,
            character: [0; 4],
            unread: 0..0,
        }
    }
}

impl Iterator for Folded<'_> {
    type Item = u8;

    #[inline]
    fn next(&mut self) -> Option<u8> {
        if self.case == Case::Exact {
            return self.rest.split_off_first().copied();
        }
        if self.unread.is_empty() {
            let (folded, taken) = fold_first(self.rest, self.case, &mut self.character)?;
            self.unread = 0..folded.len();
            self.rest = &self.rest[taken..];
        }
        self.unread.next().map(|at| self.character[at])
    }
}
