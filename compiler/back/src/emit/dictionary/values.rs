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

/// The integers, little-endian.
fn integer_table(distinct: &Strings, ty: IntegerType) -> Vec<u8> {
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
    table
}

/// Declares `SLOT_VALUES`, the first value of the key in each slot of a hash. `get` then reads it
/// alongside the key, and not two loads later. It is for integers, but not for large ones
/// that many keys share.
pub fn by_slot(values: &Values, ranks: &[u32], tables: &mut Tables) -> Option<TokenStream> {
    let ValueType::Integer(ty) = values.ty else {
        return None;
    };
    if values.of_key.is_empty() || ty.bits > 32 && 2 * values.distinct.len() < values.of_key.len() {
        return None;
    }
    let (distinct, width) = (integer_table(&values.distinct, ty), ty.bits as usize / 8);
    let mut table = Vec::with_capacity(ranks.len() * width);
    for &rank in ranks {
        let start = values.of_key.get(rank as usize)[0] as usize * width;
        table.extend_from_slice(&distinct[start..start + width]);
    }
    let (name, len, bytes) = (
        format_ident!("{}", ty.name),
        number(ranks.len()),
        tables.target.bytes(&table),
    );
    Some(quote!(static SLOT_VALUES: [#name; #len] = rt::integers::#name(#bytes);))
}

fn integers(distinct: &Strings, ty: IntegerType, tables: &mut Tables) -> TokenStream {
    let table = integer_table(distinct, ty);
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
            #[inline]
            fn preload(value: Self::Value) {
                ::core::hint::black_box(*value);
            }
        }
    }
}
