//! Contexts that test nothing.

use std::rc::Rc;

use fst_automata::Rule;
use fst_base::diagnostic::{Diagnostic, Lint};
use fst_base::options::Options;

use super::as_written;
use crate::syntax::grammar::tree::{Expr, Form};

/// A context need only match some text beside the rule's, so one that matches the empty string
/// matches everywhere.
pub fn check(written: &Expr, lowered: &[Rule], options: &Options) {
    let Some(rule) = lowered.first() else { return };
    for (position, context) in written.operands.iter().enumerate().skip(1) {
        // What was written comes before the contexts that a pattern's anchors add.
        let (keyword, tests) = match written.form {
            Form::Rule { after: true, .. } if position == 1 => ("after", &rule.after),
            _ => ("before", &rule.before),
        };
        let Some(test) = tests
            .first()
            .filter(|test| test.acceptor.accepts_empty_input())
        else {
            continue;
        };
        let help = match excluded(context, keyword) {
            Some(excluded) => format!(
                "to rule a text out, write `{keyword} !{}`",
                as_written(excluded)
            ),
            None => format!(
                "use `+` for `*`, `| start` or `| end` for the edge of the input, and `{keyword} !x` to rule `x` out"
            ),
        };
        let how_often = if test.negated { "never" } else { "always" };
        let warning = Diagnostic::new(format!("this context {how_often} holds"))
            .label(
                &context.span,
                "this matches the empty string, which stands beside every match",
            )
            .help(help);
        options.warn(Lint::ConstantContext, warning);
    }
}

/// The `x` of `before any* - (x any*)`, and of its mirror image.
fn excluded<'a>(context: &'a Rc<Expr>, keyword: &str) -> Option<&'a Expr> {
    let difference = context.definition();
    let right = difference
        .operands
        .get(1)
        .filter(|_| matches!(difference.form, Form::Subtract))?;
    Some(match (&right.form, &right.operands[..]) {
        (Form::Concat, [first, _]) if keyword == "before" => first,
        (Form::Concat, [_, last]) => last,
        _ => right,
    })
}
