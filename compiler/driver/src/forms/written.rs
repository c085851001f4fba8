//! The forms that keep the operands of an expression apart.

use std::rc::Rc;

use fst_automata::scanner::{Rules, Scanner};
use fst_automata::tree::{Node, Tree};
use fst_base::diagnostic::{Diagnostic, quoted};
use fst_front::lower::{Block, Shape, Term};

use super::{ALL, Chooser, Declined, Position, Task};

/// So many passes under one scanner get tables and code of their own.
const MOST_PASSES: usize = 8;

impl Chooser<'_, '_> {
    /// The scanner of a lexer, or of rules that only locate their matches.
    pub fn lexer(&mut self, block: &Block) -> Result<Rc<Scanner>, Diagnostic> {
        self.lowering.start_over(ALL);
        let (rules, _) = self.lowering.scanner_rules(&self.name, block)?;
        self.scanner_of(rules, block)
    }

    fn scanner_of(&mut self, rules: Rules, block: &Block) -> Result<Rc<Scanner>, Diagnostic> {
        let scanner = Scanner::new(rules, self.lowering.budget());
        let scanner = scanner.map_err(|refusal| block.refused(refusal))?;
        (self.lowering).charge_rest(&self.name, scanner.matchers.threads.len());
        Ok(scanner)
    }
}

pub fn scanner(chooser: &mut Chooser, task: &Task) -> Result<Tree, Declined> {
    let Shape::Rules(block) = &task.shape else {
        return Err(Declined::OtherShape);
    };
    chooser.lowering.start_over(ALL);
    let (mut rules, terms) = chooser.lowering.scanner_rules(&chooser.name, block)?;
    let mut parts = Vec::new();
    for term in &terms {
        parts.push(chooser.choose(term, Position::CheckedPart).map_err(
            |declined| match declined {
                // That does no harm if the rule never wins on this input.
                Declined::Ambiguous(witness) => {
                    let (what, input) = (
                        format!("a rule of `{}`", chooser.name),
                        witness.input.clone(),
                    );
                    Declined::Doubtful(
                        chooser.lowering.not_a_function(&what, witness).into(),
                        vec![input],
                    )
                }
                other => other,
            },
        )?);
    }
    if !terms.is_empty() {
        chooser.lowering.start_over(ALL);
    }
    // A splitter does a bimachine's work without an allocator.
    let stays = |part: usize| {
        terms.len() <= MOST_PASSES && terms[part].has_stages() && parts[part].is_one_pass()
    };
    let parts = rules.attach(&parts, &stays);
    let scanner = chooser.scanner_of(rules, block)?;
    let holds_back_too_much = scanner.holds_back_too_much();
    let mut tree = task.tree(Node::Scanner(scanner, parts));
    tree.is_too_large_for_one_pass |= holds_back_too_much;
    Ok(tree)
}

pub fn fallback(chooser: &mut Chooser, task: &Task) -> Result<Tree, Declined> {
    let terms = match &task.shape {
        Shape::Otherwise(terms) => terms,
        Shape::Union(terms) if are_disjoint(chooser, terms)? => terms,
        Shape::Union(_) => {
            return Err(Declined::NotWorthTrying(
                "its alternatives may share an input",
            ));
        }
        _ => return Err(Declined::OtherShape),
    };
    let mut parts = Vec::<Rc<Tree>>::new();
    for term in terms {
        if parts.last().is_some_and(|last| last.accepts_everything()) {
            // It is never run, but its mistakes are still mistakes.
            chooser.lowering.start_over(ALL);
            chooser.lowering.inputs_of(term, false)?;
            continue;
        }
        parts.push(chooser.part(term, Position::Part)?);
    }
    Ok(match &parts[..] {
        [] => return Err(Declined::OtherShape),
        [only] => Tree::clone(only),
        _ => task.tree(Node::Fallback(parts)),
    })
}

/// Whether no two of the terms are found to have an input in common.
fn are_disjoint(chooser: &mut Chooser, terms: &[Term]) -> Result<bool, Diagnostic> {
    let lowering = &mut *chooser.lowering;
    lowering.start_over(ALL);
    let mut earlier = fst_automata::Nft::nothing();
    for term in terms {
        let (inputs, budget) = (lowering.inputs_of(term, false)?, lowering.budget());
        let inputs = inputs.small_inputs(budget)?;
        if !inputs.intersect(&earlier, budget)?.is_empty() {
            return Ok(false);
        }
        earlier = fst_automata::Nft::union(&[&earlier, &inputs], budget)?;
    }
    Ok(true)
}

pub fn shortest(chooser: &mut Chooser, task: &Task) -> Result<Tree, Declined> {
    let Shape::Shortest(terms) = &task.shape else {
        return Err(Declined::OtherShape);
    };
    chooser.refuse_actions(task.term, "`shortest`")?;
    let parts = chooser
        .parts(terms, Position::Part)
        .map_err(Declined::harmless)?;
    Ok(match &parts[..] {
        [only] => Tree::clone(only),
        _ => task.tree(Node::Shortest(parts)),
    })
}

pub fn inputs(chooser: &mut Chooser, task: &Task) -> Result<Tree, Declined> {
    let Shape::Inputs(term) = &task.shape else {
        return Err(Declined::OtherShape);
    };
    chooser.refuse_actions(task.term, "`inputs`")?;
    let part = chooser
        .part(term, Position::Part)
        .map_err(Declined::harmless)?;
    Ok(task.tree(Node::Inputs(vec![part])))
}

impl Declined {
    /// For an operator that is a function even where its operands are none.
    fn harmless(self) -> Self {
        match self {
            Self::Doubtful(..) => Self::NotWorthTrying("an operand has several outputs"),
            other => other,
        }
    }
}

pub fn split(chooser: &mut Chooser, task: &Task) -> Result<Tree, Declined> {
    let (Shape::Concat(_) | Shape::Union(_) | Shape::Repeat(..)) = task.shape else {
        return Err(Declined::OtherShape);
    };
    chooser.lowering.start_over(ALL);
    let mut cutting = chooser.lowering.split(task.term, false)?;
    // A later stage of some part may rule the second way out.
    if cutting.is_err() && !chooser.lowering.has_plain_inputs(task.term) {
        cutting = chooser.lowering.split(task.term, true).unwrap_or(cutting);
    }
    chooser.lowering.charge_rest(&task.term.name, 0);
    let (split, terms) = cutting.map_err(|input| {
        let doubt = format!(
            "the input {} can be divided among these parts in two ways",
            quoted(&input)
        );
        Declined::Doubtful(
            chooser.undecided(doubt).at(task.term.span()).into(),
            vec![input],
        )
    })?;
    let position = match split.effect.splitter() {
        Some(_) => Position::CheckedPart,
        None => task.position.of_only_part(),
    };
    let parts = chooser.parts(&terms, position)?;
    Ok(task.tree(Node::Split(split.into(), parts)))
}

impl Position {
    /// For a part that gets the whole input.
    fn of_only_part(self) -> Self {
        match self {
            Self::CheckedPart => self,
            _ => Self::Part,
        }
    }
}

impl Chooser<'_, '_> {
    /// For an operator whose operands cannot have actions.
    pub(super) fn refuse_actions(&self, term: &Term, role: &str) -> Result<(), Declined> {
        match term.first_action() {
            Some(action) => Err(
                Diagnostic::new(format!("an action cannot stand inside {role}"))
                    .at(action)
                    .into(),
            ),
            None if term.has_imports() && !self.options.inr.actions.is_empty() => {
                Err(Declined::NotWorthTrying("an import may have actions"))
            }
            None => Ok(()),
        }
    }
}
