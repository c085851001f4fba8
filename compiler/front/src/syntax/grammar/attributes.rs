//! The attributes of a static: `#[fst(...)]` is ours, and the others are passed on.

use fst_base::diagnostic::{Diagnostic, Span};
use fst_base::head::Attributes;
use fst_base::options::Options;
use proc_macro2::{Delimiter, TokenStream};
use quote::quote;
use syn::Lit;

use super::tokens::Tokens;
use crate::syntax::options::Setting;
use crate::syntax::rust::Rust;

/// Takes the attributes in front of an item. `span` is the first one's.
#[derive(Clone, Default)]
pub struct Parsed {
    pub passed_on: Attributes,
    pub options: Options,
    pub span: Option<Span>,
}

pub fn parse(tokens: &mut Tokens, errors: &mut Vec<Diagnostic>) -> Parsed {
    let mut parsed = Parsed::default();
    while tokens.at("#") {
        let start = tokens.here();
        tokens.skip();
        // `//!` comments describe a file and are dropped.
        let inner = tokens.eat("!");
        let Some(mut inside) = tokens.group(Delimiter::Bracket) else {
            errors.push(tokens.expected("`[`"));
            break;
        };
        let mut inside = inside.group(Delimiter::None).unwrap_or(inside);
        if inside.at_word("doc") && inner {
            continue;
        }
        if !inside.at_word("doc") {
            parsed.span.get_or_insert(tokens.since(&start));
        }
        let outcome = if inner {
            Err(Diagnostic::new("an attribute belongs in front of a static")
                .at(&tokens.since(&start)))
        } else if inside.eat_word("fst") {
            options(&mut inside, &mut parsed.options, errors)
        } else {
            pass_on(&inside, &mut parsed.passed_on)
        };
        errors.extend(outcome.err());
    }
    parsed
}

fn pass_on(inside: &Tokens, attributes: &mut Attributes) -> Result<(), Diagnostic> {
    let meta = inside.rust(Rust::Attribute)?;
    let list: &mut TokenStream = if inside.at_word("cfg") {
        &mut attributes.conditions
    } else {
        &mut attributes.others
    };
    list.extend(quote!(#[#meta]));
    attributes.documented |= inside.at_word("doc");
    Ok(())
}

fn options(
    inside: &mut Tokens,
    options: &mut Options,
    errors: &mut Vec<Diagnostic>,
) -> Result<(), Diagnostic> {
    let list = inside.group(Delimiter::Parenthesis);
    let settings = list
        .ok_or_else(|| inside.expected("options in parentheses"))?
        .list(setting)?;
    errors.extend(
        settings
            .iter()
            .filter_map(|setting| setting.apply(options).err()),
    );
    inside.expect_end("`]`")
}

fn setting(tokens: &mut Tokens) -> Result<Setting, Diagnostic> {
    let start = tokens.here();
    let name = tokens.name()?.to_string();
    let mut setting = Setting {
        name,
        values: Vec::new(),
        tokens: None,
        span: start.clone(),
    };
    if tokens.eat("=") {
        if let Some(mut list) = tokens.group(Delimiter::Bracket) {
            setting.values = list.list(value)?;
        } else if setting.name == "crate" && tokens.clone().literal().is_none() {
            setting.tokens = Some(tokens.until(|next| next.at(",")).rust(Rust::Path)?);
        } else {
            setting.values.push(value(tokens)?);
        }
    }
    setting.span = tokens.since(&start);
    Ok(setting)
}

fn value(tokens: &mut Tokens) -> Result<String, Diagnostic> {
    tokens.open_fragment();
    tokens.expand_text_macro()?;
    let unexpected = tokens.expected("a string, a number, `true` or `false`");
    match tokens.literal() {
        Some(Lit::Str(text)) => Ok(text.value()),
        Some(Lit::Char(character)) => Ok(character.value().into()),
        Some(Lit::Int(number)) => Ok(number.base10_digits().into()),
        None if tokens.eat_word("true") => Ok("true".into()),
        None if tokens.eat_word("false") => Ok("false".into()),
        _ => Err(unexpected),
    }
}
