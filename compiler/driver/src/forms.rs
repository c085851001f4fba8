//! Chooses the form of a transducer: one stage or a pipeline, and which stages are scanners.
//!
//! Each try has a budget of its own. A scanner is cheap, so it is built first, and says how much a
//! transducer for the same rules is worth trying with.

use std::rc::Rc;

use fst_automata::machine::{self, Machine};
use fst_automata::scanner::Scanner;
use fst_automata::{Nft, Operand, RealizeError, realize, realize_with_scanners};
use fst_base::diagnostic::Diagnostic;
use fst_base::options::{Options, Passes};
use fst_front::lower::{Block, Lowering, Stage};
use fst_front::syntax::grammar::{Expr, Static};

use crate::Automaton;

/// All the work that the limits allow.
const ALL: u64 = u64::MAX;
/// The work for the relation of one `replace` in a cascade, and for a try at composing large ones.
/// It is about a second unoptimised.
const OPERAND_WORK: u64 = 20_000_000;
/// A `replace` with more states and arcs than this runs as a scanner in a pipeline.
const LARGE_OPERAND: usize = 20_000;

/// `body` is that of the static `item`.
pub fn transducer(
    lowering: &mut Lowering,
    item: &Static,
    body: &Rc<Expr>,
) -> Result<Automaton, Diagnostic> {
    let stages = lowering.stages(body)?;
    Ok(Automaton::Transducer(
        Chooser::new(lowering, item).machine(&stages)?,
    ))
}

pub struct Chooser<'a, 'b> {
    lowering: &'a mut Lowering<'b>,
    /// That of the static.
    name: String,
    options: &'a Options,
}

/// Why a try at a transducer gave none.
enum Failure {
    /// The grammar is wrong in any form.
    NotAFunction(Diagnostic),
    /// It has a mistake, or passes a limit.
    Refused(Diagnostic),
}

impl From<Failure> for Diagnostic {
    fn from(failure: Failure) -> Self {
        let (Failure::NotAFunction(error) | Failure::Refused(error)) = failure;
        error
    }
}

impl<'a, 'b> Chooser<'a, 'b> {
    pub fn new(lowering: &'a mut Lowering<'b>, item: &'a Static) -> Self {
        Self {
            lowering,
            name: item.head.name.to_string(),
            options: &item.options,
        }
    }

    fn machine(&mut self, stages: &[Stage]) -> Result<Machine, Diagnostic> {
        let blocks = Vec::from_iter(stages.iter().map(Stage::block));
        match (self.options.experiments.passes, &blocks[..]) {
            (Passes::Fewest | Passes::Scanner, [Some(block)]) => self.of_rules(stages, block),
            (Passes::Fewest | Passes::Scanner, [_, _, ..]) => self.of_cascade(stages, &blocks),
            _ => Ok(self.transducer(stages, ALL)?),
        }
    }

    pub fn scanner(&mut self, block: &Block) -> Result<Rc<Scanner>, Diagnostic> {
        self.lowering.start_over(ALL);
        let rules = self.lowering.scanner_rules(&self.name, block)?;
        let scanner = Scanner::new(rules, self.lowering.budget());
        let scanner = scanner.map_err(|refusal| block.refused(refusal))?;
        (self.lowering).charge_rest(&self.name, scanner.matchers.threads.len());
        Ok(scanner)
    }

    /// The machine without scanners.
    fn transducer(&mut self, stages: &[Stage], most_work: u64) -> Result<Machine, Failure> {
        self.lowering.start_over(most_work);
        let mut relations = Vec::new();
        for index in 0..stages.len() {
            relations.push(
                self.lowering
                    .stage(stages, index)
                    .map_err(Failure::Refused)?,
            );
        }
        let relations = Vec::from_iter(relations.iter().map(|relation| &**relation));
        match realize(
            &relations,
            self.options.experiments.passes,
            self.lowering.budget(),
        ) {
            Ok(machine) => {
                let states = relations.iter().map(|stage| stage.built_state_count());
                self.lowering.charge_rest(&self.name, states.sum());
                Ok(machine)
            }
            Err(error) => {
                let failure = match error {
                    RealizeError::NotAFunction { .. } => Failure::NotAFunction,
                    RealizeError::Limit { .. } => Failure::Refused,
                };
                Err(failure(self.lowering.refused(&self.name, stages, error)))
            }
        }
    }

    /// For a static that is one `replace`.
    fn of_rules(&mut self, stages: &[Stage], block: &Block) -> Result<Machine, Diagnostic> {
        let scanner = match self.scanner(block) {
            Ok(scanner) => scanner,
            // A rule that is no function does no harm if it never wins, and shows a better witness
            // in its contexts if it does.
            Err(error) => {
                return match self.transducer(stages, OPERAND_WORK) {
                    Err(Failure::Refused(_)) => Err(error),
                    outcome => Ok(outcome?),
                };
            }
        };
        let optimize = self.options.optimize;
        let work = scanner.work_for_a_transducer(optimize);
        if work > 0
            && self.options.experiments.passes != Passes::Scanner
            && let Ok(machine) = self.transducer(stages, work)
            && !scanner.beats(&machine.stages[0], optimize)
        {
            return match machine.stages[0] {
                // With all the work, one pass may fit after all.
                machine::Stage::Bimachine { .. } => {
                    Ok(self.transducer(stages, ALL).unwrap_or(machine))
                }
                _ => Ok(machine),
            };
        }
        Ok(Machine {
            stages: vec![machine::Stage::Scanner(scanner)],
            domain: None,
        })
    }

    fn of_cascade(
        &mut self,
        stages: &[Stage],
        blocks: &[Option<Block>],
    ) -> Result<Machine, Diagnostic> {
        let is_forced = self.options.experiments.passes == Passes::Scanner;
        // The relation of each stage, unless it is to be a scanner.
        let (mut relations, mut may_compose) = (Vec::new(), !is_forced);
        for (index, block) in blocks.iter().enumerate() {
            (self.lowering).start_over(if block.is_some() { OPERAND_WORK } else { ALL });
            let relation = self.lowering.stage(stages, index);
            may_compose &= relation.is_ok();
            relations.push(match block {
                Some(_) => relation
                    .ok()
                    .filter(|it| it.size() <= LARGE_OPERAND && !is_forced),
                None => Some(relation?),
            });
        }
        if relations.iter().all(Option::is_some) {
            return match self.transducer(stages, ALL) {
                Err(Failure::Refused(error)) => {
                    (blocks.iter().zip(&mut relations)).for_each(|(block, relation)| {
                        relation.take_if(|_| block.is_some());
                    });
                    self.pipeline(blocks, relations).ok().flatten().ok_or(error)
                }
                outcome => Ok(outcome?),
            };
        }
        // One pass needs no allocator, which a pipeline does.
        if may_compose
            && let Ok(machine) = self.transducer(stages, 2 * OPERAND_WORK)
            && matches!(machine.stages[..], [machine::Stage::OnePass(_)])
        {
            return Ok(machine);
        }
        match self.pipeline(blocks, relations) {
            Ok(Some(machine)) => Ok(machine),
            Ok(None) => Ok(self.transducer(stages, ALL)?),
            Err(error) => match self.transducer(stages, ALL) {
                Err(Failure::Refused(_)) => Err(error),
                outcome => Ok(outcome?),
            },
        }
    }

    /// With a scanner for each stage that has no relation, if there is any such and they can be.
    fn pipeline(
        &mut self,
        blocks: &[Option<Block>],
        relations: Vec<Option<Rc<Nft>>>,
    ) -> Result<Option<Machine>, Diagnostic> {
        if blocks.iter().all(Option::is_none) {
            return Ok(None);
        }
        let mut operands = Vec::new();
        for (block, relation) in blocks.iter().zip(relations) {
            operands.extend(match (relation, block) {
                (None, Some(block)) => Some(Operand::Scanner(self.scanner(block)?)),
                (relation, _) => relation.map(Operand::Relation),
            });
        }
        self.lowering.start_over(ALL);
        let budget = self.lowering.budget();
        Ok(realize_with_scanners(&operands, Passes::Fewest, budget))
    }
}
