//! Exact look-ups under `ignore_case`.

use super::case::{Case, Folded};
use super::layout::{Walker, hash};
use super::machine::{ExactBy, Shape};

/// Folded keys up to this long are looked up from a copy on the stack.
const BUFFER_BYTES: usize = 256;

/// Completes `exact`, which folds only ASCII, to a look-up that folds all of Unicode.
///
/// `exact` is a pointer, which is inlined wherever it is constant, however often it is called. A
/// closure would not be. Keys too long for the stack go through `walker`, and `of_rank` turns its answer into `exact`'s.
#[inline(always)]
pub fn look_up<T, W: Walker>(
    shape: Shape,
    key: &[u8],
    exact: fn(&[u8]) -> Option<T>,
    walker: impl FnOnce() -> W,
    of_rank: impl FnOnce(u32) -> T,
) -> Option<T> {
    if shape.case != Case::Unicode {
        return exact(key);
    }
    if shape.exact_by == ExactBy::Hash {
        // In each of these copies of the hash only one arm is left, which reuses the test's loads.
        if hash::is_one_ascii_word(key, shape.longest) {
            return exact(key);
        }
        if hash::is_two_ascii_words(key) {
            return exact(key);
        }
    } else if hash::is_one_ascii_word(key, shape.longest) || hash::is_two_ascii_words(key) {
        return exact(key);
    }
    if shape.longest <= BUFFER_BYTES {
        // Not naming the walker here keeps its table out of the binary.
        by_copy(key, exact, || None)
    } else {
        by_copy(key, exact, || walker().find_folding(key).map(of_rank))
    }
}

#[inline(never)]
fn by_copy<T>(
    key: &[u8],
    exact: fn(&[u8]) -> Option<T>,
    too_long: impl FnOnce() -> Option<T>,
) -> Option<T> {
    // Text is often folded already.
    let found = exact(key);
    if found.is_some() || key.is_ascii() {
        return found;
    }
    let (mut buffer, mut len) = ([0; BUFFER_BYTES], 0);
    for byte in Folded::new(key, Case::Unicode) {
        let Some(place) = buffer.get_mut(len) else {
            return too_long();
        };
        *place = byte;
        len += 1;
    }
    exact(&buffer[..len])
}
