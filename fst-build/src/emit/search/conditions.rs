//! Tests on a byte, spelt as clippy wants them.

use std::cmp::Ordering;

use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::quote;

use crate::plan::search::Case;

/// A test and its opposite, since clippy wants negations simplified.
#[derive(Clone)]
pub struct Condition {
    pub holds: TokenStream,
    pub fails: TokenStream,
    /// For a lone comparison with a bound, on which side of it the test holds.
    side: Option<Ordering>,
}

impl Condition {
    fn call(call: TokenStream) -> Self {
        Self {
            fails: quote!(!#call),
            holds: call,
            side: None,
        }
    }

    fn equals(subject: &TokenStream, value: &Literal) -> Self {
        Self {
            holds: quote!(#subject == #value),
            fails: quote!(#subject != #value),
            side: None,
        }
    }

    pub fn at_most(byte: &TokenStream, last: u8) -> Self {
        let literal = literal(last);
        match last {
            0 => Self::equals(byte, &literal),
            _ => Self {
                holds: quote!(#byte <= #literal),
                fails: quote!(#byte > #literal),
                side: Some(Ordering::Less),
            },
        }
    }

    fn within(byte: &TokenStream, case: &Case) -> Self {
        let (first, last) = (literal(case.first), literal(case.last));
        match (case.first, case.last) {
            _ if case.first == case.last => Self::equals(byte, &first),
            (0, _) => Self::at_most(byte, case.last),
            (_, u8::MAX) => Self {
                holds: quote!(#byte >= #first),
                fails: quote!(#byte < #first),
                side: Some(Ordering::Greater),
            },
            (b'0', b'9') => Self::call(quote!(#byte.is_ascii_digit())),
            (b'a', b'z') => Self::call(quote!(#byte.is_ascii_lowercase())),
            (b'A', b'Z') => Self::call(quote!(#byte.is_ascii_uppercase())),
            _ => Self::call(quote!(matches!(#byte, #first..=#last))),
        }
    }

    /// Tests the cases in the given order.
    pub fn any_of(byte: &TokenStream, cases: &[Case]) -> Self {
        let tests = cases.iter().map(|case| Self::within(byte, case));
        tests.reduce(Self::or).expect("there is a case to test")
    }

    /// `other` is a test that is worth making when this one has failed.
    pub fn or(self, other: Self) -> Self {
        if self.side.is_some() && self.side == other.side {
            return other;
        }
        let (holds, fails) = ([self.holds, other.holds], [self.fails, other.fails]);
        let fails = fails.map(|test| {
            let is_bar = |token| matches!(token, TokenTree::Punct(p) if p.as_char() == '|');
            if test.clone().into_iter().any(is_bar) {
                quote!((#test))
            } else {
                test
            }
        });
        Self {
            holds: quote!(#(#holds)||*),
            fails: quote!(#(#fails)&&*),
            side: None,
        }
    }

    pub fn and(self, other: Self) -> Self {
        self.negated().or(other.negated()).negated()
    }

    pub fn one_of_numbers(subject: &TokenStream, numbers: &[usize]) -> Self {
        if let &[only] = numbers {
            return Self::equals(subject, &Literal::usize_unsuffixed(only));
        }
        let pattern = number_pattern(numbers);
        Self::call(quote!(matches!(#subject, #pattern)))
    }

    pub fn negated(self) -> Self {
        Self {
            holds: self.fails,
            fails: self.holds,
            side: self.side.map(Ordering::reverse),
        }
    }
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
        0 => Literal::u8_unsuffixed(0),
        _ => format!("{byte:#04x}")
            .parse()
            .expect("a hexadecimal literal"),
    }
}
