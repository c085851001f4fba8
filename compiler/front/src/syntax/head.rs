//! The name of a static, which has to be a Rust identifier.

use fst_base::diagnostic::{Diagnostic, Span};
use fst_base::head::{Attributes, Head};
use proc_macro2::Ident;

/// A `pub static` that a builder or the command line names.
pub fn public(name: &str) -> Result<Head, Diagnostic> {
    Ok(Head {
        name: identifier(name)?,
        span: Span::described(format!("the static `{name}`")),
        visibility: quote::quote!(pub),
        attributes: Attributes::default(),
    })
}

pub fn identifier(name: &str) -> Result<Ident, Diagnostic> {
    syn::parse_str::<Ident>(name)
        .ok()
        .filter(|parsed| parsed == name)
        .ok_or_else(|| {
            Diagnostic::new(format!("{name:?} cannot name a static"))
                .help("use a Rust identifier, such as `WORDS`")
        })
}
