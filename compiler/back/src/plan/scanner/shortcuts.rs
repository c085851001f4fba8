//! Bytes that a state tests for before its search.
//!
//! The search takes each byte to be a surprise. But spaces and quotes come in patterns, which the
//! processor learns, and then a plain test is the quickest way to find them.

use fst_automata::scanner::Graph;
use fst_base::options::SearchMethod;

use super::code::Branch;
use crate::plan::cost::Weights;
use crate::plan::search::{self, Case, Search, Segment, Tree};

/// A state with fewer branches has a short search anyway.
const FEWEST_BRANCHES: usize = 8;
/// Of more tests, rustc makes a jump table.
const MOST_BYTES: usize = 3;
/// Each byte has these shares of its state's visits and of its branch's.
const SHARE_OF_STATE: f64 = 0.03;
const SHARE_OF_BRANCH: f64 = 0.15;
/// Together they have this share of their branch's.
const COVER: f64 = 0.8;

/// The few bytes that start most of the loops behind a state. `segments` has one for each byte.
pub fn usual_bytes(threads: &Graph, segments: &[Segment], branches: &[Branch]) -> Vec<u8> {
    let (all, mut found): (f64, _) = (segments.iter().map(|it| it.probability).sum(), Vec::new());
    for (outcome, branch) in (0..).zip(branches) {
        let (&Branch::Return(target), FEWEST_BRANCHES..) = (branch, branches.len()) else {
            continue;
        };
        if threads.row(target).iter().all(|it| it.target != target) {
            continue;
        }
        let segments = segments.iter().filter(|it| it.outcome == outcome);
        let own: f64 = segments.clone().map(|it| it.probability).sum();
        let (mut bytes, mut covered) = (Vec::new(), 0.0);
        for segment in segments {
            if segment.probability > f64::max(SHARE_OF_STATE * all, SHARE_OF_BRANCH * own) {
                bytes.push(segment.last);
                covered += segment.probability;
            }
        }
        if covered > COVER * own && found.len() + bytes.len() <= MOST_BYTES {
            found.append(&mut bytes);
        }
    }
    found
}

/// A test for each of `first`, and then the best search for the other bytes.
pub fn search(
    mut segments: Vec<Segment>,
    first: &[u8],
    weights: Weights,
    method: SearchMethod,
) -> Search {
    // The tests are taken to be predicted no worse than that search, so its price stands.
    let mut whole = search::best(&segments, weights, method);
    if first.is_empty() {
        return whole;
    }
    let all: f64 = segments.iter().map(|it| it.probability).sum();
    let mut cases = Vec::new();
    for &byte in first {
        let at = usize::from(byte);
        cases.push(Case {
            first: byte,
            last: byte,
            outcome: segments[at].outcome,
            probability: segments[at].probability / all,
        });
        segments[at].probability = 0.0;
    }
    // Those bytes never come further, so each may go the way of its neighbour.
    for at in (1..256).filter(|&at| first.contains(&(at as u8))) {
        segments[at].outcome = segments[at - 1].outcome;
    }
    whole.tree = search::best(&segments, weights, method).tree;
    for &case in cases.iter().rev() {
        let otherwise = Box::new(whole.tree);
        whole.tree = Tree::Test { case, otherwise };
    }
    whole
}
