//! What is written in front of a static's type.

use proc_macro2::{Ident, TokenStream};

use crate::diagnostic::Span;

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
