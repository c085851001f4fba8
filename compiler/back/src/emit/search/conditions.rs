//! Tests on a byte, spelt as clippy wants them.

use std::cmp::Ordering;

use fst_base::sort::Arrange;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use crate::plan::search::Case;

/// A condition that can be negated and combined without leaving clippy anything to simplify.
#[derive(Clone)]
pub enum Condition {
    Test {
        holds: TokenStream,
        fails: TokenStream,
        /// For a comparison with a bound, on which side of it the test holds.
        side: Option<Ordering>,
    },
    Any(Vec<Self>),
    All(Vec<Self>),
}

impl Condition {
    fn test(holds: TokenStream, fails: TokenStream, side: Option<Ordering>) -> Self {
        Self::Test { holds, fails, side }
    }

    pub fn call(call: &TokenStream) -> Self {
        Self::test(quote!(#call), quote!(!#call), None)
    }

    fn equals(subject: &TokenStream, value: &Literal) -> Self {
        Self::test(quote!(#subject == #value), quote!(#subject != #value), None)
    }

    pub fn at_most(byte: &TokenStream, last: u8) -> Self {
        let bound = literal(last);
        match last {
            0 => Self::equals(byte, &bound),
            _ => Self::test(
                quote!(#byte <= #bound),
                quote!(#byte > #bound),
                Some(Ordering::Less),
            ),
        }
    }

    fn within(byte: &TokenStream, case: &Case) -> Self {
        let (first, last) = (literal(case.first), literal(case.last));
        match (case.first, case.last) {
            _ if case.first == case.last => Self::equals(byte, &first),
            (0, _) => Self::at_most(byte, case.last),
            (_, u8::MAX) => Self::at_most(byte, case.first - 1).negated(),
            (b'0', b'9') => Self::call(&quote!(#byte.is_ascii_digit())),
            (b'a', b'z') => Self::call(&quote!(#byte.is_ascii_lowercase())),
            (b'A', b'Z') => Self::call(&quote!(#byte.is_ascii_uppercase())),
            _ => Self::call(&quote!(matches!(#byte, #first..=#last))),
        }
    }

    /// Tests the cases in the given order.
    pub fn any_of(byte: &TokenStream, cases: &[Case]) -> Self {
        let tests = cases.iter().map(|case| Self::within(byte, case));
        tests.reduce(Self::or).expect("there is a case to test")
    }

    pub fn one_of_numbers(subject: &TokenStream, numbers: &[usize]) -> Self {
        if let &[only] = numbers {
            return Self::equals(subject, &Literal::usize_unsuffixed(only));
        }
        let pattern = number_pattern(numbers);
        Self::call(&quote!(matches!(#subject, #pattern)))
    }

    /// `other` is worth testing when this has failed, so its bounds are wider than these.
    pub fn or(self, other: Self) -> Self {
        let (mut terms, later) = (self.alternatives(), other.alternatives());
        terms.retain(|term| {
            term.side().is_none() || later.iter().all(|wider| wider.side() != term.side())
        });
        terms.extend(later);
        <[Self; 1]>::try_from(terms).map_or_else(Self::Any, |[only]| only)
    }

    pub fn and(self, other: Self) -> Self {
        self.negated().or(other.negated()).negated()
    }

    pub fn negated(self) -> Self {
        let each = |terms: Vec<Self>| terms.into_iter().map(Self::negated).collect();
        match self {
            Self::Test { holds, fails, side } => {
                Self::test(fails, holds, side.map(Ordering::reverse))
            }
            Self::Any(terms) => Self::All(each(terms)),
            Self::All(terms) => Self::Any(each(terms)),
        }
    }

    fn alternatives(self) -> Vec<Self> {
        match self {
            Self::Any(terms) => terms,
            _ => vec![self],
        }
    }

    fn side(&self) -> Option<Ordering> {
        match self {
            Self::Test { side, .. } => *side,
            Self::Any(_) | Self::All(_) => None,
        }
    }
}

impl ToTokens for Condition {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self {
            Self::Test { holds, .. } => holds.clone(),
            Self::Any(terms) => quote!(#(#terms)||*),
            Self::All(terms) => {
                let terms = terms.iter().map(|term| match term {
                    Self::Any(_) => quote!((#term)),
                    _ => quote!(#term),
                });
                quote!(#(#terms)&&*)
            }
        });
    }
}

pub fn pattern(cases: &[Case]) -> TokenStream {
    let mut bytes: Vec<_> = cases
        .iter()
        .flat_map(|case| case.first..=case.last)
        .collect();
    bytes.arrange();
    alternatives(&bytes, |a, b| b - a == 1, literal)
}

/// `numbers` are in ascending order.
pub fn number_pattern(numbers: &[usize]) -> TokenStream {
    alternatives(numbers, |a, b| b - a == 1, Literal::usize_unsuffixed)
}

fn alternatives<T: Copy>(
    values: &[T],
    adjacent: impl Fn(T, T) -> bool,
    literal: impl Fn(T) -> Literal,
) -> TokenStream {
    let runs = values.chunk_by(|&a, &b| adjacent(a, b)).map(|run| {
        let (first, last) = (literal(run[0]), literal(run[run.len() - 1]));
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
