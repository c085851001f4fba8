//! Self-loops: finding the next byte that leaves a state, and copying up to it.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", feature = "std"))]
mod avx2;
mod set;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2;

pub use set::ByteSet;

use super::cursor::Cursor;
use super::sink::Sink;
use set::{COUNT, Set, contains};

/// The bytes that leave a state which is code.
#[derive(Debug)]
pub struct Exits<const N: usize> {
    #[cfg_attr(
        not(all(target_arch = "x86_64", target_feature = "sse2")),
        allow(dead_code)
    )]
    ranges: [(u8, u8); N],
    set: ByteSet,
}

impl<const N: usize> Exits<N> {
    #[must_use]
    pub const fn new(ranges: [(u8, u8); N]) -> Self {
        let set = ByteSet::new(&ranges);
        Self { ranges, set }
    }
}

/// Looks at the next few bytes in line, since most runs are short, and calls [`far`] otherwise.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn until<S: Sink, const COPY: bool, const N: usize>(
    cursor: &mut Cursor<'_, S>,
    exits: &Exits<N>,
) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if sse2::near::<S, COPY, N>(cursor, &exits.ranges) {
        return;
    }
    cursor.detached(|cursor| far::<S, COPY>(cursor, &exits.set.0));
}

/// Advances to the next member of `exits`, or to the end.
#[inline]
pub fn far<S: Sink, const COPY: bool>(cursor: &mut Cursor<'_, S>, exits: &Set) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2", feature = "std"))]
    if exits[COUNT] != 0 && std::is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2.
        return unsafe { avx2::far::<S, COPY>(cursor, exits) };
    }
    portable::<S, COPY>(cursor, exits);
}

#[inline(never)]
fn portable<S: Sink, const COPY: bool>(cursor: &mut Cursor<'_, S>, exits: &Set) {
    let rest = &cursor.input.symbols[cursor.at..];
    let found = match exits[COUNT..] {
        [0, ..] => None,
        [1, a, ..] => memchr::memchr(a, rest),
        [2, a, b, ..] => memchr::memchr2(a, b, rest),
        [3, a, b, c, ..] => memchr::memchr3(a, b, c, rest),
        _ => rest.iter().position(|&byte| contains(exits, byte)),
    };
    let len = found.unwrap_or(rest.len());
    if COPY {
        cursor.sink.write(&cursor.input.text[cursor.at..][..len]);
    }
    cursor.at += len;
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use std::vec::Vec;

    use super::super::cursor::Input;
    use super::*;

    type Search<'a> = &'a dyn Fn(&mut Cursor<'_, Vec<u8>>);

    #[test]
    fn every_search_stops_at_the_first_exit() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let (low, high) = (random.u8(..125), random.u8(128..250));
            let second = [(high, high + 1), (128, 255), (127, 127)][random.usize(..3)];
            let first = [(low, low + random.u8(..2)), (128, 200)];
            let ranges =
                [[first[0], second], [first[1], (201, 255)]][usize::from(random.u8(..5) == 0)];
            let mut text = std::vec![126; random.usize(..500)];
            for _ in 0..random.usize(..=text.len()).min(40) {
                let at = random.usize(text.len() / 2..text.len());
                text[at] = random.u8(..);
            }
            let is_exit = |byte: &u8| {
                ranges
                    .iter()
                    .any(|range| (range.0..=range.1).contains(byte))
            };
            let expected = &text[..text.iter().position(is_exit).unwrap_or(text.len())];
            let exits = Exits::new(ranges);
            let searches: [Search<'_>; 3] = [
                &|cursor| cursor.copy_until(&exits),
                &|cursor| far::<_, true>(cursor, &exits.set.0),
                &|cursor| portable::<_, true>(cursor, &exits.set.0),
            ];
            for search in searches {
                let mut copied = Vec::new();
                Cursor::over(Input::new(&text, None), &mut copied, |cursor| {
                    search(cursor);
                    assert_eq!(cursor.at, expected.len());
                });
                assert_eq!(copied, expected);
            }
        }
    }
}
