//! What a given search costs.

use fst_base::sort::Arrange;

use super::{Case, Tree};
use crate::plan::cost::{
    JUMP_TABLE_BYTES, JUMP_TABLE_CYCLES, JUMP_TABLE_ENTRY_BYTES, MISPREDICTION_CYCLES,
    RANGE_TEST_BYTES, RANGE_TEST_CYCLES, TEST_BYTES, TEST_CYCLES,
};

/// The cost of a subtree for each visit to the state.
#[derive(Clone, Copy, Debug, Default)]
pub struct Price {
    /// The share of the visits that reach the subtree.
    pub probability: f64,
    pub cycles: f64,
    pub bytes: f64,
    pub mispredictions: f64,
}

impl Price {
    fn branch(cycles: f64, bytes: f64, one: Self, other: Self) -> Self {
        let probability = one.probability + other.probability;
        let mispredicted = one.probability.min(other.probability);
        let own_cycles = probability * cycles + mispredicted * MISPREDICTION_CYCLES;
        Self {
            probability,
            cycles: own_cycles + one.cycles + other.cycles,
            bytes: bytes + one.bytes + other.bytes,
            mispredictions: mispredicted + one.mispredictions + other.mispredictions,
        }
    }

    fn found(probability: f64) -> Self {
        Self {
            probability,
            ..Self::default()
        }
    }

    /// The processor guesses that the jump goes to the most likely outcome.
    fn table(cases: &[Case]) -> Self {
        let outcomes = by_outcome(cases);
        let shares = outcomes.iter().map(|cases| probability(cases));
        let total = probability(cases);
        let mispredictions = total - shares.fold(0.0, f64::max);
        Self {
            probability: total,
            cycles: total * JUMP_TABLE_CYCLES + mispredictions * MISPREDICTION_CYCLES,
            bytes: table_bytes(&cases[0], &cases[cases.len() - 1]),
            mispredictions,
        }
    }
}

impl Tree {
    /// The share of the state's visits that come this far.
    pub fn probability(&self) -> f64 {
        self.price().probability
    }

    pub(super) fn price(&self) -> Price {
        match self {
            Self::Found { probability, .. } => Price::found(*probability),
            Self::Split { low, high, .. } => {
                Price::branch(TEST_CYCLES, TEST_BYTES, low.price(), high.price())
            }
            Self::Test { case, otherwise } => {
                let (cycles, bytes) = test_cost(case);
                let found = Price::found(case.probability);
                Price::branch(cycles, bytes, found, otherwise.price())
            }
            Self::Table(cases) | Self::PlainMatch(cases) => Price::table(cases),
        }
    }
}

/// The cycles and the bytes of a test for `case`.
pub fn test_cost(case: &Case) -> (f64, f64) {
    if case.first == case.last {
        (TEST_CYCLES, TEST_BYTES)
    } else {
        (RANGE_TEST_CYCLES, RANGE_TEST_BYTES)
    }
}

/// The size of a table from one case to another. If both have the same outcome, the bounds check
/// finds it and they need no entries.
pub fn table_bytes(first: &Case, last: &Case) -> f64 {
    let entries = if first.outcome == last.outcome {
        (last.first - first.last) as f64 - 1.0
    } else {
        (last.last - first.first) as f64 + 1.0
    };
    JUMP_TABLE_BYTES + entries * JUMP_TABLE_ENTRY_BYTES
}

pub fn probability(cases: &[Case]) -> f64 {
    cases.iter().map(|case| case.probability).sum()
}

/// The cases of each outcome, in the order of their first bytes.
pub fn by_outcome(cases: &[Case]) -> Vec<Vec<Case>> {
    let mut sorted = cases.to_vec();
    sorted.arrange_by_key(|case| case.outcome);
    let groups = sorted.chunk_by(|a, b| a.outcome == b.outcome);
    let mut groups: Vec<_> = groups.map(<[Case]>::to_vec).collect();
    groups.arrange_by_key(|cases| cases[0].first);
    groups
}
