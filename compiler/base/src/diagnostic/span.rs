//! Places in the user's input.

use std::{fmt, ops::Range, rc::Rc};

/// The contents of a file, kept so that errors can quote it.
pub struct Source {
    /// The path as the user wrote it.
    pub name: String,
    pub bytes: Vec<u8>,
}

impl Source {
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Rc<Self> {
        Rc::new(Self {
            name: name.into(),
            bytes: bytes.into(),
        })
    }

    pub fn span(self: &Rc<Self>, range: Range<usize>) -> Span {
        Span::Text {
            source: Rc::clone(self),
            range,
        }
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

#[derive(Clone, Debug)]
pub enum Span {
    /// A run of tokens in a macro call, which only rustc can draw.
    Tokens {
        first: proc_macro2::Span,
        last: proc_macro2::Span,
    },
    /// A range of bytes in a file.
    Text {
        source: Rc<Source>,
        range: Range<usize>,
    },
    /// A place with no text to quote, such as "item 17 of the list".
    Described(Rc<str>),
}

impl Span {
    pub fn described(place: impl Into<Rc<str>>) -> Self {
        Self::Described(place.into())
    }

    /// The whole macro call.
    pub fn call_site() -> Self {
        let call = proc_macro2::Span::call_site();
        Self::Tokens {
            first: call,
            last: call,
        }
    }

    /// The line on which it starts.
    pub fn line(&self) -> Option<usize> {
        match self {
            Self::Tokens { first, .. } => Some(first.start().line),
            Self::Text { source, range } => {
                Some(crate::text::line_number(&source.bytes, range.start))
            }
            Self::Described(_) => None,
        }
    }

    /// From the start of this span to the end of `end`.
    pub fn to(&self, end: &Self) -> Self {
        match (self, end) {
            (Self::Tokens { first, .. }, Self::Tokens { last, .. }) => Self::Tokens {
                first: *first,
                last: *last,
            },
            (Self::Text { source, range }, Self::Text { range: last, .. }) => {
                source.span(range.start..last.end.max(range.end))
            }
            _ => self.clone(),
        }
    }
}
