//! The entries of a map written out: `{ key => value, ... }`.

use std::rc::Rc;

use fst_base::diagnostic::{Diagnostic, Span};
use proc_macro2::TokenStream;

use super::expression::Parser;
use super::scope::Scope;
use super::tokens::Tokens;
use super::tree::Expr;

pub struct Entry {
    /// Any finite acceptor.
    pub keys: Rc<Expr>,
    pub value: TokenStream,
    pub value_span: Span,
}

pub fn parse(tokens: &mut Tokens, scope: &mut Scope) -> Result<Vec<Entry>, Diagnostic> {
    tokens.list(|entry| {
        let mut keys = entry.until(|next| next.at("=>") || next.at(","));
        let keys = Parser::new(scope, &[]).whole(&mut keys, "`=>`")?;
        entry.expect("=>")?;
        let start = entry.here();
        let value = entry.value()?;
        Ok(Entry {
            keys,
            value,
            value_span: entry.since(&start),
        })
    })
}
