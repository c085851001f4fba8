//! Rules that can never win, because earlier ones match all that they do.

use std::rc::Rc;

use fst_automata::{Budget, Context, LimitExceeded, Nft, Rule, StateId, Symbol};
use fst_base::diagnostic::{Diagnostic, Lint};
use fst_base::options::Options;

use crate::syntax::grammar::tree::Expr;

/// So many of the rules that win instead are shown.
const MOST_SHOWN: usize = 3;

/// `lowered` has the rules that each written one amounts to, and none for one that was not looked at.
pub fn check(
    written: &[Rc<Expr>],
    lowered: &[Vec<Rule>],
    options: &Options,
    budget: &Budget,
) -> Result<(), LimitExceeded> {
    // The rules so far: the number as written, the inputs, and the rule.
    let mut earlier: Vec<(usize, Nft, &Rule)> = Vec::new();
    for (number, rules) in lowered.iter().enumerate() {
        let (known, mut winners, mut is_dead) = (earlier.len(), Vec::new(), true);
        for rule in rules {
            let inputs = rule.body.inputs(budget)?;
            is_dead =
                is_dead && is_covered(&inputs, rule, &earlier[..known], &mut winners, budget)?;
            earlier.push((number, inputs, rule));
        }
        if is_dead && !winners.is_empty() {
            let mut warning = Diagnostic::new("this rule can never win").at(&written[number].span);
            let label = match winners.len() {
                1 => "this earlier rule matches the same text, and always wins",
                _ => "this earlier rule wins on some of its matches",
            };
            for &winner in winners.iter().take(MOST_SHOWN) {
                warning = warning.label(&written[winner].span, label);
            }
            options.warn(Lint::DeadRule, warning.help("of matches that are equally long the earliest rule wins: put the narrower rule first"));
        }
    }
    Ok(())
}

/// Takes one input at a time and looks for a rule that reads it. For most rules the first search
/// fails, and no automaton is built.
fn is_covered(
    inputs: &Nft,
    rule: &Rule,
    earlier: &[(usize, Nft, &Rule)],
    winners: &mut Vec<usize>,
    budget: &Budget,
) -> Result<bool, LimitExceeded> {
    let mut uncovered = None::<Nft>;
    'inputs: while let Some(input) = uncovered.as_ref().unwrap_or(inputs).some_input(budget)? {
        for (number, other_inputs, other) in earlier {
            if accepts(other_inputs, &input, budget)?
                && implies(&rule.after, &other.after, budget)?
                && implies(&rule.before, &other.before, budget)?
            {
                uncovered = Some(
                    uncovered
                        .as_ref()
                        .unwrap_or(inputs)
                        .subtract(other_inputs, budget)?,
                );
                if !winners.contains(number) {
                    winners.push(*number);
                }
                continue 'inputs;
            }
        }
        return Ok(false);
    }
    Ok(true)
}

/// Whether each of `wanted` is sure to hold where all of `held` do.
fn implies(held: &[Context], wanted: &[Context], budget: &Budget) -> Result<bool, LimitExceeded> {
    'wanted: for wanted in wanted {
        for held in held {
            let (narrow, wide) = if held.negated {
                (wanted, held)
            } else {
                (held, wanted)
            };
            if held.negated == wanted.negated
                && narrow.acceptor.subtract(&wide.acceptor, budget)?.is_empty()
            {
                continue 'wanted;
            }
        }
        return Ok(false);
    }
    Ok(true)
}

fn accepts(acceptor: &Nft, input: &[Symbol], budget: &Budget) -> Result<bool, LimitExceeded> {
    // Each state that was reached, and with how many symbols.
    let (mut reached, mut at) = (vec![(StateId::START, 0)], 0);
    while let Some(&(state, read)) = reached.get(at) {
        if read == input.len() && acceptor.is_accepting(state) {
            return Ok(true);
        }
        budget.spend(4 + (acceptor.arcs(state).len() + reached.len()) as u64)?;
        for arc in acceptor.arcs(state) {
            let next = match (arc.input, input.get(read)) {
                (None, _) => (arc.target, read),
                (Some(range), Some(&symbol)) if range.first <= symbol && symbol <= range.last => {
                    (arc.target, read + 1)
                }
                _ => continue,
            };
            if !reached.contains(&next) {
                reached.push(next);
            }
        }
        at += 1;
    }
    Ok(false)
}
