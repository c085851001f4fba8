//! Finds the place where an input was rejected, which a machine of several passes cannot tell.

use alloc::{vec, vec::Vec};
use core::mem;

use super::machine::Domain;
use super::packed::number;

/// The states of the domain that the input so far leads to.
#[derive(Clone, Debug)]
pub struct Tracker<'a> {
    domain: Domain<'a>,
    states: Vec<u32>,
    next: Vec<u32>,
}

impl<'a> Tracker<'a> {
    pub fn new(domain: Domain<'a>) -> Self {
        Self {
            domain,
            states: vec![0],
            next: Vec::new(),
        }
    }

    /// Returns how many bytes of `chunk` continue some accepted input.
    pub fn advance(&mut self, chunk: &[u8]) -> usize {
        chunk.iter().take_while(|&&byte| self.step(byte)).count()
    }

    fn step(&mut self, byte: u8) -> bool {
        let Domain {
            index,
            arcs,
            target_width,
        } = self.domain;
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
