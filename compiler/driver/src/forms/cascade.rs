//! A cascade as a pipeline. Stretches of small stages are fused where that pays.

use std::rc::Rc;

use fst_automata::tree::{Node, Tree};
use fst_base::options::Passes;
use fst_front::lower::{Shape, Term};

use super::{ALL, Chooser, Declined, Position, SOME_WORK, Task, fused};

/// A stage whose relation has more states and arcs than this is not fused with others.
const LARGE_STAGE: usize = 20_000;

pub fn pipeline(chooser: &mut Chooser, task: &Task) -> Result<Tree, Declined> {
    let mut stages = match &task.shape {
        Shape::Cascade(stages) => &stages[..],
        Shape::Reverse(inner) => {
            chooser.refuse_actions(task.term, "`reverse`")?;
            let (inner, reversals) = chooser.lowering.between_reversals(inner);
            let [there, back] = reversals.map(|it| Rc::new(task.tree(Node::Reversal(it))));
            let inner = chooser.part(&inner, Position::Part)?;
            return Ok(task.tree(Node::Pipeline(vec![there, inner, back])));
        }
        Shape::Same(same) => {
            chooser.refuse_actions(task.term, "`invert`")?;
            return chooser.choose(same, task.position).map(Rc::unwrap_or_clone);
        }
        _ => return Err(Declined::OtherShape),
    };
    chooser.refuse_actions(task.term, "an operand of `>>`")?;
    chooser.lowering.start_over(ALL);
    if task.position == Position::CheckedPart && chooser.lowering.only_matches(&stages[0]) {
        stages = &stages[1..];
    }
    // Another stage could narrow what a large one reads, or drop what it writes. Rules seldom do.
    let are_rules = stages
        .iter()
        .all(|it| matches!(it.shape(), Shape::Rules(_)));

    let mut nodes = Vec::new();
    while !stages.is_empty() {
        let small = stages.iter().take_while(|it| is_small(chooser, it)).count();
        let stretch;
        (stretch, stages) = stages.split_at(small.max(1));
        for tree in of_stretch(chooser, task, stretch)? {
            match &tree.node {
                Node::Pipeline(inner) => nodes.extend_from_slice(inner),
                _ => nodes.push(tree),
            }
        }
    }
    if nodes.len() == 1 {
        return Ok(Rc::unwrap_or_clone(nodes.remove(0)));
    }
    let mut tree = task.tree(Node::Pipeline(nodes));
    tree.is_too_large_for_one_pass &= are_rules;
    Ok(tree)
}

/// Whether `stage` is worth fusing with its neighbours, or can only be right together with them.
fn is_small(chooser: &mut Chooser, stage: &Term) -> bool {
    if !stage.has_stages() {
        return true;
    }
    let Ok(own) = chooser.choose(stage, Position::Stage) else {
        return true;
    };
    if own.is_too_large_for_one_pass || chooser.options.experiments.passes != Passes::Fewest {
        return false;
    }
    chooser.lowering.start_over(SOME_WORK);
    let relation = chooser.lowering.operand(stage);
    relation.is_ok_and(|relation| relation.size() <= LARGE_STAGE)
}

/// The nodes for neighbouring stages: fused, or each by itself.
fn of_stretch(
    chooser: &mut Chooser,
    task: &Task,
    stages: &[Term],
) -> Result<Vec<Rc<Tree>>, Declined> {
    if stages.len() == 1 {
        return chooser.parts(stages, Position::Stage);
    }
    // A stage that is large by itself, and works as it is, must not cost all the work there is.
    let has_own_nodes = |stage: &Term| {
        stage.has_stages()
            && (chooser.choose(stage, Position::Stage)).is_ok_and(|it| it.stage().is_none())
    };
    let work = if stages.iter().any(has_own_nodes) {
        3 * SOME_WORK
    } else {
        ALL
    };
    let term = &Term::of_stages(stages);
    let stretch = Task {
        term,
        shape: Shape::Cascade(stages.to_vec()),
        position: task.position,
    };
    let together = fused::within(chooser, &stretch, work);
    let has_stages = stages.iter().any(Term::has_stages);
    if let Ok(tree) = &together
        && (tree.is_passes() || !has_stages)
    {
        return Ok(vec![Rc::new(together?)]);
    }
    let apart = chooser
        .parts(stages, Position::Stage)
        .map(|parts| stretch.tree(Node::Pipeline(parts)));
    Ok(vec![Rc::new(match (apart, together) {
        (Ok(apart), Ok(together)) if chooser.prefers(&apart, &together) => apart,
        (_, Ok(tree)) | (Ok(tree), _) => tree,
        (Err(declined), _) => return Err(declined),
    })])
}
