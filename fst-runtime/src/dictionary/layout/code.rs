//! Support for states that are Rust functions.

/// A state, called with the rest of the key and the rank so far.
type State = for<'k> fn(&'k [u8], u32, &mut Later<'k>) -> Option<u32>;

/// A call that a state leaves to [`resume`], so that the stack does not grow with the key.
#[derive(Debug)]
pub struct Later<'k>(Option<(State, &'k [u8], u32)>);

impl<'k> Later<'k> {
    /// Has `state` called once the functions on the stack have returned.
    #[inline]
    pub fn call(&mut self, state: State, rest: &'k [u8], rank: u32) -> Option<u32> {
        self.0 = Some((state, rest, rank));
        None
    }
}

/// Runs `start`, and then each call that is left for later.
#[inline]
pub fn resume(start: State, key: &[u8]) -> Option<u32> {
    let mut later = Later(None);
    let mut rank = start(key, 0, &mut later);
    while let Some((state, rest, so_far)) = later.0.take() {
        rank = state(rest, so_far, &mut later);
    }
    rank
}

/// `strip_prefix`, with ASCII folded.
#[inline(always)]
pub fn strip_folded<'k>(key: &'k [u8], prefix: &[u8]) -> Option<&'k [u8]> {
    let (start, rest) = key.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}
