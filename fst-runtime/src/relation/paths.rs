//! Following each path by itself, which is quickest while they are few.

use alloc::vec::Vec;

use super::{
    step::{Move, Place, Settings, step},
    symbols::Input,
    tables::Tables,
};

/// The steps that are spent here before the paths count as too many. Real analysers take under a
/// hundred for most words, and a lattice costs about as much as a thousand to set up.
const STEPS: usize = 4096;
const STEPS_PER_TOKEN: usize = 16;

/// The output of one path.
#[derive(Clone, Copy)]
pub struct Found {
    pub weight: i64,
    start: usize,
    end: usize,
    pub has_lowered: bool,
}

/// The paths that read an input, as a tree.
#[derive(Default)]
pub struct Paths {
    /// Each with the index of the move before it. The first stands for the start.
    pub moves: Vec<(Move, u32)>,
    /// The last move of each path that is accepted.
    pub accepted: Vec<u32>,
    /// Their outputs, in the order in which they are given.
    pub found: Vec<Found>,
    texts: Vec<u8>,
    /// One path's moves, last to first.
    trail: Vec<Move>,
    steps_left: usize,
}

impl Paths {
    /// Returns whether that took few enough steps.
    ///
    /// It goes breadth first, so the processor can overlap the cache misses of several paths.
    #[inline]
    pub fn follow(&mut self, tables: &Tables, input: &Input, settings: &mut Settings) -> bool {
        let most = STEPS + STEPS_PER_TOKEN * input.tokens.len();
        settings.reset(tables);
        self.accepted.clear();
        self.moves.clear();
        self.moves.reserve(32);
        self.moves.push((Move::default(), 0));
        let mut index = 0;
        while let Some(&(Move { to, .. }, _)) = self.moves.get(index as usize) {
            if self.moves.len() > most {
                return false;
            }
            let take = |next| self.moves.push((next, index));
            if step(tables, &input.tokens, settings, to, take) {
                self.accepted.push(index);
            }
            index += 1;
        }
        self.steps_left = 2 * most;
        true
    }

    /// Fills `found`, and returns whether that took few enough steps.
    #[inline]
    pub fn collect_outputs(&mut self, tables: &Tables, input: &Input) -> bool {
        self.found.clear();
        self.texts.clear();
        for &last in &self.accepted {
            self.trail.clear();
            self.trail.reserve(32);
            let mut index = last as usize;
            while index != 0 {
                self.trail.push(self.moves[index].0);
                index = self.moves[index].1 as usize;
            }
            // Paths share their beginnings, so all their lengths may add up to far more than the tree.
            let Some(left) = self.steps_left.checked_sub(self.trail.len()) else {
                return false;
            };
            self.steps_left = left;
            self.texts.reserve(128);
            let (start, mut weight) = (self.texts.len(), 0i64);
            for taken in self.trail.iter().rev() {
                let effect = tables.effect(taken.effect);
                if effect.copies {
                    self.texts.extend_from_slice(input.text_of(taken.read));
                }
                self.texts.extend_from_slice(effect.text);
                weight = weight.saturating_add(effect.weight);
            }
            self.found.push(Found {
                weight,
                start,
                end: self.texts.len(),
                has_lowered: self.place(last).has_lowered(),
            });
        }
        let texts = &self.texts;
        let rank = |it: &Found| {
            (
                it.weight,
                it.end - it.start,
                &texts[it.start..it.end],
                it.has_lowered,
            )
        };
        self.found.sort_unstable_by(|a, b| rank(a).cmp(&rank(b)));
        self.found.dedup_by(|a, b| rank(a) == rank(b));
        true
    }

    #[inline(always)]
    pub fn place(&self, index: u32) -> Place {
        self.moves[index as usize].0.to
    }

    #[inline(always)]
    pub fn text(&self, found: &Found) -> &[u8] {
        &self.texts[found.start..found.end]
    }
}
