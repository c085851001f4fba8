//! A model of the grammar language that shares nothing with the compiler: a syntax tree, a way to
//! print it, a naive interpreter and a random generator.

mod generate;
mod interpret;

use std::fmt;

pub use generate::{random_grammar, random_rules, short_inputs};
pub use interpret::{Output, Piece};

#[derive(Clone, Debug)]
pub enum Grammar {
    Text(&'static str),
    Range(char, char),
    AnyChar,
    AnyByte,
    OneOf(&'static str),
    AnyCase(&'static str),
    Translate(&'static str, &'static str),
    Word,
    Lowercase,
    Uppercase,
    /// Only as a whole context.
    Not(Box<Grammar>),
    Start,
    End,
    Action(u8),
    /// An acceptor, and the texts that it may write.
    Cross(Box<Grammar>, Vec<&'static str>),
    /// `invert` of a union of pairs.
    Inverted(Vec<(&'static str, &'static str)>),
    /// `outputs` of a union of pairs.
    Outputs(Vec<(&'static str, &'static str)>),
    Unary(Unary, Box<Grammar>),
    Binary(Binary, Box<Grammar>, Box<Grammar>),
    Replace(Vec<Rule>),
}

#[derive(Clone, Copy, Debug)]
pub enum Unary {
    Repeat(usize, Option<usize>),
    Reverse,
    Inputs,
    Shortest,
}

/// Loosest first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binary {
    Compose,
    Otherwise,
    Union,
    Intersect,
    Subtract,
    Concat,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub body: Grammar,
    pub after: Option<Grammar>,
    pub before: Option<Grammar>,
}

const CROSS: u8 = 3;
const POSTFIX: u8 = 6;

impl Binary {
    fn spelling_and_level(self) -> (&'static str, u8) {
        match self {
            Self::Compose => (" >> ", 0),
            Self::Otherwise => (" || ", 1),
            Self::Union => (" | ", 2),
            Self::Intersect => (" & ", 4),
            Self::Subtract => (" - ", 4),
            Self::Concat => (" ", 5),
        }
    }
}

impl Grammar {
    /// With parentheses only if it binds looser than `level`, which tests precedence too.
    fn at(&self, level: u8) -> String {
        let own = match self {
            Self::Binary(operator, ..) => operator.spelling_and_level().1,
            Self::Cross(..) => CROSS,
            _ => POSTFIX,
        };
        if own < level {
            format!("({self})")
        } else {
            self.to_string()
        }
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let union = |pairs: &[(&str, &str)]| {
            pairs
                .iter()
                .map(|(a, b)| format!("{a:?} => {b:?}"))
                .collect::<Vec<_>>()
                .join(" | ")
        };
        match self {
            Self::Text(text) => write!(f, "{text:?}"),
            Self::Range(first, last) => write!(f, "{first:?}..={last:?}"),
            Self::AnyChar => write!(f, "any"),
            Self::AnyByte => write!(f, "byte"),
            Self::OneOf(set) if set.len() % 2 == 0 => write!(f, "one_of({set:?})"),
            Self::OneOf(set) => write!(f, "regex(\"[{set}]\")"),
            Self::AnyCase(text) => write!(f, "ignore_case({text:?})"),
            Self::Translate(from, to) => write!(f, "translate({from:?}, {to:?})"),
            Self::Word => write!(f, "word"),
            Self::Lowercase => write!(f, "lowercase"),
            Self::Uppercase => write!(f, "uppercase"),
            Self::Not(context) => write!(f, "!{}", context.at(POSTFIX - 1)),
            Self::Start => write!(f, "start"),
            Self::End => write!(f, "end"),
            Self::Action(value) => write!(f, "@({value})"),
            Self::Cross(input, outputs) => match (&**input, &outputs[..]) {
                (_, [""]) => write!(f, "delete({input})"),
                (Self::Text(""), _) => write!(f, "insert({outputs:?})"),
                _ => write!(f, "{} => {outputs:?}", input.at(CROSS + 1)),
            },
            Self::Inverted(pairs) => write!(f, "invert({})", union(pairs)),
            Self::Outputs(pairs) => write!(f, "outputs({})", union(pairs)),
            Self::Unary(Unary::Repeat(min, max), inner) => {
                f.write_str(&inner.at(POSTFIX))?;
                match (min, max) {
                    (0, None) => write!(f, "*"),
                    (1, None) => write!(f, "+"),
                    (0, Some(1)) => write!(f, "?"),
                    (_, None) => write!(f, "{{{min},}}"),
                    (_, Some(max)) if max == min => write!(f, "{{{min}}}"),
                    (_, Some(max)) => write!(f, "{{{min},{max}}}"),
                }
            }
            Self::Unary(function, inner) => {
                write!(f, "{}({inner})", format!("{function:?}").to_lowercase())
            }
            Self::Binary(operator, left, right) => {
                let (spelling, level) = operator.spelling_and_level();
                write!(f, "{}{spelling}{}", left.at(level), right.at(level + 1))
            }
            Self::Replace(rules) => {
                write!(f, "replace {{ ")?;
                for Rule {
                    body,
                    after,
                    before,
                } in rules
                {
                    write!(f, "{body}")?;
                    after
                        .iter()
                        .try_for_each(|context| write!(f, " after {context}"))?;
                    before
                        .iter()
                        .try_for_each(|context| write!(f, " before {context}"))?;
                    write!(f, ", ")?;
                }
                write!(f, "}}")
            }
        }
    }
}
