//! The distinct values of a map.

use fst_automata::dictionary::Values;
use fst_base::collections::Strings;
use fst_base::entries::{IntegerType, ValueType};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::tables::Tables;
use crate::emit::Generated;
use crate::emit::literals::number;

/// Implements the runtime's `ValueType`. Only expressions cost rustc a token for each value.
pub fn generate(values: &Values, tables: &mut Tables) -> Generated {
    let module = match &values.ty {
        ValueType::Text => texts(&values.distinct, tables),
        ValueType::Integer(ty) => integers(&values.distinct, *ty, tables),
        ValueType::Expression { ty, expressions } => {
            let (machine, rt) = (&tables.target.machine, &tables.target.support);
            let ty = tables.target.static_type(ty);
            // An associated constant hides none of the names that the expressions use.
            let user_scope = quote! {
                type __Value = #ty;
                impl #machine {
                    const VALUES: &'static [__Value] = &[#(#expressions),*];
                }
                impl #rt::ValueType for #machine {
                    type Value = &'static __Value;
                    fn value(__index: ::core::primitive::usize) -> Self::Value {
                        &Self::VALUES[__index]
                    }
                }
            };
            return Generated {
                user_scope,
                ..Generated::default()
            };
        }
    };
    Generated {
        module,
        ..Generated::default()
    }
}

fn texts(distinct: &Strings, tables: &mut Tables) -> TokenStream {
    let joined = tables
        .target
        .text(str::from_utf8(distinct.concatenated()).expect("text values are UTF-8"));
    let texts = tables.texts("VALUE_BOUNDS", &joined, distinct);
    quote! {
        static VALUES: rt::Texts<'static, str> = #texts;
        impl rt::ValueType for Machine {
            type Value = &'static str;
            #[inline]
            fn value(index: usize) -> Self::Value {
                VALUES.get(index)
            }
        }
    }
}

fn integers(distinct: &Strings, ty: IntegerType, tables: &mut Tables) -> TokenStream {
    let mut table = Vec::new();
    for text in distinct.iter() {
        let digits = text.strip_prefix(b"-").unwrap_or(text);
        let magnitude = digits
            .iter()
            .fold(0, |sum: u128, digit| sum * 10 + (digit - b'0') as u128);
        let value = if digits.len() < text.len() {
            magnitude.wrapping_neg()
        } else {
            magnitude
        };
        table.extend_from_slice(&value.to_le_bytes()[..ty.bits as usize / 8]);
    }
    let (name, len, bytes) = (
        format_ident!("{}", ty.name),
        number(distinct.len()),
        tables.target.bytes(&table),
    );
    quote! {
        static VALUES: [#name; #len] = rt::integers::#name(#bytes);
        impl rt::ValueType for Machine {
            type Value = &'static #name;
            #[inline]
            fn value(index: usize) -> Self::Value {
                &VALUES[index]
            }
        }
    }
}
