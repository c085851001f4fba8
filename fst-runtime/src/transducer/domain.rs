//! Finds the place where an input was rejected, which a machine of several nodes cannot tell.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::packed::number;

/// An automaton for the prefixes of the accepted inputs. It starts in state 0.
#[derive(Clone, Copy, Debug)]
pub struct Domain<'a> {
    /// The offset of each state's arcs, and of their end, as `u32`s.
    pub index: &'a [u8],
    /// Each arc is its first byte, its last byte and its target, sorted within a state.
    pub arcs: &'a [u8],
    pub target_width: u8,
    pub is_deterministic: bool,
}

impl Domain<'_> {
    #[inline]
    fn targets(self, state: u32, byte: u8) -> impl Iterator<Item = u32> {
        let bound = |state: u32| number(self.index, 4 * state as usize, 4) as usize;
        (bound(state)..bound(state + 1))
            .step_by(2 + usize::from(self.target_width))
            .take_while(move |&arc| self.arcs[arc] <= byte)
            .filter(move |&arc| byte <= self.arcs[arc + 1])
            .map(move |arc| number(self.arcs, arc + 2, self.target_width))
    }
}

/// Where in the domain the input so far leads.
#[derive(Debug, Default)]
pub struct Tracker {
    /// The state, as long as `states` is empty.
    state: u32,
    #[cfg(feature = "alloc")]
    states: Vec<u32>,
    #[cfg(feature = "alloc")]
    next: Vec<u32>,
}

impl Tracker {
    /// Returns how many bytes of `chunk` continue some accepted input.
    #[inline]
    pub fn advance(&mut self, domain: Domain<'_>, chunk: &[u8]) -> usize {
        let goes_on = |&&byte: &&u8| match domain.is_deterministic {
            true => {
                let target = domain.targets(self.state, byte).next();
                target.inspect(|&target| self.state = target).is_some()
            }
            false => self.step_all(domain, byte),
        };
        chunk.iter().take_while(goes_on).count()
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn step_all(&mut self, domain: Domain<'_>, byte: u8) -> bool {
        if self.states.is_empty() {
            self.states.push(self.state);
        }
        self.next.clear();
        for &state in &self.states {
            self.next.extend(domain.targets(state, byte));
        }
        self.next.sort_unstable();
        self.next.dedup();
        core::mem::swap(&mut self.states, &mut self.next);
        !self.states.is_empty()
    }

    /// With nowhere to keep a set of states, the rejection is put at the end of the input.
    #[cfg(not(feature = "alloc"))]
    #[inline]
    fn step_all(&mut self, _: Domain<'_>, _: u8) -> bool {
        true
    }
}
