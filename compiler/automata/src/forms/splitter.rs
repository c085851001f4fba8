//! An automaton that cuts a text into pieces, and says what becomes of each.
//!
//! It follows one path through a transducer and never holds text back. So it can read classes of
//! characters as single symbols, and each piece is a stretch of the input.

use super::stage::{Way, realize_stage};
use crate::budget::{Budget, LimitExceeded};
use crate::machine::{Lookahead, Sequential, Stage};
use crate::{ActionId, Ambiguity, Nft};

#[derive(Clone, Debug)]
pub struct Splitter {
    pub stage: Stage,
    /// Whether it reads bytes even where its scanner reads classes.
    pub reads_bytes: bool,
}

/// A grammar's own actions are numbered below this one.
const PIECE_END: u32 = 1 << 30;

/// What an action of a splitter stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Action(ActionId),
    /// The input from here to the next mark goes to this part.
    PieceStart(u32),
    PieceEnd,
}

impl Mark {
    pub fn of(id: ActionId) -> Self {
        match id.0 {
            ..PIECE_END => Self::Action(id),
            PIECE_END => Self::PieceEnd,
            above => Self::PieceStart(above - PIECE_END - 1),
        }
    }

    pub fn id(self) -> ActionId {
        match self {
            Self::Action(id) => id,
            Self::PieceEnd => ActionId(PIECE_END),
            Self::PieceStart(part) => ActionId(PIECE_END + 1 + part),
        }
    }
}

impl Splitter {
    /// The splitter for a transducer with [`Mark`]s, unless two of its paths on one input differ.
    pub fn of(marked: &Nft, budget: &Budget) -> Result<Result<Self, Ambiguity>, LimitExceeded> {
        let outcome = realize_stage(marked, Way::InStep, budget)?;
        Ok(outcome.map(|realized| Self {
            stage: realized.stage,
            reads_bytes: false,
        }))
    }

    pub fn lookahead(&self) -> Option<&Lookahead> {
        match &self.stage {
            Stage::OnePass(_) => None,
            Stage::Bimachine { lookahead, .. } => Some(lookahead),
        }
    }

    pub fn writer(&self) -> &Sequential {
        let (Stage::OnePass(writer) | Stage::Bimachine { writer, .. }) = &self.stage;
        writer
    }

    pub fn streams_in_constant_memory(&self) -> bool {
        self.lookahead().is_none() || !self.writer().has_cycle()
    }
}
