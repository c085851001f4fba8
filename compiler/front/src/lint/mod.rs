//! Warnings about rules that compile, but are probably not what their author meant.
//!
//! They never decide whether a grammar compiles: a check that meets a mistake or runs out of its
//! small budget says nothing.

mod contexts;
mod dead_rules;
mod habits;

use std::rc::Rc;

use fst_base::collections::Interner;
use fst_base::files::Files;
use fst_base::options::Options;

use crate::lower::Lowering;
use crate::syntax::grammar::tree::{Expr, Form, Function};
use crate::syntax::grammar::{Body, Kind, Static};

/// The work for all the checks of one static: a few tenths of a second unoptimised.
const WORK: u64 = 6_000_000;

/// Adds the warnings for a static to its options.
pub fn check(item: &Static, files: &dyn Files) {
    let mut lowering = Lowering::new(&item.options, files);
    lowering.start_over(WORK);
    let mut checker = Checker {
        options: &item.options,
        lowering,
        seen: Interner::default(),
    };
    match (&item.kind, &item.body) {
        (Kind::Lexer { .. }, Body::Entries(entries)) => {
            let rules = Vec::from_iter(entries.iter().map(|entry| Rc::clone(&entry.keys)));
            checker.rules(&rules, item.options.ignore_case);
        }
        (_, Body::Expr(body)) => checker.visit(body, item.options.ignore_case),
        _ => {}
    }
}

struct Checker<'a> {
    options: &'a Options,
    lowering: Lowering<'a>,
    /// The addresses of the expressions visited, since a definition may be used any number of times.
    seen: Interner<u64>,
}

impl Checker<'_> {
    fn visit(&mut self, expr: &Rc<Expr>, ignore_case: bool) {
        let known = self.seen.len();
        if expr.operands.is_empty()
            || (self.seen.intern(&[Rc::as_ptr(expr).addr() as u64]) as usize) < known
        {
            return;
        }
        match expr.form {
            Form::Replace => self.rules(&expr.operands, ignore_case),
            Form::Rule { .. } => {
                habits::union_before_arrow(&expr.operands[0], self.options);
                habits::dollar_reference(&expr.operands[0], self.options);
            }
            Form::Cross => habits::dollar_reference(expr, self.options),
            _ => {}
        }
        let ignore_case = ignore_case || matches!(expr.form, Form::Call(Function::IgnoreCase));
        for operand in &expr.operands {
            self.visit(operand, ignore_case);
        }
    }

    fn rules(&mut self, written: &[Rc<Expr>], ignore_case: bool) {
        let lowered = self.lowering.rules_to_compare(written, ignore_case);
        for (rule, lowered) in written.iter().zip(&lowered) {
            contexts::check(rule, lowered, self.options);
        }
        dead_rules::check(written, &lowered, self.options, self.lowering.budget()).ok();
    }
}

/// A short expression as its author would write it, or `x`.
fn as_written(expr: &Expr) -> String {
    match &expr.form {
        Form::Text(text) => format!("{text:?}"),
        Form::CharRange(first, last) => format!("{first:?}..={last:?}"),
        Form::Named(name) => name.to_string(),
        Form::Word => "word".into(),
        _ => "x".into(),
    }
}
