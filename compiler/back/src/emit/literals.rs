//! Constants as generated code spells them.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// An integer with no suffix, and with the separators that clippy wants in a long one.
pub fn number(value: impl ToString) -> Literal {
    let mut digits = value.to_string();
    if digits.len() > 5 {
        for at in (1..digits.len() - 2).rev().step_by(3) {
            digits.insert(at, '_');
        }
    }
    digits.parse().expect("an integer is a literal")
}

pub fn optional(value: Option<TokenStream>) -> TokenStream {
    value.map_or_else(|| quote!(None), |value| quote!(Some(#value)))
}
