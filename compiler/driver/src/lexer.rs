//! From the rules of a `Lexer` to its scanner and its values.

use std::rc::Rc;

use fst_automata::scanner::Effect;
use fst_back::emit::scanner::Values;
use fst_base::diagnostic::Diagnostic;
use fst_base::entries::Entries;
use fst_front::lower::{Block, Lowering};
use fst_front::syntax::grammar::{Body, Static, tree::Form};
use fst_front::syntax::values::from_expressions;
use proc_macro2::TokenStream;

use crate::Automaton;
use crate::forms::Chooser;

/// `ty` is the `T` of `Lexer<T>`.
pub fn lexer(
    lowering: &mut Lowering,
    item: &Static,
    ty: Option<&TokenStream>,
) -> Result<Automaton, Diagnostic> {
    let entries = match &item.body {
        Body::Entries(entries) => entries,
        Body::Expr(expr) => {
            return Err(match &expr.definition().form {
                Form::Invalid(error) => error.clone(),
                _ => Diagnostic::new(
                    "expected the rules of a lexer, as in `{ \"if\" => value, ... }`",
                )
                .at(&expr.definition().span),
            });
        }
    };
    let (mut rules, mut effects, mut values) = (Vec::new(), Vec::new(), Vec::new());
    for entry in entries {
        let is_skipped = entry.value.to_string() == "_";
        rules.push(Rc::clone(&entry.keys));
        effects.push(if is_skipped {
            Effect::Skip
        } else {
            Effect::Token
        });
        values.extend((!is_skipped).then_some((&entry.value, &entry.value_span)));
    }
    let values = match ty.filter(|ty| ty.to_string() != "str") {
        Some(ty) => Values::Expressions {
            ty: ty.clone(),
            values: values.iter().map(|value| value.0.clone()).collect(),
        },
        None => {
            let mut texts = Entries::default();
            from_expressions(&mut texts, &values, None)?;
            let texts = texts
                .values
                .iter()
                .map(|it| String::from_utf8_lossy(it).into());
            Values::Texts(texts.collect())
        }
    };
    let block = Block::lexer(
        &rules,
        effects,
        &item.head.name.to_string(),
        item.options.ignore_case,
    );
    let scanner = Chooser::new(lowering, item).lexer(&block)?;
    Ok(Automaton::Lexer(scanner, values))
}
