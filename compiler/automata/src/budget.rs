//! The limits on size and work that keep a grammar from hanging the build.

use std::cell::Cell;

use fst_base::diagnostic::Diagnostic;
use fst_base::options::Limits;

const DEFAULT_MAX_STATES: usize = 2_000_000;
const DEFAULT_MAX_WORK: u64 = 200_000_000;

/// States and edges are numbered in 32 bits, whatever the options say.
const MOST_STATES: usize = 1 << 28;

/// The work of looking at an arc. A step is about one turn of an inner loop.
pub(crate) const ARC_WORK: usize = 4;
/// The work of making a state, or of looking one up by its contents.
pub(crate) const STATE_WORK: usize = 16;

/// Counts work rather than time, so that a grammar compiles on every machine or on none.
#[derive(Debug)]
pub struct Budget {
    max_states: usize,
    max_work: u64,
    spent: Cell<u64>,
}

/// The limit that was passed, and its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LimitExceeded {
    States(usize),
    Work(u64),
}

pub(crate) type Limited<T> = Result<T, LimitExceeded>;

/// What one way of doing something may use before another is tried.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    pub states: usize,
    pub work: u64,
}

impl Allowance {
    /// Enough for a result that is small, or in proportion to a machine of `size` states and arcs.
    pub fn modest(size: usize) -> Self {
        Self {
            states: 5_000 + 2 * size,
            work: 5_000_000 + 200 * size as u64,
        }
    }

    pub fn times(self, factor: u32) -> Self {
        Self {
            states: self.states.saturating_mul(factor as usize),
            work: self.work.saturating_mul(factor.into()),
        }
    }
}

impl Budget {
    pub fn new(limits: Limits) -> Self {
        let max_states = limits.max_states.unwrap_or(DEFAULT_MAX_STATES);
        Self {
            max_states: max_states.min(MOST_STATES),
            max_work: limits.max_work.unwrap_or(DEFAULT_MAX_WORK),
            spent: Cell::new(0),
        }
    }

    /// Records `work` steps. Making an arc is about 4, and making a state about 16.
    pub fn spend(&self, work: u64) -> Result<(), LimitExceeded> {
        let spent = self.spent.get().saturating_add(work);
        self.spent.set(spent);
        if spent > self.max_work {
            return Err(LimitExceeded::Work(self.max_work));
        }
        Ok(())
    }

    pub fn check_states(&self, count: usize) -> Result<(), LimitExceeded> {
        if count > self.max_states {
            return Err(LimitExceeded::States(self.max_states));
        }
        Ok(())
    }

    pub fn most_work(&self) -> u64 {
        self.max_work
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    #[inline(always)]
    pub(crate) fn charge(&self, work: usize) -> Limited<()> {
        self.spend(work as u64)
    }

    /// Runs `task` within `allowance`, and within half of the work that is left, so that there is
    /// some for the alternative. The error tells which part of the allowance ran out.
    pub(crate) fn attempt<T>(
        &self,
        allowance: Allowance,
        task: impl FnOnce(&Self) -> Limited<T>,
    ) -> Limited<T> {
        let part = Self {
            max_states: allowance.states.min(self.max_states),
            max_work: allowance.work.min(self.left() / 2),
            spent: Cell::new(0),
        };
        let result = task(&part);
        // A task that asks for too much at once is refused before it does the work.
        self.spent
            .set(self.spent() + part.spent().min(part.max_work));
        result
    }

    /// Whether a larger allowance would be of no use to an attempt.
    pub(crate) fn is_within(&self, allowance: Allowance) -> bool {
        allowance.work >= self.left() / 2
    }

    fn left(&self) -> u64 {
        self.max_work.saturating_sub(self.spent())
    }

    /// The limit of this budget that is of the kind that stopped an attempt.
    pub(crate) fn own_limit(&self, stopped_by: LimitExceeded) -> LimitExceeded {
        match stopped_by {
            LimitExceeded::States(count) if count == self.max_states => stopped_by,
            _ => LimitExceeded::Work(self.max_work),
        }
    }
}

impl From<LimitExceeded> for Diagnostic {
    fn from(limit: LimitExceeded) -> Self {
        let (message, option) = match limit {
            LimitExceeded::States(count) => (
                format!("it needs a machine of more than {count} states"),
                "max_states",
            ),
            LimitExceeded::Work(steps) => (
                format!("compiling it takes more than {steps} steps"),
                "max_work",
            ),
        };
        Self::past_limit(message).help(format!(
            "simplify it, or raise the limit with the option `{option}`"
        ))
    }
}
