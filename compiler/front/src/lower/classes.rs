//! Leaves that stand for many strings: `one_of`, `translate` and the changes of case.

use std::rc::Rc;

use fst_automata::{Budget, LimitExceeded, Nft, SymbolRange};
use fst_base::collections::Strings;
use fst_base::diagnostic::{Diagnostic, quoted};
use fst_base::sort::Arrange;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::mode::Mode;
use crate::syntax::grammar::tree::{Expr, Form};

/// No character beyond the first two planes has a case.
const LAST_CASED: char = '\u{1FFFF}';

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
    pairs.arrange();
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

/// The characters from `first` to `last`, with their other cases if `ignore_case` is set.
pub fn range_class(first: char, last: char, ignore_case: bool) -> ClassUnicode {
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(first, last)]);
    // Folding looks at each character, and would add none to `any`.
    if ignore_case && (first, last) != ('\0', char::MAX) {
        class.case_fold_simple();
    }
    class
}

/// `uppercase` or `lowercase`. What it writes is last character first, if the mode is flipped.
pub fn change_case(to_upper: bool, mode: Mode, budget: &Budget) -> Result<Nft, LimitExceeded> {
    let (mut inputs, mut outputs) = (Strings::default(), Strings::default());
    let (mut kept, mut first_kept, mut changed) = (Vec::new(), '\0', String::new());
    for c in '\0'..=LAST_CASED {
        // These tests are far quicker than a mapping. Title case, such as `ǅ`, passes both.
        if (to_upper && c.is_uppercase()) || (!to_upper && c.is_lowercase()) || !may_have_case(c) {
            continue;
        }
        changed.clear();
        match to_upper {
            true => changed.extend(c.to_uppercase()),
            false => changed.extend(c.to_lowercase()),
        }
        if !changed.starts_with(c) {
            inputs.push(c.encode_utf8(&mut [0; 4]).as_bytes());
            outputs.push(&mode.text(changed.as_bytes()));
            kept.extend((first_kept..c).next_back().map(|last| first_kept..=last));
            first_kept = (c..).nth(1).unwrap_or(char::MAX);
        }
    }
    kept.push(first_kept..=char::MAX);
    let changes = Nft::pairs(&inputs, &outputs, budget)?;
    Nft::union(&[&changes, &Nft::chars(&kept)], budget)
}

/// Leaves out the ideographs and syllables, which are most of the characters.
fn may_have_case(c: char) -> bool {
    !matches!(c, '\u{3000}'..='\u{9FFF}' | '\u{AC00}'..='\u{F8FF}' | '\u{12000}'..='\u{15FFF}')
}
