//! A search, for people to read.

use super::price::{by_outcome, probability};
use super::{Case, Search, Tree};
use crate::report::SearchStep;

impl Search {
    pub fn explain(&self, name_of_outcome: impl Fn(u32) -> String) -> SearchStep {
        step(&self.tree, "", &name_of_outcome)
    }
}

/// `answer` is the answer to the test above that leads here.
fn step(tree: &Tree, answer: &str, name: &dyn Fn(u32) -> String) -> SearchStep {
    let found = |answer: &str, cases: &[Case]| {
        let tree = Tree::Found {
            outcome: cases[0].outcome,
            probability: probability(cases),
        };
        step(&tree, answer, name)
    };
    let arms = |cases| {
        let arm = |cases: &Vec<Case>| {
            let patterns: Vec<_> = cases.iter().map(pattern).collect();
            found(&format!("{}: ", patterns.join(" | ")), cases)
        };
        by_outcome(cases).iter().map(arm).collect()
    };
    let (text, below) = match tree {
        Tree::Found { outcome, .. } => (name(*outcome), Vec::new()),
        Tree::Split { last, low, high } => (
            format!("at most {}?", byte(*last)),
            vec![step(low, "yes: ", name), step(high, "no: ", name)],
        ),
        Tree::Test { case, otherwise } => (
            format!("is it {}?", pattern(case)),
            vec![found("yes: ", &[*case]), step(otherwise, "no: ", name)],
        ),
        Tree::Table(cases) => ("jump table".into(), arms(cases)),
        Tree::PlainMatch(cases) => ("plain match".into(), arms(cases)),
    };
    let price = tree.price();
    SearchStep {
        text: format!("{answer}{text}"),
        probability: price.probability,
        cycles: price.cycles,
        bytes: price.bytes,
        below,
    }
}

fn pattern(case: &Case) -> String {
    if case.first == case.last {
        byte(case.first)
    } else {
        format!("{}..={}", byte(case.first), byte(case.last))
    }
}

fn byte(byte: u8) -> String {
    format!("'{}'", byte.escape_ascii())
}
