//! Rust for a planned scanner, as a lexer or as a stage of a transducer.

mod code;
#[cfg(feature = "report")]
mod report;
mod tables;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

#[cfg(feature = "report")]
pub use self::report::report;
pub use self::tables::{outputs, starts};
use super::literals::number;
use super::{Generated, Target};
use crate::plan::scanner::Plan;

/// The values of a lexer's rules, without those that are skipped.
#[derive(Clone, Debug)]
pub enum Values {
    Texts(Vec<String>),
    Expressions {
        ty: TokenStream,
        values: Vec<TokenStream>,
    },
}

impl Values {
    /// Each value as it is written, but a text without its quotes.
    #[cfg(feature = "report")]
    pub fn shown(&self) -> Vec<String> {
        match self {
            Self::Texts(texts) => texts.clone(),
            Self::Expressions { values, .. } => {
                Vec::from_iter(values.iter().map(|it| it.to_string().replace(" :: ", "::")))
            }
        }
    }
}

pub fn lexer(plan: &Plan, values: &Values, target: &mut Target) -> Generated {
    let scanner = scanner(plan, &format_ident!("Machine"), 0, target);
    let trails = number(plan.tables().trails);
    let (element, ty, values, value) = match values {
        Values::Texts(texts) => {
            let text = quote!(&'static ::core::primitive::str);
            (
                text.clone(),
                text,
                quote!(#(#texts),*),
                quote!(Self::VALUES[__index]),
            )
        }
        Values::Expressions { ty, values } => {
            let complete = target.static_type(ty);
            (
                ty.clone(),
                quote!(&'static #complete),
                quote!(#(#values),*),
                quote!(&Self::VALUES[__index]),
            )
        }
    };
    let Target {
        machine, support, ..
    } = target;
    Generated {
        module: quote! {
            impl rt::Compiled for Machine {
                const NEW: Self = Self;
                const TRAILS: usize = #trails;
            }
            #scanner
        },
        // An associated constant hides none of the names that the expressions use.
        user_scope: quote! {
            impl #machine {
                const VALUES: &'static [#element] = &[#values];
            }
            impl #support::LexerMachine for #machine {
                type Value = #ty;
                #[inline]
                fn value(__index: ::core::primitive::usize) -> Self::Value {
                    #value
                }
            }
        },
    }
}

/// Implements the runtime's trait for the type `name`. `index` sets its items apart from others'.
pub fn scanner(plan: &Plan, name: &Ident, index: usize, target: &mut Target) -> TokenStream {
    let (constant, keys_name) = (
        format_ident!("SCANNER_{index}"),
        format_ident!("KEYS_{index}"),
    );
    let (trails, tables) = (
        number(plan.tables().trails),
        tables::tables(&plan.tables(), target),
    );
    let keys = Vec::from_iter(plan.keys().iter().map(|keys| tables::keys(keys, target)));
    let (mut method, mut functions) = (None, None);
    if !plan.code.nodes.is_empty() {
        let (module, tables) = (format_ident!("scanner_{index}"), &constant);
        let items = code::Writer { plan, tables }.items();
        functions = Some(quote!(mod #module { use super::rt; #items }));
        method = Some(quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            #[allow(clippy::inline_always)]
            fn code(&self, state: u32, run: &mut rt::scanner::Run<'_>) -> u32 {
                #module::run(state, run)
            }
        });
    }
    quote! {
        impl rt::scanner::Scanner for #name {
            type Room = [rt::scanner::Trail; #trails];

            #[inline]
            fn tables(&self) -> &rt::scanner::Tables<'_> {
                #constant
            }

            #[inline]
            fn dictionaries(&self) -> &[rt::scanner::Keys<'_>] {
                #keys_name
            }

            #method
        }

        #functions

        const #constant: &rt::scanner::Tables<'static> = &#tables;
        const #keys_name: &[rt::scanner::Keys<'static>] = &[#(#keys),*];
    }
}
