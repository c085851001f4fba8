//! One step along all the arcs that leave a place.

use alloc::vec::Vec;

use super::{
    flags::{Flag, Setting, UNSET},
    symbols::{NONE, Token, UNREAD},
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

/// Calls `take` for each arc that can be taken from `from`, and returns whether `from` accepts.
#[inline(always)]
pub fn step(
    tables: &Tables,
    tokens: &[Token],
    settings: &mut Settings,
    from: Place,
    mut take: impl FnMut(Move),
) -> bool {
    let (mut state, mut here) = (from.state as usize, from.token);
    let (mut format, mut token) = (tables.states[state], &tokens[here as usize]);
    // A chain leaves no choice and writes nothing, so it needs no moves.
    while format < layout::LIST && token.alternative == NONE {
        if u32::from(format) != token.symbol {
            return false;
        }
        (state, here) = (state + 1, token.next);
        (format, token) = (tables.states[state], &tokens[here as usize]);
    }
    if format == layout::ACCEPT {
        return true;
    }
    // A search for a prefix learns from such a move that it needs more of the text.
    if token.symbol == UNREAD && here != from.token {
        let to = Place {
            state: state as u32,
            token: here,
            ..from
        };
        take(Move {
            to,
            effect: 0,
            read: here,
        });
        return false;
    }
    let mut read = here;
    loop {
        let mut arrive = |state, token, context, effect| {
            let to = Place {
                state,
                token,
                context,
            };
            take(Move { to, effect, read });
        };
        let context = from.context | u32::from(token.is_lowered);
        if format < layout::LIST {
            if u32::from(format) == token.symbol {
                arrive(state as u32 + 1, token.next, context, 0);
            }
        } else {
            let row = tables.row(state, format, token.symbol);
            for index in 0..if read == here { row.empty } else { 0 } {
                let (guard, effect, target) = tables.arc(&row, index);
                if guard & token.mask == 0 {
                    continue;
                }
                let context = match tables.flag(effect) {
                    Some(flag) => settings.obey(tables, context, flag),
                    None => Some(context),
                };
                if let Some(context) = context {
                    arrive(target, here, context, effect);
                }
            }
            let ahead = tokens[token.next as usize].mask;
            for index in row.matching.clone() {
                let (guard, effect, target) = tables.arc(&row, row.empty + index);
                if guard & ahead != 0 {
                    arrive(target, token.next, context, effect);
                }
            }
        }
        read = token.alternative;
        if read == NONE {
            return false;
        }
        token = &tokens[read as usize];
    }
}
