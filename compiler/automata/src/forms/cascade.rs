//! From a cascade of relations to a machine: as one stage if that stays small, else as a pipeline.

use std::borrow::Cow;
use std::ops::Range;

use fst_base::options::Passes;

use super::stage::{Outcome, Realized, Way, realize_stage};
use crate::budget::{Allowance, Budget, LimitExceeded, Limited};
use crate::decide::ambiguity::Ambiguity;
use crate::graph::nft::Nft;
use crate::tree::Node;

/// Why there is no machine. `stages` are the operands whose composition is to blame.
#[derive(Clone, Debug)]
pub enum RealizeError {
    NotAFunction {
        stages: Range<usize>,
        ambiguity: Ambiguity,
    },
    Limit {
        stages: Range<usize>,
        limit: LimitExceeded,
    },
}

/// The stages for the composition of one or more relations on bytes, each with the operands that it
/// stands for.
pub fn realize(
    cascade: &[&Nft],
    passes: Passes,
    budget: &Budget,
) -> Result<Vec<(Range<usize>, Node)>, RealizeError> {
    let builder = Builder {
        cascade,
        passes,
        budget,
    };
    let stage = |group: Group| (group.operands, group.realized.into());
    Ok(builder.groups()?.into_iter().map(stage).collect())
}

/// One pass for the composition, unless that is seen to be no function.
pub fn realize_in_one_pass(cascade: &[&Nft], budget: &Budget) -> Limited<Option<Node>> {
    let outcome = realize_stage(&*compose_all(cascade, budget)?, Way::OnePass, budget)?;
    Ok(outcome.ok().map(Node::from))
}

fn past_limit(stages: Range<usize>) -> impl FnOnce(LimitExceeded) -> RealizeError {
    |limit| RealizeError::Limit { stages, limit }
}

/// Neighbouring operands that run as one stage.
struct Group<'a> {
    operands: Range<usize>,
    relation: Cow<'a, Nft>,
    realized: Realized,
}

/// Operands larger than this are not composed just to save a pass.
const LARGEST_OPERAND: usize = 200_000;

struct Builder<'a> {
    cascade: &'a [&'a Nft],
    passes: Passes,
    budget: &'a Budget,
}

impl<'a> Builder<'a> {
    fn way(&self) -> Way {
        match self.passes {
            Passes::Bimachine => Way::Bimachine,
            _ => Way::FewestPasses,
        }
    }

    fn groups(&self) -> Result<Vec<Group<'a>>, RealizeError> {
        let operands = 0..self.cascade.len();
        if operands.len() == 1 || self.passes == Passes::Pipeline {
            return self.functions();
        }
        match self.try_composing(self.cascade, 4) {
            Some((relation, Ok(realized))) => Ok(vec![Group {
                operands,
                relation: Cow::Owned(relation),
                realized,
            }]),
            Some((_, Err(ambiguity))) => Err(RealizeError::NotAFunction {
                stages: operands,
                ambiguity,
            }),
            None if operands.len() == 2 => self.functions(),
            None => Ok(self.join_neighbours(self.functions()?)),
        }
    }

    /// Composes and realises the parts, if that takes at most `effort` modest allowances.
    fn try_composing(&self, parts: &[&Nft], effort: u32) -> Option<(Nft, Outcome)> {
        let size = parts.iter().map(|part| part.size()).sum();
        if size > LARGEST_OPERAND {
            return None;
        }
        let allowance = Allowance::modest(size).times(effort);
        let attempt = self.budget.attempt(allowance, |budget| {
            let relation = compose_all(parts, budget)?.into_owned();
            let outcome = realize_stage(&relation, self.way(), budget)?;
            Ok((relation, outcome))
        });
        attempt.ok()
    }

    /// A group for each operand, except that one that is no function takes in its neighbours: those
    /// after it may hide the difference, and those before it may never bring it about.
    fn functions(&self) -> Result<Vec<Group<'a>>, RealizeError> {
        let mut groups: Vec<Group<'a>> = Vec::new();
        let mut operands = 0..1;
        while operands.end <= self.cascade.len() {
            let relation = compose_all(&self.cascade[operands.clone()], self.budget)
                .map_err(past_limit(operands.clone()))?;
            let outcome = realize_stage(&relation, self.way(), self.budget)
                .map_err(past_limit(operands.clone()))?;
            match outcome {
                Ok(realized) => {
                    let next = operands.end..operands.end + 1;
                    groups.push(Group {
                        operands: std::mem::replace(&mut operands, next),
                        relation,
                        realized,
                    });
                }
                Err(_) if operands.end < self.cascade.len() => operands.end += 1,
                Err(ambiguity) => match groups.pop() {
                    Some(previous) => operands.start = previous.operands.start,
                    None => {
                        let stages = operands;
                        return Err(RealizeError::NotAFunction { stages, ambiguity });
                    }
                },
            }
        }
        Ok(groups)
    }

    fn join_neighbours(&self, groups: Vec<Group<'a>>) -> Vec<Group<'a>> {
        let mut joined: Vec<Group<'a>> = Vec::new();
        for group in groups {
            if let Some(last) = joined.last_mut()
                && let Some((relation, Ok(realized))) =
                    self.try_composing(&[&last.relation, &group.relation], 1)
            {
                last.operands.end = group.operands.end;
                (last.relation, last.realized) = (Cow::Owned(relation), realized);
            } else {
                joined.push(group);
            }
        }
        joined
    }
}

fn compose_all<'a>(parts: &[&'a Nft], budget: &Budget) -> Limited<Cow<'a, Nft>> {
    let mut composed = Cow::Borrowed(parts[0]);
    for part in &parts[1..] {
        composed = Cow::Owned(composed.compose(part, budget)?);
    }
    Ok(composed)
}
