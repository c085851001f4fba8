//! Following each path by itself, which is quickest while they are few.

use alloc::vec::Vec;

use super::{
    step::{Move, Moves, Settings, step},
    symbols::Input,
    tables::{Tables, bytes, layout::PADDING},
};

/// The steps that are spent here before the paths count as too many. Real analysers take under a
/// hundred for most words, and a step in a lattice costs about five of these.
const STEPS: usize = 1024;
const STEPS_PER_TOKEN: usize = 16;

/// A path that is accepted.
#[derive(Clone, Copy)]
pub struct Found {
    /// Its last move.
    pub last: u32,
    pub has_lowered: bool,
    pub weight: i64,
    /// Its output's range in [`Paths::texts`].
    start: usize,
    end: usize,
}

/// The paths that read an input, as a tree.
#[derive(Default)]
pub struct Paths {
    /// Each comes from the index of the move before it. The first stands for the start.
    pub moves: Moves,
    pub found: Vec<Found>,
    texts: Vec<u8>,
    /// The indices of one path's moves, last to first.
    trail: Vec<u32>,
}

#[inline(always)]
fn most_steps(input: &Input) -> usize {
    STEPS + STEPS_PER_TOKEN * input.tokens.len()
}

impl Paths {
    /// Finds the accepted paths, and returns whether that took few enough steps.
    ///
    /// It goes breadth first, so the processor can overlap the cache misses of several paths.
    #[inline]
    pub fn follow(&mut self, tables: &Tables, input: &Input, settings: &mut Settings) -> bool {
        settings.reset(tables);
        self.found.clear();
        let (most, moves) = (most_steps(input), &mut self.moves);
        moves.count = 0;
        moves.push_if(true, Move::default());
        let mut last = 0;
        while let Some(&Move { to, .. }) = moves.all().get(last as usize) {
            if moves.count > most {
                return false;
            }
            if step(tables, input, settings, (to, last), moves) {
                self.found.push(Found {
                    last,
                    has_lowered: to.has_lowered(),
                    weight: 0,
                    start: 0,
                    end: 0,
                });
            }
            last += 1;
        }
        true
    }

    /// Writes out what was found and puts it in order, and returns whether that took few enough steps.
    #[inline]
    pub fn collect_outputs(&mut self, tables: &Tables, input: &Input) -> bool {
        let (moves, texts, trail) = (self.moves.all(), &mut self.texts, &mut self.trail);
        // Paths share their beginnings, so all their lengths may add up to far more than the tree.
        let mut steps_left = 2 * most_steps(input);
        texts.clear();
        for found in &mut self.found {
            // Growing by doubling from nothing would take longer than the search.
            trail.reserve(32);
            texts.reserve(128);
            let mut index = found.last;
            while index != 0 {
                trail.push(index);
                index = moves[index as usize].from;
            }
            if trail.len() > steps_left {
                trail.clear();
                return false;
            }
            (steps_left, found.start) = (steps_left - trail.len(), texts.len());
            while let Some(index) = trail.pop() {
                let weight = write(tables, input, &moves[index as usize], texts);
                found.weight = found.weight.saturating_add(weight);
            }
            found.end = texts.len();
        }
        if self.found.len() > 1 {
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
        }
        true
    }

    #[inline(always)]
    pub fn text(&self, found: &Found) -> &[u8] {
        &self.texts[found.start..found.end]
    }
}

/// Appends a move's output to `text`, and returns its weight.
#[inline(always)]
fn write(tables: &Tables, input: &Input, taken: &Move, text: &mut Vec<u8>) -> i64 {
    let (at, start) = (taken.effect as usize, text.len());
    // Most effects are only a short text. Copying too much and cutting it off takes no branch.
    let length = usize::from(tables.effects[at]);
    if length <= PADDING {
        text.extend_from_slice(&bytes::<PADDING>(tables.effects, at + 1));
        text.truncate(start + length);
        return 0;
    }
    let effect = tables.effect(taken.effect);
    if effect.copies {
        text.extend_from_slice(input.text_of(taken.read));
    }
    text.extend_from_slice(effect.text);
    effect.weight
}
