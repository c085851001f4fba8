//! The form that multiplies an expression out: one pass or a bimachine, or for a cascade as few of
//! those as fit.

use std::rc::Rc;

use fst_automata::tree::{Node, Tree};
use fst_automata::{Nft, RealizeError, realize, realize_in_one_pass};
use fst_base::diagnostic::Diagnostic;
use fst_base::options::Passes;
use fst_front::lower::{Shape, Term};

use super::{ALL, Chooser, Declined, LITTLE_WORK, Position, SOME_WORK, Task, witness};

/// The operands of a cascade, or else the whole term.
fn stages<'a>(task: &'a Task) -> &'a [Term] {
    match &task.shape {
        Shape::Cascade(stages) => stages,
        _ => std::slice::from_ref(task.term),
    }
}

/// Starts a try with so much work, and builds the relation of each stage.
fn relations(chooser: &mut Chooser, task: &Task, work: u64) -> Result<Vec<Rc<Nft>>, Diagnostic> {
    chooser.lowering.start_over(work);
    match stages(task) {
        [only] if task.position != Position::Stage => {
            Ok(vec![chooser.lowering.multiplied_out(only)?])
        }
        stages => stages
            .iter()
            .map(|it| chooser.lowering.operand(it))
            .collect(),
    }
}

pub fn within(chooser: &mut Chooser, task: &Task, work: u64) -> Result<Tree, Declined> {
    let (stages, relations) = (stages(task), relations(chooser, task, work)?);
    let relations = Vec::from_iter(relations.iter().map(|relation| &**relation));
    let (lowering, passes) = (&mut *chooser.lowering, chooser.options.experiments.passes);
    let groups = realize(&relations, passes, lowering.budget()).map_err(|error| match error {
        RealizeError::NotAFunction {
            stages: guilty,
            ambiguity,
        } => Declined::Ambiguous(lowering.witness(&stages[guilty], &ambiguity)),
        RealizeError::Limit {
            stages: guilty,
            limit,
        } => {
            let blamed = if guilty.len() == 1 {
                &stages[guilty.start]
            } else {
                task.term
            };
            lowering.too_large(blamed, limit).into()
        }
    })?;
    let states = relations.iter().map(|stage| stage.built_state_count());
    lowering.charge_rest(&chooser.name, states.sum());

    let mut trees = Vec::new();
    for (own, node) in groups {
        let mut label = stages[own.start].label();
        if own.len() > 1 {
            label += &format!(", to {}", stages[own.end - 1].label());
        }
        trees.push(Rc::new(Tree::new(node, label)));
    }
    Ok(task.tree(match &trees[..] {
        [only] => only.node.clone(),
        _ => Node::Pipeline(trees),
    }))
}

/// As a rival to a tree that works.
pub fn beside(chooser: &mut Chooser, task: &Task, written: &mut Tree) -> Result<Tree, Declined> {
    let options = chooser.options;
    if options.experiments.passes != Passes::Fewest {
        return Err(Declined::NotWorthTrying("it is switched off"));
    }
    let work = match (&task.shape, &written.node) {
        // The pipeline has fused what it could.
        (Shape::Cascade(_) | Shape::Same(_), _) => 0,
        (Shape::Rules(_), Node::Scanner(scanner, _)) => {
            scanner.work_for_a_transducer(options.optimize)
        }
        _ => LITTLE_WORK,
    };
    let mut outcome = match work {
        0 if written.stage().is_some() => Err(Declined::OtherShape),
        0 => Err(Declined::NotWorthTrying("it would be large")),
        _ => within(chooser, task, work).map_err(|_| Declined::NotWorthTrying("it is not small")),
    };
    if let Ok(bimachine) = &outcome
        && !bimachine.is_one_pass()
        && !written.beats(bimachine, options.optimize)
    {
        // With all the work, one pass may fit after all.
        outcome = within(chooser, task, ALL).or(outcome);
    }
    let Some(work) = work_for_one_pass(chooser, task, written).filter(|_| match &outcome {
        Ok(tree) => options.no_alloc && !tree.is_one_pass(),
        Err(_) => true,
    }) else {
        return outcome;
    };
    if written.is_too_large_for_one_pass {
        return outcome.or(Err(Declined::NotWorthTrying(
            "one pass would hold back too many texts",
        )));
    }
    let one_pass = in_one_pass(chooser, task, work);
    written.is_too_large_for_one_pass =
        one_pass.is_err() && (work == ALL || has_large_part(written));
    one_pass.or_else(|declined| outcome.or(Err(declined)))
}

/// One pass needs no allocator and streams in constant memory. Where `written` cannot say the same,
/// that is worth more work than speed is.
fn work_for_one_pass(chooser: &Chooser, task: &Task, written: &Tree) -> Option<u64> {
    let is_in_pipeline = task.position == Position::Stage;
    if chooser.options.no_alloc
        && (written.need_of_alloc().is_some() || (is_in_pipeline && !written.is_passes()))
    {
        return Some(ALL);
    }
    match (&task.shape, task.position) {
        _ if written.can_stand_in_for_one_pass() => None,
        // The scanner has said what a transducer is worth.
        (Shape::Rules(_), Position::Root | Position::Stage) | (Shape::Same(_), _) => None,
        // The pipeline has given that to stages that are all small.
        (Shape::Cascade(_), _) if written.stage().is_some() => None,
        (Shape::Cascade(_), Position::Root)
            if written.parts().iter().all(|it| it.stage().is_some()) =>
        {
            None
        }
        // It can only fit if another stage narrows that part, which shows early.
        (Shape::Cascade(_), _) if has_large_part(written) => Some(SOME_WORK),
        (Shape::Cascade(_), Position::Root) => Some(2 * SOME_WORK),
        _ => Some(ALL),
    }
}

fn has_large_part(tree: &Tree) -> bool {
    tree.parts().iter().any(|it| it.is_too_large_for_one_pass)
}

fn in_one_pass(chooser: &mut Chooser, task: &Task, work: u64) -> Result<Tree, Declined> {
    let relations = relations(chooser, task, work)?;
    let relations = Vec::from_iter(relations.iter().map(|relation| &**relation));
    let node = realize_in_one_pass(&relations, chooser.lowering.budget());
    chooser.lowering.charge_rest(&chooser.name, 0);
    match node {
        Ok(Some(node)) => Ok(task.tree(node)),
        _ => Err(Declined::NotWorthTrying(
            "one pass is past the limits, or needs lookahead without bound",
        )),
    }
}

/// Where no other form has a tree. It may still fit, or else decide what they could not.
pub fn instead(chooser: &mut Chooser, task: &Task, declined: &Declined) -> Result<Tree, Declined> {
    if let Declined::Ambiguous(_) = declined {
        return Err(declined.clone());
    }
    let quick = within(chooser, task, SOME_WORK);
    if !matches!(&quick, Err(Declined::Refused(error)) if error.is_past_limit) {
        return quick;
    }
    if let Declined::Doubtful(doubt, hints) = declined
        && chooser.wants_witness
        && let Some(witness) = witness::search(chooser, task.term, doubt, hints)
    {
        return Err(Declined::Ambiguous(witness));
    }
    match (&task.shape, task.position, declined) {
        (_, _, Declined::Refused(error)) if !error.is_past_limit => quick,
        // Rules that are too large for a scanner are far too large for this.
        (Shape::Rules(_), Position::Root, _) => quick,
        _ => within(chooser, task, ALL),
    }
}
