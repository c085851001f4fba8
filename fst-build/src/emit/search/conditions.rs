//! Tests on a byte, spelt as clippy wants them.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::plan::search::Case;

pub fn at_most(byte: &TokenStream, last: u8) -> TokenStream {
    let literal = literal(last);
    match last {
        0 => quote!(#byte == 0),
        _ => quote!(#byte <= #literal),
    }
}

/// Tests the cases in the given order.
pub fn any_of(byte: &TokenStream, cases: &[Case]) -> TokenStream {
    let tests = cases.iter().map(|case| {
        let (first, last) = (literal(case.first), literal(case.last));
        match (case.first, case.last) {
            _ if case.first == case.last => quote!(#byte == #first),
            (0, _) => at_most(byte, case.last),
            (_, u8::MAX) => quote!(#byte >= #first),
            (b'0', b'9') => quote!(#byte.is_ascii_digit()),
            (b'a', b'z') => quote!(#byte.is_ascii_lowercase()),
            (b'A', b'Z') => quote!(#byte.is_ascii_uppercase()),
            _ => quote!(matches!(#byte, #first..=#last)),
        }
    });
    quote!(#(#tests)||*)
}

pub fn pattern(cases: &[Case]) -> TokenStream {
    let mut bytes: Vec<_> = cases
        .iter()
        .flat_map(|case| case.first..=case.last)
        .collect();
    bytes.sort_unstable();
    alternatives(&bytes, |a, b| b - a == 1, literal)
}

/// `numbers` are in ascending order.
pub fn number_pattern(numbers: &[usize]) -> TokenStream {
    alternatives(numbers, |a, b| b - a == 1, Literal::usize_unsuffixed)
}

fn alternatives<T: Copy>(
    values: &[T],
    adjacent: impl Fn(T, T) -> bool,
    spell: impl Fn(T) -> Literal,
) -> TokenStream {
    let runs = values.chunk_by(|&a, &b| adjacent(a, b)).map(|run| {
        let (first, last) = (spell(run[0]), spell(run[run.len() - 1]));
        match run.len() {
            1 => quote!(#first),
            2 => quote!(#first | #last),
            _ => quote!(#first..=#last),
        }
    });
    quote!(#(#runs)|*)
}

fn literal(byte: u8) -> Literal {
    match byte {
        b' '..=b'~' | b'\t' | b'\n' | b'\r' => Literal::byte_character(byte),
        _ => format!("{byte:#04x}")
            .parse()
            .expect("a hexadecimal literal"),
    }
}
