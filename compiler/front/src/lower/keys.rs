//! From the tree of a set or a map to its entries.

use std::rc::Rc;

use fst_base::collections::Strings;
use fst_base::diagnostic::Diagnostic;
use fst_base::entries::{Entries, Origin, ValueType};
use proc_macro2::TokenStream;
use rustc_hash::FxHashSet;

use super::expression::{Lowering, file_name};
use super::mode::Mode;
use super::term::refuse_anchor;
use crate::syntax::grammar::items::Body;
use crate::syntax::grammar::tree::{Expr, Form, Import};
use crate::syntax::{list, values};

impl Lowering<'_> {
    /// The keys of a finite acceptor. Lists go straight through, and keep each word's place.
    pub fn keys(&mut self, expr: &Rc<Expr>) -> Result<Entries, Diagnostic> {
        refuse_anchor(expr)?;
        let mut entries = Entries::default();
        let mut seen = FxHashSet::default();
        let mut waiting = vec![expr];
        while let Some(expr) = waiting.pop() {
            let body = expr.definition();
            let one = |key: &[u8]| {
                Entries::new(
                    Strings::from_iter([key]),
                    Strings::default(),
                    Origin::Whole(body.span.clone()),
                )
            };
            match &body.form {
                _ if !seen.insert(Rc::as_ptr(body)) => {}
                Form::Union => waiting.extend(body.operands.iter().rev()),
                Form::Text(text) => entries.append(one(text.as_bytes())),
                Form::Bytes(bytes) => entries.append(one(bytes)),
                Form::Import(Import::Words) => {
                    let file = file_name(body)?;
                    entries
                        .append(list::set(&file, self.options, self.files).map_err(file.blame())?);
                }
                _ => entries.append(self.enumerate(expr)?),
            }
        }
        Ok(entries)
    }

    fn enumerate(&mut self, expr: &Rc<Expr>) -> Result<Entries, Diagnostic> {
        let span = &expr.definition().span;
        self.relation(expr, Mode::default())?;
        let acceptor = self.acceptor(expr.definition(), Mode::default(), "what lists the keys")?;
        let words = acceptor
            .finite_words(&self.budget)
            .map_err(|limit| Diagnostic::from(limit).at(span))?;
        let words = words.ok_or_else(|| {
            Diagnostic::new("this matches infinitely many keys")
                .at(span)
                .help("bound the repetition, as in `x{1,8}`, or make it a `Transducer` and call `accepts`")
        })?;
        Ok(Entries::new(
            words,
            Strings::default(),
            Origin::Whole(span.clone()),
        ))
    }

    /// `ty` is the `T` of `Map<T>`.
    pub fn map(
        &mut self,
        body: &Body,
        ty: Option<&TokenStream>,
    ) -> Result<(Entries, ValueType), Diagnostic> {
        let mut entries = Entries::default();
        match body {
            Body::Expr(tables) => {
                self.tables(tables, &mut entries)?;
                let value_type = values::from_text(&mut entries, ty)?;
                Ok((entries, value_type))
            }
            Body::Entries(written) => {
                let mut values = Vec::new();
                for entry in written {
                    entries.append(self.keys(&entry.keys)?);
                    values.resize(entries.keys.len(), (&entry.value, &entry.value_span));
                }
                let value_type = values::from_expressions(&mut entries, &values, ty)?;
                Ok((entries, value_type))
            }
        }
    }

    fn tables(&self, expr: &Rc<Expr>, entries: &mut Entries) -> Result<(), Diagnostic> {
        let body = expr.definition();
        let tables = match body.form {
            Form::Union => body.operands.as_slice(),
            _ => std::slice::from_ref(body),
        };
        for table in tables.iter().map(Expr::definition) {
            let file = match &table.form {
                Form::Import(Import::Table) => file_name(table)?,
                Form::Invalid(error) => return Err(error.clone()),
                _ => {
                    return Err(Diagnostic::new(
                        "expected `{ key => value, ... }` or `table(\"file\")`",
                    )
                    .at(&table.span));
                }
            };
            entries.append(list::table(&file, self.options, self.files).map_err(file.blame())?);
        }
        Ok(())
    }
}
