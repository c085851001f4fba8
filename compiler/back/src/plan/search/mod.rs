//! How a state that is code finds out what to do with a byte.
//!
//! The bytes fall into *segments*, runs that have the same outcome. The search is a tree of tests
//! over them, chosen by the dynamic programme of the INRC thesis (chapter 3) with one more term in
//! its cost: a test is mispredicted whenever it goes its less likely way.

#[cfg(feature = "report")]
mod describe;
mod optimal;
mod price;
#[cfg(test)]
pub mod tests;

pub use price::by_outcome;

use fst_base::options::SearchMethod;

use super::cost::Weights;

/// The bytes after the previous segment, up to and including `last`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    pub last: u8,
    pub outcome: u32,
    /// How often the state sees one of these bytes. Counts do as well as shares.
    pub probability: f64,
}

/// A segment that stands by itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Case {
    pub first: u8,
    pub last: u8,
    pub outcome: u32,
    /// The share of the state's visits.
    pub probability: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    /// Every byte that comes this far has one outcome.
    Found { outcome: u32, probability: f64 },
    /// A binary split: `low` takes the bytes up to `last`.
    Split {
        last: u8,
        low: Box<Tree>,
        high: Box<Tree>,
    },
    /// A test for one byte or one range. With a split behind it, it is the thesis's ternary split;
    /// a chain of them is its equality, range or linear case.
    Test { case: Case, otherwise: Box<Tree> },
    /// A jump table over consecutive cases.
    Table(Vec<Case>),
    /// A `match` over all the cases, for LLVM to implement as it likes.
    PlainMatch(Vec<Case>),
}

/// A search with what it is expected to cost for each visit to its state.
#[derive(Clone, Debug, PartialEq)]
pub struct Search {
    pub tree: Tree,
    /// Includes the time that mispredictions take.
    pub cycles: f64,
    pub bytes: f64,
    pub mispredictions: f64,
}

/// The cheapest search over `segments`, which are in order and end with byte 255.
///
/// Neighbours may have the same outcome. If no segment has any probability, all bytes are taken to
/// be equally likely.
pub fn best(segments: &[Segment], weights: Weights, method: SearchMethod) -> Search {
    let cases = cases(segments);
    let tree = match method {
        _ if cases.len() == 1 => Tree::chain(&cases, cases[0].outcome),
        SearchMethod::Optimal => optimal::tree(&cases, weights),
        SearchMethod::PlainMatch => Tree::PlainMatch(cases),
        SearchMethod::Linear => Tree::chain(&cases, cases[cases.len() - 1].outcome),
    };
    let price = tree.price();
    Search {
        tree,
        cycles: price.cycles,
        bytes: price.bytes,
        mispredictions: price.mispredictions,
    }
}

/// Merges neighbours with one outcome, and makes the probabilities add up to 1.
fn cases(segments: &[Segment]) -> Vec<Case> {
    assert_eq!(segments.last().map(|segment| segment.last), Some(u8::MAX));
    let total: f64 = segments.iter().map(|segment| segment.probability).sum();
    let mut cases: Vec<Case> = Vec::new();
    let mut first = 0;
    for segment in segments {
        let probability = if total > 0.0 {
            segment.probability / total
        } else {
            (f64::from(segment.last - first) + 1.0) / 256.0
        };
        match cases.last_mut() {
            Some(case) if case.outcome == segment.outcome => {
                case.last = segment.last;
                case.probability += probability;
            }
            _ => cases.push(Case {
                first,
                last: segment.last,
                outcome: segment.outcome,
                probability,
            }),
        }
        first = segment.last.wrapping_add(1);
    }
    cases
}

impl Case {
    pub fn width(&self) -> usize {
        (self.last - self.first) as usize + 1
    }
}

impl Tree {
    /// Tests the cases in the given order, leaving out those whose outcome is `default`.
    fn chain(cases: &[Case], default: u32) -> Self {
        let untested = cases.iter().filter(|case| case.outcome == default);
        let found = Self::Found {
            outcome: default,
            probability: untested.map(|case| case.probability).sum(),
        };
        let tested = cases.iter().filter(|case| case.outcome != default);
        tested.rfold(found, |rest, &case| Self::Test {
            case,
            otherwise: Box::new(rest),
        })
    }
}
