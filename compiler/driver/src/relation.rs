//! Building a `Relation`, and the options that came with it.

use std::rc::Rc;

use fst_automata::relation::tree::{Choice, Kind as PartKind, Operator, Part};
use fst_automata::tree::{Machine, Node, Tree};
use fst_back::emit::item::ItemKind;
use fst_base::diagnostic::Diagnostic;
use fst_base::files::Files;
use fst_base::options::Options;
use fst_front::lower::{Lowering, Shape, Term};
use fst_front::syntax::grammar::tree::{Form, Function};
use fst_front::syntax::grammar::{Body, Expr, Kind, Static};

use crate::forms::{ALL, Chooser, LITTLE_WORK, needs_alloc};
use crate::{About, Automaton, Built, corpus};

impl Built {
    /// The static's relation, if it is declared as one or `fstc` is asked for all outputs.
    pub(crate) fn relation(item: &Static, files: &dyn Files) -> Result<Option<Self>, Diagnostic> {
        let Static { head, options, .. } = item;
        let expr = match &item.body {
            Body::Expr(expr) if options.all_outputs || matches!(item.kind, Kind::Relation) => expr,
            _ => return refuse_options(item).map(|()| None),
        };
        if options.no_alloc {
            let reason = "a relation keeps the paths that it follows, and its outputs";
            return Err(needs_alloc(&head.name.to_string(), reason));
        }
        let (term, mut lowering) = (
            Term::of_static(&oriented(item, expr), options)?,
            Lowering::new(options, files),
        );
        let mut chooser = Chooser::new(&mut lowering, item);
        chooser.wants_witness = false;
        let choices = choices(&mut chooser, &term, options)?;
        let (_, costs) = lowering.into_findings();
        Ok(Some(Self {
            corpus: corpus(options, files)?,
            automaton: Automaton::Relation(choices),
            about: About {
                head: head.clone(),
                options: options.clone(),
                kind: ItemKind::Relation,
                actions: None,
                costs,
            },
        }))
    }
}

/// The operands of an outermost `||` stay apart unless they are small. Joined, the later ones would
/// be multiplied by all that the earlier ones accept.
fn choices(
    chooser: &mut Chooser,
    term: &Term,
    options: &Options,
) -> Result<Vec<Choice>, Diagnostic> {
    if let Some(automaton) = chooser.lowering.lone_import(term)? {
        return Ok(vec![Choice {
            automaton,
            tree: None,
        }]);
    }
    let mut terms = vec![term.clone()];
    // With capitals, each spelling of the input makes a choice of its own.
    if let (Shape::Otherwise(operands), false) = (term.shape(), options.match_capitals) {
        chooser.lowering.start_over(LITTLE_WORK);
        if let Ok(automaton) = chooser.lowering.weighted(term) {
            return Ok(vec![Choice {
                automaton,
                tree: None,
            }]);
        }
        terms = operands;
    }
    let mut choices = Vec::new();
    for term in &terms {
        choices.push(match part(chooser, term)? {
            Part {
                kind: PartKind::Automaton(automaton),
                ..
            } => Choice {
                automaton: *automaton,
                tree: None,
            },
            tree => Choice {
                automaton: chooser.lowering.domain_relation(term)?,
                tree: Some(tree),
            },
        });
    }
    Ok(choices)
}

/// One automaton if that fits, or else a function, or else the operands by themselves.
fn part(chooser: &mut Chooser, term: &Term) -> Result<Part, Diagnostic> {
    let of = |kind, operands| {
        Ok(Part {
            label: term.label(),
            kind,
            operands,
        })
    };
    chooser.lowering.start_over(ALL);
    let too_large = match chooser.lowering.weighted(term) {
        Ok(automaton) => return of(PartKind::Automaton(automaton.into()), Vec::new()),
        Err(error) if error.is_past_limit => error,
        Err(mistake) => return Err(mistake),
    };
    if let Some(action) = term.first_action() {
        return Err(Diagnostic::new("an action cannot stand inside a `Relation`").at(action));
    }
    // An import would lose its weights there, and all but its cheapest paths.
    if !term.has_weights()
        && let Ok(machine) = chooser.machine(term)
    {
        let domain = chooser.lowering.domain_relation(term)?;
        return of(PartKind::Function(machine, domain.into()), Vec::new());
    }
    let (kind, operands) = match term.shape() {
        Shape::Cascade(stages) => (PartKind::Operator(Operator::Pipeline), stages),
        Shape::Union(operands) => (PartKind::Operator(Operator::Union), operands),
        Shape::Concat(operands) => (PartKind::Operator(Operator::Concat), operands),
        Shape::Repeat(operand, min, max) => (
            PartKind::Operator(Operator::Repeat(min, max)),
            vec![operand],
        ),
        Shape::Otherwise(_) => return part(chooser, &term.as_union()),
        Shape::Same(same) => return part(chooser, &same),
        Shape::Rules(block) if !term.has_weights() => {
            let bodies = block.bodies();
            (PartKind::Rules(chooser.lexer(&block.locating())?), bodies)
        }
        Shape::Reverse(inner) if !term.has_weights() => {
            let (inner, [there, back]) = chooser.lowering.between_reversals(&inner);
            let mut operands = vec![part(chooser, &inner)?];
            for (at, reversal) in [(0, there), (2, back)] {
                let root = Rc::new(Tree::new(Node::Reversal(reversal), term.label()));
                let kind = PartKind::Function(
                    Machine { root, domain: None },
                    chooser.lowering.any_bytes()?.into(),
                );
                operands.insert(at, of(kind, Vec::new())?);
            }
            return of(PartKind::Operator(Operator::Pipeline), operands);
        }
        _ => return Err(too_large),
    };
    let operands = operands.iter().map(|operand| part(chooser, operand));
    of(kind, operands.collect::<Result<_, _>>()?)
}

/// The static's name with its body, which is inside `invert(..)` if that option is set.
pub(crate) fn oriented(item: &Static, expr: &Rc<Expr>) -> Rc<Expr> {
    if !item.options.invert {
        return Rc::clone(expr);
    }
    let body = expr.definition();
    let inverse = Expr::new(
        Form::Call(Function::Invert),
        vec![Rc::clone(body)],
        body.span.clone(),
    );
    Expr::named(&item.head, inverse)
}

/// For a static that is no relation.
fn refuse_options(item: &Static) -> Result<(), Diagnostic> {
    let (message, help) = if item.options.match_capitals {
        (
            "the option `match_capitals` is only for a `Relation`",
            "declare the static as one, whose `best` gives one output, or use `ignore_case`",
        )
    } else if item.options.invert && !matches!(item.kind, Kind::Transducer { .. }) {
        (
            "the option `invert` is only for a `Transducer` or a `Relation`",
            "to look a table up by its values, set `key_column`, or give `fstc` the flag `--all`",
        )
    } else {
        return Ok(());
    };
    Err(Diagnostic::new(message).help(help))
}
