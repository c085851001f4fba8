//! Mistakes as data: what is wrong, and where.

mod span;
mod warning;

pub use span::{Source, Span};
pub use warning::{Lint, Warning, Warnings};

/// One mistake in the user's input.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// Lower case, with no full stop, as rustc writes them.
    pub message: String,
    /// The first label is the place of the mistake; the others are related places.
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    pub help: Option<String>,
    pub is_past_limit: bool,
    /// A limit was passed, and the message does not yet say in which definition.
    seeks_definition: bool,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub span: Span,
    pub text: String,
}

impl Diagnostic {
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            help: None,
            is_past_limit: false,
            seeks_definition: false,
        }
    }

    /// A limit was passed. The innermost definition around it will add its name.
    pub fn past_limit(message: impl Into<String>) -> Self {
        Self {
            is_past_limit: true,
            seeks_definition: true,
            ..Self::new(message)
        }
    }

    pub fn blame_definition(mut self, name: &str) -> Self {
        if std::mem::take(&mut self.seeks_definition) {
            self.message = format!("`{name}` is too large: {}", self.message);
        }
        self
    }

    /// Points at a place.
    pub fn at(self, span: &Span) -> Self {
        self.label(span, "")
    }

    /// Points at a place and says what is there.
    pub fn label(mut self, span: &Span, text: impl Into<String>) -> Self {
        self.labels.push(Label {
            span: span.clone(),
            text: text.into(),
        });
        self
    }

    /// Points at `span` unless the diagnostic has a place already.
    pub fn or_at(self, span: &Span) -> Self {
        if self.labels.is_empty() {
            self.at(span)
        } else {
            self
        }
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn is_same_mistake(&self, other: &Self) -> bool {
        // Spans of tokens can be compared only through their `Debug` form.
        let place = |diagnostic: &Self| {
            diagnostic
                .labels
                .first()
                .map(|label| format!("{:?}", label.span))
        };
        self.message == other.message && place(self) == place(other)
    }

    /// Suggests the candidate that `name` is most likely a misspelling of, if one is close.
    pub fn suggest<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        match nearest(name, candidates) {
            Some(known) => self.help(format!("did you mean `{known}`?")),
            None => self,
        }
    }
}

/// The candidate that `name` is most likely a misspelling of, if one is close.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let folded = name.to_lowercase();
    let tolerance = (name.chars().count() / 3).max(1);
    let (distance, known) = candidates
        .into_iter()
        .filter(|known| known.len().abs_diff(name.len()) <= 4 * tolerance)
        .map(|known| (strsim::osa_distance(&folded, &known.to_lowercase()), known))
        .min()?;
    (distance <= tolerance).then_some(known)
}

/// Shows bytes as a quoted string, with `\xHH` for those that are not UTF-8.
pub fn quoted(bytes: &[u8]) -> String {
    let mut text = String::from('"');
    for chunk in bytes.utf8_chunks() {
        let valid = format!("{:?}", chunk.valid());
        text.push_str(&valid[1..valid.len() - 1]);
        text.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    text.push('"');
    text
}
