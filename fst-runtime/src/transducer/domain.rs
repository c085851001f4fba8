//! Finds the place where an input was rejected, which a machine of several passes cannot tell.

use alloc::vec::Vec;
use core::mem;

use super::machine::Domain;
use super::packed::number;

/// The states of the domain that the input so far leads to.
#[derive(Debug, Default)]
pub struct Tracker {
    has_started: bool,
    states: Vec<u32>,
    next: Vec<u32>,
}

impl Tracker {
    /// Returns how many bytes of `chunk` continue some accepted input.
    #[inline]
    pub fn advance(&mut self, domain: Domain<'_>, chunk: &[u8]) -> usize {
        if !mem::replace(&mut self.has_started, true) {
            self.states.push(0);
        }
        chunk
            .iter()
            .take_while(|&&byte| self.step(domain, byte))
            .count()
    }

    #[inline]
    fn step(&mut self, domain: Domain<'_>, byte: u8) -> bool {
        let Domain {
            index,
            arcs,
            target_width,
        } = domain;
        self.next.clear();
        for &state in &self.states {
            let bound = |state: u32| number(index, 4 * state as usize, 4) as usize;
            let (mut arc, end) = (bound(state), bound(state + 1));
            while arc < end && arcs[arc] <= byte {
                if byte <= arcs[arc + 1] {
                    self.next.push(number(arcs, arc + 2, target_width));
                }
                arc += 2 + usize::from(target_width);
            }
        }
        self.next.sort_unstable();
        self.next.dedup();
        mem::swap(&mut self.states, &mut self.next);
        !self.states.is_empty()
    }
}
