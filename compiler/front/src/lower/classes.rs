//! Leaves that stand for many strings: `one_of`, `translate` and `regex`.

use std::{ops::RangeInclusive, rc::Rc};

use fst_automata::{Budget, LimitExceeded, Nft, SymbolRange};
use fst_base::collections::Strings;
use fst_base::diagnostic::{Diagnostic, quoted};
use regex_syntax::hir::{Class, Hir, HirKind};

use super::mode::Mode;
use crate::syntax::grammar::tree::{Expr, Form};

pub fn byte_range(first: u8, last: u8) -> Nft {
    Nft::range(SymbolRange {
        first: first.into(),
        last: last.into(),
    })
}

pub fn one_of(set: &Rc<Expr>, budget: &Budget) -> Result<Nft, Diagnostic> {
    Ok(Nft::words(&members(set, budget)?, budget)?)
}

pub fn translate(from: &Rc<Expr>, to: &Rc<Expr>, budget: &Budget) -> Result<Nft, Diagnostic> {
    let (inputs, outputs) = (members(from, budget)?, members(to, budget)?);
    if inputs.len() != outputs.len() {
        let (left, right) = (inputs.len(), outputs.len());
        let error = Diagnostic::new(format!(
            "`translate` has {left} characters to read but {right} to write"
        ));
        return Err(
            error.help("to write one text for a whole class, use `one_of(\"abc\") => \"x\"`")
        );
    }
    let mut pairs: Vec<_> = inputs.iter().zip(outputs.iter()).collect();
    pairs.sort_unstable();
    if let Some(twice) = pairs
        .windows(2)
        .find(|two| two[0].0 == two[1].0 && two[0].1 != two[1].1)
    {
        let [input, first, second] = [twice[0].0, twice[0].1, twice[1].1].map(quoted);
        return Err(Diagnostic::new(format!(
            "`translate` turns {input} into both {first} and {second}"
        )));
    }
    Ok(Nft::pairs(&inputs, &outputs, budget)?)
}

/// The characters or bytes of a literal or a range, in order.
fn members(expr: &Rc<Expr>, budget: &Budget) -> Result<Strings, Diagnostic> {
    let mut members = Strings::default();
    let mut push = |character: char| members.push(character.encode_utf8(&mut [0; 4]).as_bytes());
    match &expr.definition().form {
        Form::Text(text) => text.chars().for_each(push),
        &Form::CharRange(first, last) => {
            budget.check_states(last as usize - first as usize)?;
            (first..=last).for_each(&mut push);
        }
        Form::Bytes(bytes) => members = bytes.chunks(1).collect(),
        &Form::ByteRange(first, last) => members = (first..=last).map(|byte| [byte]).collect(),
        Form::Invalid(error) => return Err(error.clone()),
        _ => return Err(Diagnostic::new("expected a literal or a range").at(&expr.span)),
    }
    Ok(members)
}

/// Last character first, if the mode is flipped.
pub fn regex(pattern: &Rc<Expr>, mode: Mode, budget: &Budget) -> Result<Nft, Diagnostic> {
    let text = pattern.text("a pattern")?;
    let mut parser = regex_syntax::ParserBuilder::new();
    let parsed = parser
        .utf8(false)
        .case_insensitive(mode.ignore_case)
        .nest_limit(100)
        .build()
        .parse(text);
    let hir = parsed.map_err(|error| {
        let (problem, place) = match &error {
            regex_syntax::Error::Parse(error) => {
                (error.kind().to_string(), error.span().start.offset)
            }
            regex_syntax::Error::Translate(error) => {
                (error.kind().to_string(), error.span().start.offset)
            }
            _ => (error.to_string(), 0),
        };
        let rest: String = text[place..].chars().take(20).collect();
        let column = text[..place].chars().count() + 1;
        Diagnostic::new(format!("bad pattern: {problem}"))
            .at(&pattern.span)
            .note(format!("at character {column} of the pattern: `{rest}`"))
    })?;
    if !hir.properties().look_set().is_empty() {
        let error =
            Diagnostic::new("a pattern cannot use anchors or word boundaries").at(&pattern.span);
        return Err(error.help("a pattern matches as a whole; in `replace`, use `after` and `before` with `start` and `end`"));
    }
    Ok(from_hir(&hir, mode, budget)?)
}

fn from_hir(hir: &Hir, mode: Mode, budget: &Budget) -> Result<Nft, LimitExceeded> {
    let all = |parts: &[Hir]| {
        parts
            .iter()
            .map(|part| from_hir(part, mode, budget))
            .collect::<Result<Vec<_>, _>>()
    };
    match hir.kind() {
        // `regex` has refused look-around.
        HirKind::Empty | HirKind::Look(_) => Ok(Nft::literal(b"")),
        HirKind::Literal(literal) => Ok(Nft::literal(&mode.text(&literal.0))),
        HirKind::Class(Class::Unicode(class)) => {
            let ranges: Vec<RangeInclusive<char>> = class
                .iter()
                .map(|range| range.start()..=range.end())
                .collect();
            budget.spend(ranges.len() as u64 * 16)?;
            Ok(Nft::chars(&ranges))
        }
        HirKind::Class(Class::Bytes(class)) => {
            let ranges: Vec<_> = class
                .iter()
                .map(|range| byte_range(range.start(), range.end()))
                .collect();
            Nft::union(&ranges.iter().collect::<Vec<_>>(), budget)
        }
        HirKind::Repetition(repeat) => {
            from_hir(&repeat.sub, mode, budget)?.repeat(repeat.min, repeat.max, budget)
        }
        HirKind::Capture(capture) => from_hir(&capture.sub, mode, budget),
        HirKind::Concat(parts) if mode.flipped => {
            Nft::concat(&all(parts)?.iter().rev().collect::<Vec<_>>(), budget)
        }
        HirKind::Concat(parts) => Nft::concat(&all(parts)?.iter().collect::<Vec<_>>(), budget),
        HirKind::Alternation(parts) => Nft::union(&all(parts)?.iter().collect::<Vec<_>>(), budget),
    }
}
