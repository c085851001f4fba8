//! Rules that read a table or a word list, which stays the dictionary that it is.

use std::rc::Rc;

use fst_automata::dictionary::{Case, Dictionary, folded};
use fst_base::collections::{Interner, Strings};
use fst_base::diagnostic::{Diagnostic, Span, quoted};
use fst_base::entries::{Entries, Origin, ValueType};
use fst_base::options::Options;

use super::Purpose;
use super::effects::{Parts, Role};
use crate::lower::expression::Lowering;
use crate::lower::mode::Mode;
use crate::lower::rules::matches_nothing;
use crate::syntax::grammar::tree::{Expr, Form, Function, Import};

/// Up to this many words are quicker as part of the automaton, which is walked anyway.
const FEW_WORDS: usize = 128;
/// A union of more is left to the automaton.
const MOST_SOURCES: usize = 1024;

pub struct Table {
    /// Folded, under `ignore_case`.
    keys: Interner<u8>,
    values: Strings,
    pub has_values: bool,
    ignore_case: bool,
    span: Span,
}

/// A file, or a literal beside one.
struct Source<'a> {
    expr: &'a Rc<Expr>,
    ignore_case: bool,
    /// What is taken from it: its keys, its rows, or its rows turned round.
    has_values: bool,
    is_inverted: bool,
    /// Whether it is an operand of `||`, whose keys yield to earlier ones.
    yields: bool,
}

/// Adds the sources of `expr`, and returns whether it has nothing else.
fn sources<'a>(expr: &'a Rc<Expr>, mode: Mode, all: &mut Vec<Source<'a>>) -> bool {
    let (mut expr, mode) = mode.inside(expr);
    let (outer, first) = (&expr.form, all.len());
    if let Form::Union | Form::Otherwise = outer {
        for operand in &expr.operands {
            let at = all.len();
            if at > MOST_SOURCES || !sources(operand, mode, all) {
                return false;
            }
            if matches!(outer, Form::Otherwise) && at > first && at < all.len() {
                all[at].yields = true;
            }
        }
        // With `||` inside `|`, some later rows would have to agree with earlier ones after all.
        return matches!(outer, Form::Otherwise) || !all[first..].iter().any(|it| it.yields);
    }
    if let Form::Call(Function::Inputs | Function::Invert) = outer {
        expr = expr.operands[0].definition();
    }
    let is_table = matches!(expr.form, Form::Import(Import::Table));
    all.push(Source {
        expr,
        ignore_case: mode.ignore_case,
        has_values: is_table && !matches!(outer, Form::Call(Function::Inputs)),
        is_inverted: matches!(outer, Form::Call(Function::Invert)),
        yields: false,
    });
    is_table || matches!(outer, Form::Import(Import::Words) | Form::Text(_))
}

impl Lowering<'_> {
    /// The dictionary that a rule reads, if it reads nothing else. `name` is that of the static.
    pub(super) fn table(
        &mut self,
        name: &str,
        parts: &Parts,
        purpose: &Purpose,
    ) -> Result<Option<Table>, Diagnostic> {
        let ([(role, expr, mode)], mut all) = (&parts.parts[parts.reading()], Vec::new()) else {
            return Ok(None);
        };
        if mode.flipped || !sources(expr, *mode, &mut all) || all.is_empty() {
            return Ok(None);
        }
        if matches!(purpose, Purpose::Locate) {
            all.iter_mut().for_each(|source| source.has_values = false);
        }
        let is_token = matches!(purpose, Purpose::Tokens(_));
        let (has_values, ignore_case) = (all[0].has_values, all[0].ignore_case);
        let is_alike = |it: &Source| it.has_values == has_values && it.ignore_case == ignore_case;
        let is_file = |it: &Source| matches!(it.expr.form, Form::Import(_));
        // What is a mistake is left to the usual way, which reports it.
        let is_mistake = (has_values && (is_token || *role == Role::Delete))
            || (is_token && (parts.parts.len() > 1 || *role == Role::Delete));
        if is_mistake || !all.iter().all(is_alike) || !all.iter().any(is_file) {
            return Ok(None);
        }
        let mut table = Table {
            keys: Interner::default(),
            values: Strings::default(),
            has_values,
            ignore_case,
            span: parts.body.span.clone(),
        };
        let mut rows = Entries::default();
        for source in all {
            if source.yields {
                table.add(name, &std::mem::take(&mut rows))?;
            }
            let mut entries = match &source.expr.form {
                Form::Import(import) => self.list(*import, source.expr)?,
                _ => self.keys(source.expr)?,
            };
            if source.is_inverted {
                std::mem::swap(&mut entries.keys, &mut entries.values);
            }
            rows.append(entries);
        }
        table.add(name, &rows)?;
        Ok((has_values || table.keys.len() > FEW_WORDS).then_some(table))
    }
}

impl Table {
    /// Adds rows, which must agree with each other. Keys that are there already keep their values.
    fn add(&mut self, name: &str, rows: &Entries) -> Result<(), Diagnostic> {
        let (earlier, mut first_rows) = (self.keys.len(), Vec::new());
        for row in 0..rows.keys.len() {
            let key = rows.keys.get(row);
            if key.is_empty() {
                return Err(matches_nothing(&self.span).label(&rows.span(row), "this is empty"));
            }
            let number = match self.ignore_case {
                true => self.keys.intern(&folded(key, Case::Unicode)),
                false => self.keys.intern(key),
            };
            let Some(own) = (number as usize)
                .checked_sub(earlier)
                .filter(|_| self.has_values)
            else {
                continue;
            };
            if own == first_rows.len() {
                first_rows.push(row);
                self.values.push(rows.values.get(row));
            } else if self.values.get(number as usize) != rows.values.get(row) {
                let [first, second] = [first_rows[own], row].map(|at| quoted(rows.values.get(at)));
                let message = format!(
                    "`{name}` is not a function: the input {} gives both {first} and {second}",
                    quoted(key)
                );
                return Err(Diagnostic::new(message)
                    .label(
                        &rows.span(first_rows[own]),
                        format!("this row writes {first}"),
                    )
                    .label(&rows.span(row), format!("this row writes {second}"))
                    .help("keep one of the rows, or make each table a rule of its own"));
            }
        }
        Ok(())
    }

    /// Takes in the rows of a later rule, if it matches in the same way.
    pub fn absorbs(&mut self, later: &Self) -> bool {
        if self.ignore_case != later.ignore_case {
            return false;
        }
        for row in 0..later.keys.len() {
            if self.keys.intern(later.keys.get(row as u32)) as usize == self.values.len() {
                self.values.push(later.values.get(row));
            }
        }
        true
    }

    pub fn dictionary(self) -> Result<Dictionary, Diagnostic> {
        let keys = self.keys.into_sequences();
        let entries = Entries::new(keys, self.values, Origin::Whole(self.span));
        let options = Options {
            ignore_case: self.ignore_case,
            ..Options::default()
        };
        let values = self.has_values.then_some(&ValueType::Text);
        Dictionary::build(&entries, values, &options)
    }
}
