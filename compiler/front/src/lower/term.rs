//! An expression as the driver sees it: something to find a form for, whole or operand by operand.

use std::rc::Rc;

use fst_base::diagnostic::{Diagnostic, Span};
use fst_base::options::Options;

use super::mode::Mode;
use super::scanner::Block;
use crate::syntax::grammar::tree::{Expr, Form, Function};

/// A cascade is taken apart into about so many operands, and what is deeper stays one operand.
const MOST_STAGES: usize = 256;

/// An expression, with what the expressions around it pass down.
#[derive(Clone, Debug)]
pub struct Term {
    pub(super) expr: Rc<Expr>,
    pub(super) mode: Mode,
    /// The innermost definition that it is, or is a part of.
    pub name: Rc<str>,
}

/// Equal for terms with the same expression and mode, for as long as one of them lives.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TermKey(*const Expr, Mode);

/// How a term is made of others.
pub enum Shape {
    Rules(Block),
    Cascade(Vec<Term>),
    Otherwise(Vec<Term>),
    Union(Vec<Term>),
    Concat(Vec<Term>),
    Repeat(Term, u32, Option<u32>),
    /// The `shortest` of each alternative, or the operand itself if that is no union.
    Shortest(Vec<Term>),
    /// The operand, with the bytes of each character last to first.
    Reverse(Term),
    /// The operand of `inputs`.
    Inputs(Term),
    /// Another term for the same relation, which can be taken apart further.
    Same(Term),
    /// It is only ever one automaton.
    Leaf,
}

impl Term {
    /// `body` is a static's name with its body.
    pub fn of_static(body: &Rc<Expr>, options: &Options) -> Result<Self, Diagnostic> {
        refuse_anchor(body)?;
        Ok(Self::new(
            body,
            Mode::of_static(options.ignore_case),
            &"".into(),
        ))
    }

    pub(super) fn new(expr: &Rc<Expr>, mode: Mode, outer_name: &Rc<str>) -> Self {
        let (mut inner, mut name) = (expr, outer_name);
        while let Form::Named(own) = &inner.form {
            (inner, name) = (&inner.operands[0], own);
        }
        Self {
            expr: Rc::clone(expr),
            mode,
            name: Rc::clone(name),
        }
    }

    pub fn key(&self) -> TermKey {
        let (body, mode) = self.mode.inside(&self.expr);
        TermKey(Rc::as_ptr(body), mode)
    }

    /// Where it is used.
    pub fn span(&self) -> &Span {
        &self.expr.span
    }

    /// Its name and the line of its body.
    pub fn label(&self) -> String {
        match self.expr.definition().span.line() {
            Some(line) => format!("`{}`, line {line}", self.name),
            None => format!("`{}`", self.name),
        }
    }

    /// Whether a `replace` or a `>>` has a say in what it writes.
    pub fn has_stages(&self) -> bool {
        self.expr.has_stages
    }

    pub fn has_imports(&self) -> bool {
        self.expr.has_imports
    }

    pub fn has_weights(&self) -> bool {
        self.expr.imports_att
    }

    pub fn first_action(&self) -> Option<&Span> {
        self.expr.action.as_ref()
    }

    pub fn shape(&self) -> Shape {
        let (body, mode) = self.mode.inside(&self.expr);
        let part = |expr: &Rc<Expr>| Self::new(expr, mode.within(body), &self.name);
        let parts = |exprs: &[Rc<Expr>]| Vec::from_iter(exprs.iter().map(part));
        match body.form {
            Form::Replace => Shape::Rules(Block::of_rules(&body.operands, mode, &self.name)),
            Form::Compose => {
                let mut stages = Vec::new();
                self.add_stages(&mut stages);
                Shape::Cascade(stages)
            }
            Form::Otherwise => Shape::Otherwise(parts(&grouped(body))),
            Form::Union => Shape::Union(parts(&grouped(body))),
            Form::Concat => Shape::Concat(parts(&body.operands)),
            Form::Repeat { min, max } => Shape::Repeat(part(&body.operands[0]), min, max),
            Form::Call(Function::Shortest) if body.has_stages => {
                let union = body.operands[0].definition();
                Shape::Shortest(match union.form {
                    Form::Union if union.operands.len() > 1 => {
                        let shortest = |it: &Rc<Expr>| part(&call(Function::Shortest, it));
                        grouped(union).iter().map(shortest).collect()
                    }
                    _ => parts(&body.operands),
                })
            }
            Form::Call(Function::Inputs) if body.has_stages => {
                Shape::Inputs(part(&body.operands[0]))
            }
            Form::Call(Function::Reverse) if body.has_stages => {
                let mode = mode.within(body).flip();
                Shape::Reverse(Self::new(&body.operands[0], mode, &self.name))
            }
            // `ignore_case` folds what the whole inverse reads, and not what each stage does.
            Form::Call(Function::Invert) if body.has_stages && !mode.ignore_case => {
                let operand = part(&body.operands[0]);
                let same = |it| Self::new(&it, mode.exact(), &operand.name);
                inverted(operand.expr.definition()).map_or(Shape::Leaf, |it| Shape::Same(same(it)))
            }
            _ => Shape::Leaf,
        }
    }

    /// The composition of one or more stages of a cascade.
    pub fn of_stages(stages: &[Self]) -> Self {
        let [first, .., last] = stages else {
            return stages[0].clone();
        };
        // A stage may stand inside an `ignore_case` that the others do not.
        let operand = |stage: &Self| match stage.mode.ignore_case {
            true => call(Function::IgnoreCase, &stage.expr),
            false => Rc::clone(&stage.expr),
        };
        let span = first.span().to(last.span());
        Self {
            expr: Expr::new(Form::Compose, stages.iter().map(operand).collect(), span),
            mode: Mode {
                ignore_case: false,
                ..first.mode
            },
            name: Rc::clone(&first.name),
        }
    }

    /// For an `||`, the union in which each choice gets only the inputs that the earlier ones reject.
    pub fn as_union(&self) -> Self {
        let (body, mode) = self.mode.inside(&self.expr);
        Self::new(&as_union(body), mode, &self.name)
    }

    fn add_stages(&self, stages: &mut Vec<Self>) {
        match self.mode.inside(&self.expr) {
            (body, mode) if matches!(body.form, Form::Compose) && stages.len() < MOST_STAGES => {
                for operand in &body.operands {
                    // Only the first stage reads what a rule has matched.
                    let mode = if stages.is_empty() {
                        mode
                    } else {
                        mode.later()
                    };
                    Self::new(operand, mode, &self.name).add_stages(stages);
                }
            }
            _ => stages.push(self.clone()),
        }
    }
}

fn call(function: Function, argument: &Rc<Expr>) -> Rc<Expr> {
    let span = argument.span.clone();
    Expr::new(Form::Call(function), vec![Rc::clone(argument)], span)
}

/// The operands of a `|` or a `||`, with those that have no stages joined. They make one automaton
/// as cheaply as several, and may overlap where they agree.
pub(super) fn grouped(choice: &Expr) -> Vec<Rc<Expr>> {
    if !choice.has_stages {
        return choice.operands.clone();
    }
    let mut groups = Vec::<Vec<Rc<Expr>>>::new();
    for operand in &choice.operands {
        // The order of a union means nothing, so there they need not be neighbours.
        let reach = match choice.form {
            Form::Union => groups.len(),
            _ => 1,
        };
        let mut near = groups.iter_mut().rev().take(reach);
        match near.find(|group| !group[0].has_stages && !operand.has_stages) {
            Some(group) => group.push(Rc::clone(operand)),
            None => groups.push(vec![Rc::clone(operand)]),
        }
    }
    let joined = |mut group: Vec<Rc<Expr>>| match &group[..] {
        [first, .., last] => {
            let span = first.span.to(&last.span);
            Expr::new(choice.form.clone(), group, span)
        }
        _ => group.remove(0),
    };
    groups.into_iter().map(joined).collect()
}

fn as_union(otherwise: &Expr) -> Rc<Expr> {
    let node = |form, operands| Expr::new(form, operands, otherwise.span.clone());
    let byte = node(Form::ByteRange(0, u8::MAX), Vec::new());
    let everything = node(Form::Repeat { min: 0, max: None }, vec![byte]);
    let choices = grouped(otherwise);
    let mut alternatives = vec![Rc::clone(&choices[0])];
    for (index, choice) in choices.iter().enumerate().skip(1) {
        let taken = call(
            Function::Inputs,
            &node(Form::Union, choices[..index].to_vec()),
        );
        let left = node(Form::Subtract, vec![Rc::clone(&everything), taken]);
        alternatives.push(node(Form::Compose, vec![left, Rc::clone(choice)]));
    }
    node(Form::Union, alternatives)
}

/// `invert(expr)` with the inversion moved to the operands, if it passes through this operator.
fn inverted(expr: &Expr) -> Option<Rc<Expr>> {
    let mut operands = Vec::from_iter(expr.operands.iter().map(|it| call(Function::Invert, it)));
    match expr.form {
        Form::Call(Function::Invert) => return Some(Rc::clone(&expr.operands[0])),
        // An import in an inverted `||` stands for its cheapest paths, but in a union for all.
        Form::Otherwise if !expr.imports_att => return inverted(&as_union(expr)),
        Form::Compose => operands.reverse(),
        Form::Union | Form::Concat | Form::Repeat { .. } => {}
        _ => return None,
    }
    Some(Expr::new(expr.form.clone(), operands, expr.span.clone()))
}

pub fn refuse_anchor(expr: &Expr) -> Result<(), Diagnostic> {
    match &expr.anchor {
        Some(anchor) => Err(Diagnostic::new(
            "`start` and `end` belong in the `after` or `before` context of a rule",
        )
        .at(anchor)
        .help("an expression outside `replace` always matches the whole input")),
        None => Ok(()),
    }
}
