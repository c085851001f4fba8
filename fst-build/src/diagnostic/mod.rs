//! Mistakes as data: what is wrong, and where.

mod span;

pub use span::{Source, Span};

/// One mistake in the user's input.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// Lower case, with no full stop, as rustc writes them.
    pub message: String,
    /// The first label is the place of the mistake; the others are related places.
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    pub help: Option<String>,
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
        }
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

    /// Suggests the candidate that `name` is most likely a misspelling of, if one is close.
    pub fn suggest<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        let folded = name.to_lowercase();
        let tolerance = (name.chars().count() / 3).max(1);
        let nearest = candidates
            .into_iter()
            .map(|known| (strsim::osa_distance(&folded, &known.to_lowercase()), known))
            .min();
        match nearest {
            Some((distance, known)) if distance <= tolerance => {
                self.help(format!("did you mean `{known}`?"))
            }
            _ => self,
        }
    }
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
