//! The values of a map: text, integers or constant expressions.

use fst_base::collections::{Interner, Strings};
use fst_base::diagnostic::{Diagnostic, Span, quoted};
use fst_base::entries::{Entries, IntegerType, ValueType};
use proc_macro2::TokenStream;
use quote::quote;

use super::grammar::text_macros;
use super::rust::{PlaceMatters, Rust, place_matters};

const INTEGERS: [(&str, u32); 12] = [
    ("u8", 8),
    ("u16", 16),
    ("u32", 32),
    ("u64", 64),
    ("u128", 128),
    ("usize", 64),
    ("i8", 8),
    ("i16", 16),
    ("i32", 32),
    ("i64", 64),
    ("i128", 128),
    ("isize", 64),
];

/// The `T` of `Map<T>`, as far as it decides how values are stored.
enum Declared<'a> {
    Text,
    Integer(IntegerType),
    Other(&'a TokenStream),
}

impl<'a> Declared<'a> {
    fn of(ty: Option<&'a TokenStream>) -> Self {
        let Some(ty) = ty else { return Self::Text };
        let written = ty.to_string();
        match INTEGERS.iter().find(|(name, _)| *name == written) {
            Some(&(name, bits)) => Self::Integer(IntegerType {
                name,
                signed: name.starts_with('i'),
                bits,
            }),
            None if written == "str" => Self::Text,
            None => Self::Other(ty),
        }
    }
}

/// Reads the values that a file or an iterator gave as text.
pub fn from_text(entries: &mut Entries, ty: Option<&TokenStream>) -> Result<ValueType, Diagnostic> {
    let mut values = Strings::default();
    let value_type = match Declared::of(ty) {
        Declared::Text => return Ok(ValueType::Text),
        Declared::Integer(integer) => {
            for index in 0..entries.values.len() {
                push_decimal(entries.values.get(index).trim_ascii(), integer, &mut values)
                    .map_err(|error| error.at(&entries.span(index)))?;
            }
            ValueType::Integer(integer)
        }
        Declared::Other(ty) => {
            let is_text = matches!(
                ty.to_string().replace(' ', "").as_str(),
                "&str" | "&'staticstr"
            );
            let mut expressions = Vec::new();
            for (index, cell) in entries.values.iter().enumerate() {
                let cell = String::from_utf8_lossy(cell);
                let expression = if is_text {
                    Ok(quote!(#cell))
                } else {
                    expression(&cell, ty)
                };
                let expression = expression.map_err(|error| error.at(&entries.span(index)))?;
                values.push(expression.to_string().as_bytes());
                expressions.push(expression);
            }
            ValueType::Expression {
                ty: ty.clone(),
                expressions,
            }
        }
    };
    entries.values = values;
    Ok(value_type)
}

fn expression(cell: &str, ty: &TokenStream) -> Result<TokenStream, Diagnostic> {
    let is_float = matches!(ty.to_string().as_str(), "f32" | "f64");
    let suffix = if is_float && cell.trim().parse::<i128>().is_ok() {
        ".0"
    } else {
        ""
    };
    Rust::Expression
        .parse_text(&format!("{}{suffix}", cell.trim()))
        .ok_or_else(|| {
            Diagnostic::new(format!("{cell:?} is not a Rust expression"))
                .note(format!("the values are declared as `{ty}`"))
        })
}

/// Takes the values written in a macro or a grammar file, one for each of `entries`.
pub fn from_expressions(
    entries: &mut Entries,
    values: &[(&TokenStream, &Span)],
    ty: Option<&TokenStream>,
) -> Result<ValueType, Diagnostic> {
    let declared = Declared::of(ty);
    if let Declared::Text = declared {
        for (value, span) in values {
            let text = text_macros::string(value).map_err(|error| error.at(span))?;
            entries.values.push(text.as_bytes());
        }
        return Ok(ValueType::Text);
    }
    if let Declared::Integer(integer) = declared
        && let Some(literals) = values
            .iter()
            .map(|(value, _)| integer_literal(value, integer))
            .collect::<Option<Vec<_>>>()
    {
        for (literal, (_, span)) in literals.iter().zip(values) {
            push_decimal(literal.as_bytes(), integer, &mut entries.values)
                .map_err(|error| error.at(span))?;
        }
        return Ok(ValueType::Integer(integer));
    }
    entries.values = identities(&entries.keys, values);
    let expressions = values.iter().map(|(value, _)| (*value).clone()).collect();
    Ok(ValueType::Expression {
        ty: ty.cloned().unwrap_or_default(),
        expressions,
    })
}

/// Values are stored once for each distinct text. In a macro call, `line!()` on two lines is two
/// values, so the text of such an expression gets the number of its entry.
fn identities(keys: &Strings, values: &[(&TokenStream, &Span)]) -> Strings {
    let (mut texts, mut text) = (Strings::default(), String::new());
    // Each pair of a key and a function call, and the entry that first had it.
    let (mut calls, mut first_entries) = (Interner::<u8>::default(), Vec::new());
    for (index, &(value, span)) in values.iter().enumerate() {
        // The keys of one written entry share its value.
        if index == 0 || !std::ptr::eq(value, values[index - 1].0) {
            text = value.to_string();
            match place_matters(value) {
                _ if !matches!(span, Span::Tokens { .. }) => {}
                PlaceMatters::No => {}
                PlaceMatters::Likely => text = format!("{text} // {index}"),
                // An entry that is repeated word for word still counts once.
                PlaceMatters::Unlikely => {
                    let call = calls.intern(&[keys.get(index), b"\0", text.as_bytes()].concat());
                    first_entries.resize(calls.len(), index);
                    text = format!("{text} // {}", first_entries[call as usize]);
                }
            }
        }
        texts.push(text.as_bytes());
    }
    texts
}

/// The value in decimal, if it is a literal of this type.
fn integer_literal(value: &TokenStream, integer: IntegerType) -> Option<String> {
    let literal = syn::parse2::<syn::LitInt>(value.clone()).ok()?;
    (literal.suffix().is_empty() || literal.suffix() == integer.name)
        .then(|| literal.base10_digits().into())
}

fn push_decimal(text: &[u8], integer: IntegerType, values: &mut Strings) -> Result<(), Diagnostic> {
    let negative = text.first() == Some(&b'-');
    let digits = &text[usize::from(negative || text.first() == Some(&b'+'))..];
    let (digits, radix) = match digits {
        [b'0', b'x' | b'X', digits @ ..] => (digits, 16),
        _ => (digits, 10),
    };
    if digits.is_empty()
        || !digits
            .iter()
            .all(|&digit| char::from(digit).is_digit(radix))
    {
        let error = Diagnostic::new(format!("{} is not a whole number", quoted(text)));
        return Err(error
            .note(format!("the values are declared as `{}`", integer.name))
            .help("if the first row names the columns, set the option `header`"));
    }
    let greatest = match (integer.signed, negative) {
        (false, false) => u128::MAX >> (128 - integer.bits),
        (false, true) => 0,
        (true, _) => (1 << (integer.bits - 1)) - u128::from(!negative),
    };
    match u128::from_str_radix(&String::from_utf8_lossy(digits), radix) {
        Ok(0) => values.push(b"0"),
        Ok(magnitude)
            if magnitude <= greatest && radix == 10 && digits[0] != b'0' && text[0] != b'+' =>
        {
            values.push(text)
        }
        Ok(magnitude) if magnitude <= greatest => {
            values.push(format!("{}{magnitude}", if negative { "-" } else { "" }).as_bytes())
        }
        _ => {
            return Err(Diagnostic::new(format!(
                "{} does not fit in `{}`",
                text.escape_ascii(),
                integer.name
            )));
        }
    }
    Ok(())
}
