//! One step along all the arcs that leave a place.

use alloc::vec::Vec;

use super::{
    flags::{Flag, Setting, UNSET},
    symbols::Input,
    tables::{Tables, layout},
};

/// All that a path's future depends on.
#[derive(Clone, Copy, Default)]
pub struct Place {
    pub state: u32,
    /// The token to be read next.
    pub token: u32,
    /// Twice the offset of the path's features in [`Settings`], plus one if it has read a capital
    /// as a small letter.
    pub context: u32,
}

impl Place {
    #[inline(always)]
    pub fn has_lowered(self) -> bool {
        self.context & 1 == 1
    }
}

/// An arc that was taken.
#[derive(Clone, Copy, Default)]
pub struct Move {
    pub to: Place,
    pub effect: u32,
    /// The token that it read, if its effect copies that.
    pub read: u32,
    /// The caller's number for the place that it left.
    pub from: u32,
}

/// A list of moves with room behind it, so that a move can be written first and kept or dropped
/// afterwards. Whether a guard passes is as hard to predict as anything, and this needs no branch.
#[derive(Default)]
pub struct Moves {
    slots: Vec<Move>,
    pub count: usize,
}

impl Moves {
    #[inline(always)]
    pub fn all(&self) -> &[Move] {
        &self.slots[..self.count]
    }

    #[inline(always)]
    pub fn push_if(&mut self, keep: bool, taken: Move) {
        match self.slots.get_mut(self.count) {
            Some(slot) => *slot = taken,
            None => self.grow(taken),
        }
        self.count += usize::from(keep);
    }

    #[cold]
    #[inline]
    fn grow(&mut self, taken: Move) {
        // The first 32 are enough for most words.
        self.slots.resize(32.max(2 * self.count), taken);
    }
}

/// The settings of all features, once for each time that a flag changed one.
#[derive(Default)]
pub struct Settings(Vec<Setting>);

impl Settings {
    #[inline(always)]
    pub fn reset(&mut self, tables: &Tables) {
        self.0.clear();
        self.0.resize(tables.features.into(), UNSET);
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub fn of(&self, tables: &Tables, context: u32) -> &[Setting] {
        &self.0[(context / 2) as usize..][..tables.features.into()]
    }

    /// The context behind a flag, or `None` if it bars the path.
    #[inline(always)]
    fn obey(&mut self, tables: &Tables, context: u32, flag: Flag) -> Option<u32> {
        let (old, feature) = (self.of(tables, context), usize::from(flag.feature));
        let setting = flag.apply(old)?;
        if setting == old[feature] {
            return Some(context);
        }
        let (from, copy) = ((context / 2) as usize, self.0.len());
        self.0.extend_from_within(from..from + old.len());
        self.0[copy + feature] = setting;
        Some(2 * copy as u32 + context % 2)
    }
}

/// Adds a move for each arc that can be taken from `place`, and returns whether that accepts.
#[inline(always)]
pub fn step(
    tables: &Tables,
    input: &Input,
    settings: &mut Settings,
    (place, from): (Place, u32),
    moves: &mut Moves,
) -> bool {
    let Place {
        mut state,
        token: mut read,
        context,
    } = place;
    let tokens = input.tokens.as_slice();
    let to = |state, token, context, effect, read| Move {
        to: Place {
            state,
            token,
            context,
        },
        effect,
        read,
        from,
    };
    // A chain leaves no choice and writes nothing, so it needs no moves.
    let (format, token) = loop {
        let (format, token) = (tables.states[state as usize], &tokens[read as usize]);
        if format == layout::ACCEPT {
            return true;
        }
        if let Some(other) = tokens.get(token.alternative as usize) {
            let context = context | u32::from(other.is_lowered);
            moves.push_if(true, to(state, token.alternative, context, 0, read));
        }
        if format >= layout::LIST {
            break (format, token);
        }
        if u32::from(format) != token.symbol {
            return false;
        }
        (state, read) = (state + 1, token.next);
    };
    let row = tables.row(state as usize, format, token.symbol);
    let width = usize::from(tables.arc_bytes);
    let (mut at, reading) = (row.arcs, row.arcs + row.empty * width);
    while at < reading {
        let (guard, effect, target) = tables.arc(at, input.guards);
        let (mut passes, mut context) = (guard & token.mask != 0, context);
        if tables.features > 0
            && passes
            && let Some(flag) = tables.flag(effect)
        {
            let after = settings.obey(tables, context, flag);
            (passes, context) = (after.is_some(), after.unwrap_or(context));
        }
        moves.push_if(passes, to(target, read, context, effect, read));
        at += width;
    }
    let (mut at, end) = (
        reading + row.matching.start * width,
        reading + row.matching.end * width,
    );
    while at < end {
        let (guard, effect, target) = tables.arc(at, input.guards);
        moves.push_if(
            guard & token.next_mask != 0,
            to(target, token.next, context, effect, read),
        );
        at += width;
    }
    false
}
