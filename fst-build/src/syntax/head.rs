//! What is written in front of a static's type.

use proc_macro2::{Ident, TokenStream};

use crate::diagnostic::{Diagnostic, Span};

#[derive(Clone)]
pub struct Head {
    pub name: Ident,
    pub span: Span,
    pub visibility: TokenStream,
    pub attributes: Attributes,
}

#[derive(Clone, Default)]
pub struct Attributes {
    /// The `#[cfg]`s, which govern everything generated for the static.
    pub conditions: TokenStream,
    pub others: TokenStream,
    pub documented: bool,
}

impl Head {
    pub fn new(
        name: Ident,
        span: Span,
        visibility: TokenStream,
        attributes: Attributes,
    ) -> Result<Self, Diagnostic> {
        identifier(&name.to_string()).map_err(|error| error.at(&span))?;
        Ok(Self {
            name,
            span,
            visibility,
            attributes,
        })
    }

    /// A `pub static` that a builder or the command line names.
    pub fn public(name: &str) -> Result<Self, Diagnostic> {
        let span = Span::described(format!("the static `{name}`"));
        Self::new(
            identifier(name)?,
            span,
            quote::quote!(pub),
            Attributes::default(),
        )
    }
}

fn identifier(name: &str) -> Result<Ident, Diagnostic> {
    syn::parse_str::<Ident>(name)
        .ok()
        .filter(|parsed| parsed == name)
        .ok_or_else(|| {
            Diagnostic::new(format!("{name:?} cannot name a static"))
                .help("use a Rust identifier, such as `WORDS`")
        })
}
