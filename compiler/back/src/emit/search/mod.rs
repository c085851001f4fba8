//! Rust for a state's search.

mod branches;
mod conditions;

#[cfg(test)]
mod tests;

use fst_base::collections::OrderedMap;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

pub use self::branches::Code;
pub use self::conditions::Condition;
use crate::plan::search::{Case, Search, Tree, by_outcome};

/// What follows a test is cold if the test succeeds this many times for each time that it fails.
const DOMINANCE: f64 = 3.0;

/// The code that looks at `byte` and runs the code of its outcome.
///
/// `byte` is a variable of type `u8`. `outcome` is called once for each outcome, and no two may have
/// the same code. Only code that is [short](Code::short) is ever written twice, so what rustc has to
/// compile stays in proportion to the outcomes, whatever it inlines into them. The search itself may
/// declare the variables `case` and `class`, and may call `rt::cold_path`.
pub fn tree(search: &Search, byte: &TokenStream, mut outcome: impl FnMut(u32) -> Code) -> Code {
    let mut uses = OrderedMap::new();
    count_uses(&search.tree, &mut uses);
    let codes: OrderedMap<u32, Code> = uses
        .keys()
        .map(|&id| (id, outcome(id).of_outcome(id)))
        .collect();
    if uses
        .iter()
        .all(|(id, &count)| count == 1 || codes[id].is_short)
    {
        return follow(&search.tree, byte, &codes);
    }
    // The tree only picks a number, and LLVM threads each leaf straight to its arm.
    let numbers = codes
        .keys()
        .zip(1..)
        .map(|(&id, n)| (id, Code::value(number(n)).of_outcome(id)));
    let pick = follow(&search.tree, byte, &numbers.collect()).into_expression();
    by_number(&quote!(case), codes.values().cloned()).after(&quote!(let case = #pick;))
}

fn count_uses(tree: &Tree, uses: &mut OrderedMap<u32, usize>) {
    let mut count = |outcome| *uses.get_or_insert(outcome, 0) += 1;
    match tree {
        Tree::Found { outcome, .. } => count(*outcome),
        Tree::Split { low, high, .. } => {
            count_uses(low, uses);
            count_uses(high, uses);
        }
        Tree::Test { .. } => {
            let (cases, otherwise) = tests_for_one_outcome(tree);
            count(cases[0].outcome);
            count_uses(otherwise, uses);
        }
        Tree::Table(cases) | Tree::PlainMatch(cases) => {
            by_outcome(cases)
                .iter()
                .for_each(|arm| count(arm[0].outcome));
        }
    }
}

/// The tests at the top of `tree` that share an outcome, and what follows them.
fn tests_for_one_outcome(mut tree: &Tree) -> (Vec<Case>, &Tree) {
    let mut cases: Vec<Case> = Vec::new();
    while let Tree::Test { case, otherwise } = tree
        && cases.iter().all(|other| other.outcome == case.outcome)
    {
        cases.push(*case);
        tree = otherwise;
    }
    (cases, tree)
}

/// LLVM merges tests for single bytes into one switch, which it searches in byte order unless it
/// is told that a case dominates.
fn needs_hint(cases: &[Case], otherwise: &Tree) -> bool {
    let tested: f64 = cases.iter().map(|case| case.probability).sum();
    cases.iter().all(|case| case.width() == 1)
        && !matches!(otherwise, Tree::Found { .. })
        && tested > DOMINANCE * otherwise.probability()
}

fn follow(tree: &Tree, byte: &TokenStream, codes: &OrderedMap<u32, Code>) -> Code {
    match tree {
        Tree::Found { outcome, .. } => codes[outcome].clone(),
        Tree::Split { last, low, high } => {
            let (low, high) = (follow(low, byte, codes), follow(high, byte, codes));
            Code::branch(Condition::at_most(byte, *last), low, high)
        }
        Tree::Test { .. } => {
            let (cases, otherwise) = tests_for_one_outcome(tree);
            let found = codes[&cases[0].outcome].clone();
            let mut rest = follow(otherwise, byte, codes);
            if needs_hint(&cases, otherwise) {
                rest = rest.prepared_by(&quote!(rt::cold_path();));
            }
            Code::branch(Condition::any_of(byte, &cases), found, rest)
        }
        Tree::Table(cases) => jump_table(cases, byte, codes),
        Tree::PlainMatch(cases) => by_pattern(arms(cases), byte, codes),
    }
}

/// The cases of each outcome, with the outcome that has the most bytes last.
fn arms(cases: &[Case]) -> Vec<Vec<Case>> {
    let mut arms = by_outcome(cases);
    let width = |&arm: &usize| arms[arm].iter().map(Case::width).sum::<usize>();
    let widest = (0..arms.len()).max_by_key(width).unwrap_or_default();
    arms[widest..].rotate_left(1);
    arms
}

/// rustc turns single values into a table but ranges into comparisons, so ranges go through a
/// string that holds each byte's arm.
fn jump_table(cases: &[Case], byte: &TokenStream, codes: &OrderedMap<u32, Code>) -> Code {
    let arms = arms(cases);
    let listed = &arms[..arms.len() - 1];
    if listed.iter().flatten().all(|case| case.width() <= 2) {
        return by_pattern(arms, byte, codes);
    }
    // With a range among them there are too few arms for the digits to wrap around to the dot.
    let names = (0..listed.len()).map(|arm| b'0'.wrapping_add(arm as u8));
    let mut classes = [b'.'; 256];
    let mut by_class = Vec::new();
    for (arm, name) in arms.iter().zip(names.chain([b'.'])) {
        by_class.push(vec![Case {
            first: name,
            last: name,
            ..arm[0]
        }]);
        for case in arm {
            classes[usize::from(case.first)..=usize::from(case.last)].fill(name);
        }
    }
    let classes = Literal::byte_string(&classes);
    let lookup = quote!(let class = #classes[usize::from(#byte)];);
    by_pattern(by_class, &quote!(class), codes).prepared_by(&lookup)
}

fn by_pattern(arms: Vec<Vec<Case>>, byte: &TokenStream, codes: &OrderedMap<u32, Code>) -> Code {
    let arms = arms.iter().map(|cases| {
        let body = codes[&cases[0].outcome].clone();
        (cases.as_slice(), body)
    });
    Code::select(
        byte,
        arms,
        |arms| conditions::pattern(&arms.concat()),
        |arms| Condition::any_of(byte, &arms.concat()),
    )
}

/// Runs the body whose number is `subject`. They count from 1, because clippy takes a choice
/// between 1 and 0 for a conversion from `bool`.
fn by_number(subject: &TokenStream, bodies: impl Iterator<Item = Code>) -> Code {
    let condition = |numbers: &[usize]| Condition::one_of_numbers(subject, numbers);
    Code::select(
        subject,
        (1..).zip(bodies),
        conditions::number_pattern,
        condition,
    )
}

fn number(value: usize) -> TokenStream {
    let literal = Literal::usize_unsuffixed(value);
    quote!(#literal)
}
