//! The entries of a map written out: `{ key => value, ... }`.

use std::rc::Rc;

use fst_base::diagnostic::{Diagnostic, Span};
use fst_base::key_type::KeyType;
use proc_macro2::TokenStream;

use super::expression::Parser;
use super::scalar_keys;
use super::scope::Scope;
use super::tokens::Tokens;
use super::tree::Expr;

pub struct Entry {
    /// Any finite acceptor.
    pub keys: Rc<Expr>,
    pub value: TokenStream,
    pub value_span: Span,
}

pub fn parse(
    tokens: &mut Tokens,
    scope: &mut Scope,
    key_type: Option<KeyType>,
) -> Result<Vec<Entry>, Diagnostic> {
    tokens.list(|entry| {
        let mut keys = entry.until(|next| next.at("=>") || next.at(","));
        let keys = match key_type {
            Some(ty) if !ty.is_char() => scalar_keys::integers(&mut keys, ty)?,
            None if matches!(keys.clone().literal(), Some(syn::Lit::Int(_))) => {
                return Err(Diagnostic::new("the keys of this map are text")
                    .at(&keys.here())
                    .help("name the type of the keys first, as in `Map<u32, &str>`"));
            }
            _ => Parser::new(scope, &[]).whole(&mut keys, "`=>`")?,
        };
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
