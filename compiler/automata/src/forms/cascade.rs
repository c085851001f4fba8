//! From a cascade of relations to a machine: as one stage if that stays small, else as a pipeline.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use fst_base::options::Passes;

use super::stage::{Outcome, Realized, realize_stage};
use crate::StateId;
use crate::algebra::language::acceptor_states;
use crate::budget::{Allowance, Budget, LimitExceeded, Limited};
use crate::decide::ambiguity::Ambiguity;
use crate::graph::flat::Graph;
use crate::graph::nft::{Nft, Tidiness};
use crate::machine::{Domain, Machine, Stage};
use crate::scanner::Scanner;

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

/// The machine for the composition of one or more relations on bytes.
pub fn realize(cascade: &[&Nft], passes: Passes, budget: &Budget) -> Result<Machine, RealizeError> {
    let builder = Builder {
        cascade,
        passes,
        budget,
    };
    let groups = builder.groups()?;
    let domain = match &groups[..] {
        [group] if matches!(group.realized.stage, Stage::OnePass(_)) => None,
        _ => domain(&groups, budget).map_err(past_limit(0..cascade.len()))?,
    };
    let stages = groups.into_iter().map(|group| group.realized.stage);
    Ok(Machine {
        stages: stages.collect(),
        domain,
    })
}

/// An operand of a cascade.
pub enum Operand {
    Relation(Rc<Nft>),
    Scanner(Rc<Scanner>),
}

/// The pipeline in which each scanner is a stage, and the relations between them are composed as
/// [`realize`] would. There is none unless each stretch of relations is a function by itself, and
/// those behind a scanner accept everything: a rejection could not be traced back through it.
pub fn realize_with_scanners(
    operands: &[Operand],
    passes: Passes,
    budget: &Budget,
) -> Option<Machine> {
    let (mut stages, mut accepted, mut relations) = (Vec::new(), None, Vec::new());
    for at in 0..=operands.len() {
        if let Some(Operand::Relation(relation)) = operands.get(at) {
            relations.push(&**relation);
            continue;
        }
        if !relations.is_empty() {
            let cascade = &std::mem::take(&mut relations);
            let builder = Builder {
                cascade,
                passes,
                budget,
            };
            let groups = builder.groups().ok()?;
            match domain(&groups, budget).ok()? {
                Some(_) if !stages.is_empty() => return None,
                found => accepted = accepted.or(found),
            }
            stages.extend(groups.into_iter().map(|group| group.realized.stage));
        }
        if let Some(Operand::Scanner(scanner)) = operands.get(at) {
            stages.push(Stage::Scanner(Rc::clone(scanner)));
        }
    }
    Some(Machine {
        stages,
        domain: accepted,
    })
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
            let outcome = realize_stage(&relation, self.passes, budget)?;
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
            let outcome = realize_stage(&relation, self.passes, self.budget)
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

fn domain(groups: &[Group], budget: &Budget) -> Limited<Option<Domain>> {
    // What the stages from here on accept; `None` is everything.
    let mut accepted: Option<Graph> = None;
    for group in groups.iter().rev() {
        let inputs = match accepted {
            None if group.realized.accepts_everything => continue,
            None => group.relation.input_graph(budget)?,
            Some(later) => {
                let later = Nft::from_states(acceptor_states(&later), Tidiness::Simplified);
                let relation = group.relation.compose(&later, budget)?;
                relation.input_graph(budget)?
            }
        };
        accepted = Some(deterministic_if_small(&inputs, budget)?);
    }
    let Some(mut prefixes) = accepted else {
        return Ok(None);
    };
    prefixes.ends.fill(0);
    let prefixes = deterministic_if_small(&prefixes, budget)?;
    let arcs = |state| {
        let row = prefixes.row(state).iter();
        row.map(|edge| (edge.input(), StateId(edge.target)))
            .collect()
    };
    let states = (0..prefixes.len() as u32).map(arcs).collect();
    Ok(Some(Domain { states }))
}

fn deterministic_if_small(acceptor: &Graph, budget: &Budget) -> Limited<Graph> {
    let allowance = Allowance::modest(acceptor.size());
    budget
        .attempt(allowance, |budget| acceptor.minimal_acceptor(budget))
        .or_else(|_| acceptor.merged(budget))
}
