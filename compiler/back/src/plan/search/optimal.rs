//! The dynamic programme.
//!
//! It finds the cheapest tree for every run of consecutive cases from those of shorter runs, which
//! takes cubic time. So a state with very many cases is first cut into groups, with each of its
//! busiest cases in a group of its own, and a run either lies within a group or consists of whole
//! groups.

use fst_base::sort::Arrange;

use super::price::{table_bytes, test_cost};
use super::{Case, Tree};
use crate::plan::cost::{
    JUMP_TABLE_CYCLES, MISPREDICTION_CYCLES, TEST_BYTES, TEST_CYCLES, Weights,
};

/// Up to this many cases, every tree is considered.
const EXACT_CASES: usize = 64;
/// Beyond that, this many of the busiest stand alone, and the others form groups of this size.
const GROUP_CASES: usize = 10;
/// The longest run that may be searched linearly.
const LINEAR_CASES: usize = 13;
/// LLVM makes no jump table for fewer cases.
pub const TABLE_CASES: usize = 5;

#[derive(Clone, Copy)]
enum Shape {
    /// Tests for all cases but those whose outcome is `default`. The most frequent first takes the
    /// fewest tests, and the rarest first the fewest mispredictions.
    Linear {
        default: u32,
        rarest_first: bool,
    },
    /// The upper half starts at this case.
    Binary(usize),
    /// A test for this case, then a split around it.
    Ternary(usize),
    Table,
}

/// Runs are half-open ranges of indices into `cases`.
struct Programme<'a> {
    cases: &'a [Case],
    weights: Weights,
    /// The probability of all the cases before each index.
    before: &'a [f64],
    /// For each case, the first one that has its outcome.
    representative: &'a [usize],
    /// The least cost of each run, and the root that achieves it, at `start * stride + end`.
    costs: &'a mut [f64],
    shapes: &'a mut [Shape],
    stride: usize,
}

pub fn tree(cases: &[Case], weights: Weights) -> Tree {
    let stride = cases.len() + 1;
    let mut before = vec![0.0];
    before.extend(cases.iter().scan(0.0, |sum, case| {
        *sum += case.probability;
        Some(*sum)
    }));
    let mut programme = Programme {
        cases,
        weights,
        before: &before,
        representative: &representatives(cases),
        costs: &mut vec![0.0; stride * stride],
        shapes: &mut vec![Shape::Table; stride * stride],
        stride,
    };
    let cuts = cuts(cases);
    for group in cuts.windows(2).filter(|group| group[1] - group[0] > 1) {
        programme.solve(&Vec::from_iter(group[0]..=group[1]));
    }
    programme.solve(&cuts);
    programme.tree(0, cases.len())
}

fn representatives(cases: &[Case]) -> Vec<usize> {
    let first_like = |case: &Case| {
        let mut index = 0;
        while cases[index].outcome != case.outcome {
            index += 1;
        }
        index
    };
    cases.iter().map(first_like).collect()
}

/// Where the groups start, and where the last one ends.
fn cuts(cases: &[Case]) -> Vec<usize> {
    let count = cases.len();
    if count <= EXACT_CASES {
        return (0..=count).collect();
    }
    let mut busiest: Vec<usize> = (0..count).collect();
    busiest.arrange_by(|&a, &b| cases[b].probability.total_cmp(&cases[a].probability));
    let alone = busiest[..GROUP_CASES].iter().flat_map(|&at| [at, at + 1]);
    let regular = (0..count).step_by(GROUP_CASES);
    let mut cuts: Vec<_> = alone.chain(regular).chain([count]).collect();
    cuts.arrange();
    cuts.dedup();
    cuts
}

impl Programme<'_> {
    /// Solves the runs between any two of `cuts`, given those between neighbouring ones.
    fn solve(&mut self, cuts: &[usize]) {
        for from in (0..cuts.len() - 2).rev() {
            let start = cuts[from];
            let mut run = Run::new(start, self.cases.len());
            for to in from + 2..cuts.len() {
                run.extend(cuts[to], self);
                let mut best = self.best_split(&cuts[from..=to]);
                self.try_terminals(&run, &mut best);
                let index = start * self.stride + run.end;
                (self.costs[index], self.shapes[index]) = best;
            }
        }
    }

    /// The cheapest split of the run from the first of `cuts` to the last, at one of the others.
    fn best_split(&self, cuts: &[usize]) -> (f64, Shape) {
        let (before, costs, stride) = (self.before, &*self.costs, self.stride);
        let Weights { time, space } = self.weights;
        let last = cuts.len() - 1;
        let (start, end) = (cuts[0], cuts[last]);
        let total = before[end] - before[start];
        let split = time * total * TEST_CYCLES + space * TEST_BYTES;
        let misprediction = time * MISPREDICTION_CYCLES;
        let mut best = (f64::INFINITY, Shape::Table);
        let mut index = 1;
        while index < last {
            let cut = cuts[index];
            index += 1;
            let (low, high) = (before[cut] - before[start], before[end] - before[cut]);
            let low_cost = costs[start * stride + cut];
            let binary =
                split + misprediction * lesser(low, high) + low_cost + costs[cut * stride + end];
            if binary < best.0 {
                best = (binary, Shape::Binary(cut));
            }
            if cuts[index] == cut + 1 && index < last {
                let case = &self.cases[cut];
                let rest = split - time * case.probability * TEST_CYCLES
                    + misprediction * lesser(low, high - case.probability)
                    + low_cost
                    + costs[(cut + 1) * stride + end];
                if rest < best.0 {
                    let ternary = rest + self.test(case, total);
                    if ternary < best.0 {
                        best = (ternary, Shape::Ternary(cut));
                    }
                }
            }
        }
        best
    }

    fn try_terminals(&self, run: &Run, best: &mut (f64, Shape)) {
        let (first, last) = (&self.cases[run.start], &self.cases[run.end - 1]);
        let total = self.before[run.end] - self.before[run.start];
        let length = run.end - run.start;
        let mut consider = |cost: f64, shape| {
            if cost < best.0 {
                *best = (cost, shape);
            }
        };
        if length >= TABLE_CASES {
            let cycles = total * JUMP_TABLE_CYCLES + (total - run.likeliest) * MISPREDICTION_CYCLES;
            let cost = self.weights.cost(cycles, table_bytes(first, last));
            consider(cost, Shape::Table);
        }
        if length <= LINEAR_CASES {
            for default in [first.outcome, last.outcome] {
                for rarest_first in [false, true] {
                    let cost = self.linear(&run.by_frequency, default, rarest_first, total);
                    consider(
                        cost,
                        Shape::Linear {
                            default,
                            rarest_first,
                        },
                    );
                }
            }
        }
    }

    fn linear(&self, cases: &[Case], default: u32, backwards: bool, mut remaining: f64) -> f64 {
        let (mut cost, mut index) = (0.0, 0);
        while index < cases.len() {
            let case = &cases[if backwards {
                cases.len() - 1 - index
            } else {
                index
            }];
            if case.outcome != default {
                cost += self.test(case, remaining);
                remaining -= case.probability;
            }
            index += 1;
        }
        cost
    }

    /// The cost of a test for `case` that the share `reached` of all visits comes to.
    fn test(&self, case: &Case, reached: f64) -> f64 {
        let (cycles, bytes) = test_cost(case);
        let mispredicted = lesser(case.probability, reached - case.probability);
        let cycles = reached * cycles + mispredicted * MISPREDICTION_CYCLES;
        self.weights.cost(cycles, bytes)
    }

    fn tree(&self, start: usize, end: usize) -> Tree {
        let cases = &self.cases[start..end];
        if let [only] = cases {
            return Tree::chain(cases, only.outcome);
        }
        let split = |low_end: usize, high_start| Tree::Split {
            last: self.cases[low_end - 1].last,
            low: Box::new(self.tree(start, low_end)),
            high: Box::new(self.tree(high_start, end)),
        };
        match self.shapes[start * self.stride + end] {
            Shape::Linear {
                default,
                rarest_first,
            } => {
                let mut cases = cases.to_vec();
                cases.arrange_by(|a, b| b.probability.total_cmp(&a.probability));
                if rarest_first {
                    cases.reverse();
                }
                Tree::chain(&cases, default)
            }
            Shape::Binary(cut) => split(cut, cut),
            Shape::Ternary(middle) => Tree::Test {
                case: self.cases[middle],
                otherwise: Box::new(split(middle, middle + 1)),
            },
            Shape::Table => Tree::Table(cases.to_vec()),
        }
    }
}

/// A run that grows to the right, with what the terminal cases need to know about it.
struct Run {
    start: usize,
    end: usize,
    /// The probability of each outcome, at the index of its representative.
    shares: Vec<f64>,
    likeliest: f64,
    /// Kept only while the run is short enough for a linear search.
    by_frequency: Vec<Case>,
}

impl Run {
    fn new(start: usize, case_count: usize) -> Self {
        Self {
            start,
            end: start,
            shares: vec![0.0; case_count],
            likeliest: 0.0,
            by_frequency: Vec::with_capacity(LINEAR_CASES),
        }
    }

    fn extend(&mut self, end: usize, programme: &Programme) {
        let shares = self.shares.as_mut_slice();
        while self.end < end {
            let case = programme.cases[self.end];
            let share = &mut shares[programme.representative[self.end]];
            *share += case.probability;
            if *share > self.likeliest {
                self.likeliest = *share;
            }
            if self.end - self.start < LINEAR_CASES {
                let sorted = &mut self.by_frequency;
                let place = sorted.partition_point(|other| other.probability >= case.probability);
                sorted.insert(place, case);
            }
            self.end += 1;
        }
    }
}

/// `f64::min` is a chain of calls when unoptimised.
#[inline(always)]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
