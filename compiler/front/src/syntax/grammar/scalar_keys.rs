//! The `K` of `Map<K, V>`, and keys that are integers.

use std::rc::Rc;

use fst_base::diagnostic::Diagnostic;
use fst_base::key_type::KeyType;
use fst_base::options::Options;
use syn::Lit;

use super::tokens::Tokens;
use super::tree::{Expr, Form};

/// Each integer of a range becomes a key. This many take some seconds.
const LONGEST_RANGE: u128 = 1 << 20;

/// If `annotation` is `: Map<K, V>`, moves `K` to the options and leaves `: Map<V>`.
pub fn take_key_type(annotation: &mut Tokens, options: &mut Options) -> Result<(), Diagnostic> {
    let mut rest = annotation.clone();
    if !rest.eat(":") {
        return Ok(());
    }
    rest.open_fragment();
    let (whole, is_map) = (rest.clone(), rest.eat_word("Map") && rest.eat("<"));
    // A comma behind another `<` belongs to the one type of a `Map<V>`.
    let key = rest.until(|next| next.at(",") || next.at("<"));
    if !is_map || !rest.eat(",") || rest.at(">") {
        return Ok(());
    }
    let (opening, value) = (whole.rest().into_iter().take(2), rest.rest());
    *annotation = annotation.with_stream(quote::quote!(: #(#opening)* #value));
    let written = key.rest().to_string();
    options.key_type = KeyType::named(&written).map_err(|error| error.at(&key.here()))?;
    Ok(())
}

/// Parses `404`, `200 | 204` or `500..=599`, and gives each key as text in decimal.
pub fn integers(tokens: &mut Tokens, ty: KeyType) -> Result<Rc<Expr>, Diagnostic> {
    let (start, mut keys) = (tokens.here(), Vec::new());
    loop {
        let range_start = tokens.here();
        let first = ordinal(tokens, ty)?;
        let last = if tokens.eat("..=") {
            Some(ordinal(tokens, ty)?)
        } else if tokens.eat("..") {
            ordinal(tokens, ty)?.checked_sub(1)
        } else {
            Some(first)
        };
        let span = tokens.since(&range_start);
        let Some(more) = last.and_then(|last| last.checked_sub(first)) else {
            return Err(Diagnostic::new("this range is empty").at(&span));
        };
        if more >= LONGEST_RANGE {
            let message = format!("a range may have at most {LONGEST_RANGE} keys");
            return Err(Diagnostic::past_limit(message).at(&span));
        }
        for offset in 0..more as usize + 1 {
            let key = ty.text(first + offset as u128);
            keys.push(Expr::leaf(Form::Text(key), span.clone()));
        }
        if !tokens.eat("|") {
            tokens.expect_end("`|` or `=>`")?;
            return Ok(Expr::new(Form::Union, keys, tokens.since(&start)));
        }
    }
}

fn ordinal(tokens: &mut Tokens, ty: KeyType) -> Result<u128, Diagnostic> {
    tokens.open_fragment();
    let start = tokens.here();
    let sign = if tokens.eat("-") { "-" } else { "" };
    let unexpected = tokens.expected(&format!("a literal of type `{}`", ty.name));
    let digits = match tokens.literal() {
        Some(Lit::Int(number)) if number.suffix().is_empty() || number.suffix() == ty.name => {
            number.base10_digits().to_string()
        }
        Some(Lit::Byte(byte)) if ty.name == "u8" => byte.value().to_string(),
        _ => return Err(unexpected),
    };
    let parsed = ty.parse(format!("{sign}{digits}").as_bytes());
    parsed.map_err(|error| error.at(&tokens.since(&start)))
}
