//! Habits from `match` and from the `regex` crate that mean something else in a rule.

use std::rc::Rc;

use fst_base::diagnostic::{Diagnostic, Lint};
use fst_base::options::Options;

use super::as_written;
use crate::syntax::grammar::tree::{Expr, Form, Function, Import};

/// How many nodes of one rule are looked at. Definitions can make a tree exponentially large.
const MOST_NODES: usize = 256;

/// `"a" | "b" => "c"` rewrites only `"b"`, though in a `match` or a `Map` it covers both.
pub fn union_before_arrow(body: &Rc<Expr>, options: &Options) {
    let union = body.definition();
    if !matches!(union.form, Form::Union) {
        return;
    }
    for pair in union.operands.windows(2) {
        let (kept, arrow) = (&pair[0], &pair[1]);
        if matches!(arrow.form, Form::Cross)
            && !arrow.is_bracketed.get()
            && nodes(kept).into_iter().all(only_matches)
        {
            let [first, second, output] =
                [kept, &arrow.operands[0], &arrow.operands[1]].map(|expr| as_written(expr));
            let warning = Diagnostic::new(
                "`=>` binds tighter than `|`, so this alternative is not rewritten",
            )
            .label(&kept.span, "this is copied as it is")
            .note(format!(
                "the rule reads as `{first} | ({second} => {output})`"
            ))
            .help(format!(
                "to rewrite both, write `({first} | {second}) => {output}`"
            ));
            options.warn(Lint::UnionBeforeArrow, warning);
        }
    }
}

fn only_matches(expr: &Expr) -> bool {
    match expr.form {
        Form::Call(function) => matches!(
            function,
            Function::OneOf | Function::Regex | Function::IgnoreCase
        ),
        Form::Import(import) => import == Import::Words,
        Form::Cross | Form::Action(_) | Form::ChangeCase { .. } | Form::Replace => false,
        _ => true,
    }
}

/// `$1` in what is written, beside a pattern with a group that it might have meant.
pub fn dollar_reference(body: &Rc<Expr>, options: &Options) {
    if !body.has_patterns {
        return;
    }
    let (mut patterns, mut outputs) = (Vec::new(), Vec::new());
    for expr in nodes(body) {
        match expr.form {
            Form::Call(Function::Regex) => patterns.extend(expr.operands[0].text("").ok()),
            Form::Cross | Form::Call(Function::Insert) => {
                outputs.append(&mut nodes(&expr.operands[expr.operands.len() - 1]))
            }
            _ => {}
        }
    }
    for output in outputs {
        if let Form::Text(text) = &output.form
            && let Some(reference) = references(text)
                .into_iter()
                .find(|(_, group)| patterns.iter().any(|pattern| has_group(pattern, group)))
        {
            let warning = Diagnostic::new(format!("there are no captures, so `{}` is written as it stands", reference.0))
                .at(&output.span)
                .help("what a rule matches outside `=>` and `delete` is copied, as in `regex(\"[0-9]+\") (\"/\" => \"-\")`; to reorder parts, use `replace_with`");
            options.warn(Lint::DollarReference, warning);
        }
    }
}

/// Each `$1`, `${name}` or `\1` of a text, with the number or the name in it.
fn references(text: &str) -> Vec<(&str, &str)> {
    let mut found = Vec::new();
    for (at, _) in text.match_indices(['$', '\\']) {
        let is_braced = text[at + 1..].starts_with('{');
        let rest = &text[at + 1 + usize::from(is_braced)..];
        let is_number = rest.starts_with(|first: char| first.is_ascii_digit());
        let ends = |c: char| {
            if is_number {
                !c.is_ascii_digit()
            } else {
                !c.is_alphanumeric() && c != '_'
            }
        };
        let group = &rest[..rest.find(ends).unwrap_or(rest.len())];
        let is_closed = is_braced && rest[group.len()..].starts_with('}');
        found.push((
            &text[at..text.len() - rest.len() + group.len() + usize::from(is_closed)],
            group,
        ));
    }
    found
}

fn has_group(pattern: &str, group: &str) -> bool {
    let Ok(number) = group.parse::<usize>() else {
        return !group.is_empty() && pattern.contains(&format!("<{group}>"));
    };
    let parsed = regex_syntax::ParserBuilder::new()
        .utf8(false)
        .build()
        .parse(pattern);
    parsed.is_ok_and(|hir| hir.properties().explicit_captures_len() >= number.max(1))
}

/// `expr` and what is inside it, other rules aside.
fn nodes(expr: &Expr) -> Vec<&Expr> {
    let (mut found, mut at) = (vec![expr], 0);
    while at < found.len() && found.len() < MOST_NODES {
        if !matches!(found[at].form, Form::Replace) {
            for operand in &found[at].operands {
                found.push(operand);
            }
        }
        at += 1;
    }
    found
}
