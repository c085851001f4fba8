//! The rules of a lexer: `{ acceptor => value, ... }`, with contexts on either side of the value.

use proc_macro2::TokenStream;

use super::expression::{Contexts, Parser};
use super::map_body::Entry;
use super::scope::Scope;
use super::tokens::Tokens;
use crate::syntax::rust::Rust;
use fst_base::diagnostic::Diagnostic;

/// The keys of each entry are a rule. Its value is `_` if its matches are skipped.
pub fn parse(tokens: &mut Tokens, scope: &mut Scope) -> Result<Vec<Entry>, Diagnostic> {
    tokens.list(|entry| {
        let (mut parser, mut contexts) = (Parser::new(scope, &[]), Contexts::default());
        let mut head = entry.until(|next| next.at("=>") || next.at(","));
        let first = head.here();
        let body = parser.rule_part(&mut head)?;
        parser.contexts(&mut head, &mut contexts)?;
        head.expect_end("`=>`")?;
        entry.expect("=>")?;
        let start = entry.here();
        let value = value(entry)?;
        let value_span = entry.since(&start);
        parser.contexts(entry, &mut contexts)?;
        Ok(Entry {
            keys: contexts.around(body, head.since(&first))?,
            value,
            value_span,
        })
    })
}

fn value(tokens: &mut Tokens) -> Result<TokenStream, Diagnostic> {
    // A value may have a field or a function that is named like a context.
    let (mut needs_name, mut may_have_comma) = (true, false);
    let mut piece = tokens.until(|next| {
        let is_context = !needs_name && (next.at_word("after") || next.at_word("before"));
        needs_name = next.at(".") || next.at(":");
        may_have_comma |= next.at("<") || next.at("|");
        is_context || next.at(",")
    });
    if may_have_comma && tokens.at(",") {
        // The comma may be inside the value, as in `|a, b| a`.
        piece.append(tokens.until(|_| false));
        *tokens = piece;
        return tokens.value();
    }
    match piece.rest().to_string().as_str() {
        "_" => Ok(piece.rest()),
        _ => piece.rust(Rust::Expression),
    }
}
