//! The entries of a map written out: `{ key => value, ... }`.

use std::rc::Rc;

use fst_base::diagnostic::{Diagnostic, Span};
use proc_macro2::TokenStream;

use super::expression::Parser;
use super::scope::Scope;
use super::tokens::Tokens;
use super::tree::Expr;

/// How many commas outside brackets one value may have.
const MAX_BARE_COMMAS: usize = 16;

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
        let value = value(entry)?;
        Ok(Entry {
            keys,
            value,
            value_span: entry.since(&start),
        })
    })
}

/// A comma ends the value only where it ends an expression, which it does not in `|a, b| a` or in
/// `Pair::<A, B>::NEW`.
fn value(tokens: &mut Tokens) -> Result<TokenStream, Diagnostic> {
    let first_piece = tokens.until(|next| next.at(","));
    let mut only = first_piece.clone();
    if only.literal().is_some() && only.is_empty() {
        return Ok(first_piece.rest());
    }
    let error = match first_piece.rust::<syn::Expr>("a Rust expression") {
        Ok(value) => return Ok(value),
        Err(error) => error,
    };
    let mut value = first_piece;
    for _ in 0..MAX_BARE_COMMAS {
        if !tokens.at(",") {
            break;
        }
        let mut is_first = true;
        value.append(
            tokens.until(|next| !std::mem::take(&mut is_first) && (next.at(",") || next.at("=>"))),
        );
        if let Ok(value) = value.rust::<syn::Expr>("a Rust expression") {
            return Ok(value);
        }
    }
    Err(error)
}
