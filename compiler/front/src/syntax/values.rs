//! The values of a map: text, integers or constant expressions.

use fst_base::collections::Strings;
use fst_base::diagnostic::{Diagnostic, Span, quoted};
use fst_base::entries::{Entries, IntegerType, ValueType};
use proc_macro2::TokenStream;
use quote::quote;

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
                ty: with_static_lifetimes(ty),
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
    let source = fst_base::diagnostic::Source::new("", format!("{}{suffix}", cell.trim()));
    let parsed = super::grammar::Tokens::from_source(&source)
        .and_then(|tokens| tokens.rust::<syn::Expr>(""));
    parsed.map_err(|_| {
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
            let text = syn::parse2::<syn::LitStr>((*value).clone()).map_err(|_| {
                Diagnostic::new("expected a string literal")
                    .at(span)
                    .help("name the type of other values, as in `Map<u32>`")
            })?;
            entries.values.push(text.value().as_bytes());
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
    entries.values = values.iter().map(|(value, _)| value.to_string()).collect();
    let expressions = values.iter().map(|(value, _)| (*value).clone()).collect();
    Ok(ValueType::Expression {
        ty: ty.map(with_static_lifetimes).unwrap_or_default(),
        expressions,
    })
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

/// A static may leave out `'static` in its type, but the associated type that it becomes may not.
pub fn with_static_lifetimes(ty: &TokenStream) -> TokenStream {
    use proc_macro2::{Delimiter, Group, TokenTree};

    let trees: Vec<_> = ty.clone().into_iter().collect();
    let mut written = TokenStream::new();
    for (index, tree) in trees.iter().enumerate() {
        let is_mark = |at: usize, mark| matches!(trees.get(at), Some(TokenTree::Punct(punct)) if punct.as_char() == mark);
        match tree {
            // Within a function's signature, a missing lifetime means any lifetime.
            TokenTree::Ident(word) if word == "fn" || word == "Fn" => {
                written.extend(trees[index..].iter().cloned());
                break;
            }
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
                written.extend([TokenTree::from(Group::new(
                    group.delimiter(),
                    with_static_lifetimes(&group.stream()),
                ))]);
            }
            _ if is_mark(index, '&') && !is_mark(index + 1, '\'') => {
                written.extend(quote!(&'static))
            }
            _ => written.extend([tree.clone()]),
        }
    }
    written
}
