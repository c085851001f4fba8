//! From one relation to one stage of a machine.

use fst_base::collections::Sequences;

use super::bimachine::Bimachine;
use crate::StateId;
use crate::budget::{Allowance, Budget, Limited};
use crate::decide::ambiguity::Ambiguity;
use crate::graph::flat::{Edge, Graph, NONE};
use crate::graph::nft::{Nft, Output};
use crate::graph::realtime::Realtime;
use crate::graph::text::{EMPTY, Mark, delay, output_of};
use crate::machine::{
    Lookahead, LookaheadTransition, OutputId, Piece, Sequential, Stage, State, Transition,
};
use crate::tree::Node;

/// Which stages are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Way {
    FewestPasses,
    OnePass,
    Bimachine,
    /// One pass only if it holds no output back, and writes none early.
    InStep,
}

pub struct Realized {
    pub stage: Stage,
    pub accepts_everything: bool,
}

impl From<Realized> for Node {
    fn from(realized: Realized) -> Self {
        Self::Automaton {
            stage: realized.stage.into(),
            accepts_everything: realized.accepts_everything,
        }
    }
}

/// A stage, or the reason that there is none.
pub type Outcome = Result<Realized, Ambiguity>;

/// Tries one pass and then a bimachine, each with an allowance that grows until one of them fits.
pub fn realize_stage(relation: &Nft, way: Way, budget: &Budget) -> Limited<Outcome> {
    let may_hold_back = matches!(way, Way::FewestPasses | Way::OnePass);
    if let Some(machine) = relation.one_pass().filter(|_| may_hold_back) {
        return Ok(Ok(one_pass_stage(machine)));
    }
    let machine = Realtime::of(relation, budget)?.reduced(budget)?;
    if machine.forks()
        && let Some(ambiguity) = machine.ambiguity(budget)?
    {
        return Ok(Err(ambiguity));
    }
    if way == Way::OnePass {
        return Ok(match machine.determinized(budget)? {
            Some(found) => Ok(one_pass_stage(&found.minimized(budget)?)),
            None => Err(machine.ambiguity(budget)?.expect("it was seen")),
        });
    }
    let mut is_function = machine.is_acceptor();
    let mut allowance = Allowance::modest(machine.graph.size());
    loop {
        let is_last_round = budget.is_within(allowance);
        if way == Way::InStep
            && let Ok(Some(found)) = budget.attempt(allowance, |it| machine.in_step(it))
        {
            return Ok(Ok(one_pass_stage(&found.reduced(budget)?)));
        }
        if may_hold_back {
            match budget.attempt(allowance, |budget| machine.determinized(budget)) {
                Ok(Some(found)) => return Ok(Ok(one_pass_stage(&found.minimized(budget)?))),
                Ok(None) => return Ok(Err(machine.ambiguity(budget)?.expect("it was seen"))),
                Err(_) => {}
            }
        }
        let bimachine = budget.attempt(allowance, |budget| Bimachine::of(&machine, budget));
        is_function |= bimachine.as_ref().is_ok_and(|found| found.is_unambiguous);
        if !is_function {
            // The search may be quadratic, so it must not use up what a larger allowance needs.
            let verdict = match bimachine.is_ok() || is_last_round {
                true => Ok(machine.ambiguity(budget)?),
                false => budget.attempt(allowance, |budget| machine.ambiguity(budget)),
            };
            if let Ok(Some(ambiguity)) = verdict {
                return Ok(Err(ambiguity));
            }
            is_function = verdict.is_ok();
        }
        match bimachine {
            Ok(found) => return Ok(Ok(bimachine_stage(&found))),
            Err(limit) if is_last_round => return Err(budget.own_limit(limit)),
            Err(_) => allowance = allowance.times(8),
        }
    }
}

fn one_pass_stage(machine: &Realtime) -> Realized {
    Realized {
        stage: Stage::OnePass(sequential(machine)),
        accepts_everything: machine.graph.accepts_all_bytes(),
    }
}

fn bimachine_stage(bimachine: &Bimachine) -> Realized {
    Realized {
        stage: Stage::Bimachine {
            lookahead: lookahead(&bimachine.lookahead, bimachine.label_count),
            writer: sequential(&bimachine.writer),
        },
        accepts_everything: bimachine.accepts_everything,
    }
}

fn lookahead(graph: &Graph, label_count: u32) -> Lookahead {
    let transition = |edge: &Edge| LookaheadTransition {
        input: edge.input(),
        label: edge.output,
        target: StateId(edge.target),
    };
    let row = |state| graph.row(state).iter().map(transition).collect();
    Lookahead {
        states: (0..graph.len() as u32).map(row).collect(),
        label_count,
    }
}

fn sequential(machine: &Realtime) -> Sequential {
    let mut outputs = Sequences::default();
    let mut numbers = vec![NONE; machine.texts.len()];
    let numbers = numbers.as_mut_slice();
    let mut output_id = |text: u32| {
        if numbers[text as usize] == NONE {
            numbers[text as usize] = outputs.len() as u32;
            outputs.push(&Vec::from_iter(machine.texts.get(text).iter().map(piece)));
        }
        OutputId(numbers[text as usize])
    };
    output_id(EMPTY);
    let initial = output_id(machine.initial);
    let mut states = Vec::with_capacity(machine.graph.len());
    for state in 0..machine.graph.len() as u32 {
        let row = machine.graph.row(state);
        let mut transitions = Vec::with_capacity(row.len());
        let mut at = 0;
        while at < row.len() {
            transitions.push(Transition {
                input: row[at].input(),
                output: output_id(row[at].output),
                target: StateId(row[at].target),
            });
            at += 1;
        }
        let end = machine.graph.end(state);
        let end = (end != NONE).then(|| output_id(end));
        states.push(State { transitions, end });
    }
    Sequential {
        initial,
        states,
        outputs,
    }
}

fn piece(&mark: &Mark) -> Piece {
    match output_of(mark) {
        Output::Symbol(symbol) => Piece::Byte(u8::try_from(symbol).expect("machines write bytes")),
        Output::Action(id) => Piece::Action {
            id,
            delay: delay(mark),
        },
        Output::Copy | Output::Nothing => Piece::Copy,
    }
}
