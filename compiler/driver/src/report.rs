//! Diagnostics as text: drawn with source excerpts, or handed to rustc.

use std::{fmt, ops::Range};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use fst_base::diagnostic::{Diagnostic, Label, Source, Span, Warning};
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

/// Why a machine could not be built.
///
/// Both `Display` and `Debug` give the readable report, so `main` in a build script can return it.
#[derive(Clone)]
pub struct Error {
    report: String,
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self {
            report: draw(&diagnostic),
        }
    }
}

impl From<Vec<Diagnostic>> for Error {
    fn from(diagnostics: Vec<Diagnostic>) -> Self {
        Self {
            report: diagnostics
                .iter()
                .map(draw)
                .collect::<Vec<_>>()
                .join("\n\n"),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A failing `main` writes "Error: " first.
        write!(f, "\n{}", self.report)
    }
}

impl std::error::Error for Error {}

/// A `compile_error!` at the diagnostic's first place among the macro's tokens, or at `fallback`.
pub fn for_rustc(diagnostic: &Diagnostic, fallback: &Span) -> TokenStream {
    let (message, first, last) = message_and_place(diagnostic, fallback);
    // rustc underlines from the macro's name to its arguments.
    let arguments = quote_spanned!(last=> { #message });
    quote_spanned!(first=> ::core::compile_error! #arguments)
}

/// A macro has no stable way to warn, so this uses a deprecated constant at the warning's place.
/// It stays a warning under `deny(warnings)`: a new one must not break a build that worked.
pub fn warning_for_rustc(warning: &Warning, fallback: &Span) -> TokenStream {
    let (message, place, _) = message_and_place(&with_remedy(warning), fallback);
    let name = Ident::new(&warning.lint.name().to_uppercase(), place);
    quote! {
        #[warn(warnings, deprecated)]
        const _: () = {
            #[deprecated = #message]
            const #name: () = ();
            #name
        };
    }
}

/// rustc draws one place for each message, so the others are quoted in it.
fn message_and_place(
    diagnostic: &Diagnostic,
    fallback: &Span,
) -> (String, proc_macro2::Span, proc_macro2::Span) {
    let mut rest = diagnostic.clone();
    let place = match rest
        .labels
        .iter()
        .position(|label| matches!(label.span, Span::Tokens { .. }))
    {
        Some(index) if rest.labels[index].text.is_empty() => rest.labels.remove(index).span,
        Some(index) => rest.labels[index].span.clone(),
        None => fallback.clone(),
    };
    let (first, last) = match place {
        Span::Tokens { first, last } => (first, last),
        _ => (
            proc_macro2::Span::call_site(),
            proc_macro2::Span::call_site(),
        ),
    };
    let drawn = draw(&rest);
    let lines = drawn
        .trim_start_matches("error: ")
        .lines()
        .filter(|line| line.trim() != "|" || drawn.contains("-->"));
    let message = lines
        .map(|line| line.strip_prefix("  = ").unwrap_or(line))
        .collect::<Vec<_>>()
        .join("\n");
    (message, first, last)
}

/// A warning as text, with the way to silence it.
pub fn draw_warning(warning: &Warning) -> String {
    draw_as(Level::WARNING, &with_remedy(warning))
}

fn with_remedy(warning: &Warning) -> Diagnostic {
    let name = warning.lint.name();
    let remedy = format!("if this is meant, set the option `allow` to \"{name}\"");
    warning.diagnostic.clone().note(remedy)
}

fn draw(diagnostic: &Diagnostic) -> String {
    draw_as(Level::ERROR, diagnostic)
}

fn draw_as(level: Level, diagnostic: &Diagnostic) -> String {
    let mut group = Group::with_title(level.primary_title(&diagnostic.message));
    let mut notes = Vec::new();
    for (index, Label { span, text }) in diagnostic.labels.iter().enumerate() {
        match span {
            Span::Text { source, range } => {
                let kind = if index == 0 {
                    AnnotationKind::Primary
                } else {
                    AnnotationKind::Context
                };
                let excerpt = Excerpt::new(source, range);
                let annotation = kind
                    .span(excerpt.range)
                    .label(Some(text).filter(|text| !text.is_empty()));
                let snippet = Snippet::source(excerpt.text)
                    .path(&source.name)
                    .line_start(excerpt.line);
                group = group.element(snippet.annotation(annotation));
            }
            Span::Tokens { first, .. } if !text.is_empty() => {
                let at = first.start();
                notes.push(format!(
                    "line {}, column {}: {text}",
                    at.line,
                    at.column + 1
                ));
            }
            Span::Tokens { .. } => {}
            Span::Described(place) if text.is_empty() && names(&diagnostic.message, place) => {}
            Span::Described(place) if text.is_empty() => notes.push(format!("at {place}")),
            Span::Described(place) => notes.push(format!("{place}: {text}")),
        }
    }
    let notes = notes
        .into_iter()
        .chain(diagnostic.notes.iter().cloned())
        .map(|note| Level::NOTE.message(note));
    let help = diagnostic.help.iter().map(|help| Level::HELP.message(help));
    Renderer::plain().render(&[group.elements(notes).elements(help)])
}

/// Whether the message already has the name that `place` quotes.
fn names(message: &str, place: &str) -> bool {
    place
        .find('`')
        .is_some_and(|quote| message.contains(&place[quote..]))
}

/// The lines around a range of a file, as UTF-8.
struct Excerpt {
    text: String,
    line: usize,
    range: Range<usize>,
}

impl Excerpt {
    /// How far an excerpt runs past the start of its range.
    const REACH: usize = 1000;

    fn new(source: &Source, range: &Range<usize>) -> Self {
        let bytes = &source.bytes;
        // Nothing can be drawn behind the last line end.
        let last = bytes.len()
            - bytes
                .iter()
                .rev()
                .take(2)
                .take_while(|byte| b"\r\n".contains(byte))
                .count();
        let start = range.start.min(last);
        let mut end = range.end.clamp(start, last).min(start + Self::REACH);
        while end < last && bytes[end] & 0xC0 == 0x80 && end < range.end.saturating_add(3) {
            end += 1;
        }
        let line_start = memchr::memrchr(b'\n', &bytes[..start]).map_or(0, |at| at + 1);
        let tail = &bytes[end..last.min(end + Self::REACH)];
        let tail = &tail[..memchr::memchr2(b'\n', b'\r', tail).unwrap_or(tail.len())];
        let [before, inside, after] =
            [&bytes[line_start..start], &bytes[start..end], tail].map(String::from_utf8_lossy);
        Self {
            line: memchr::memchr_iter(b'\n', &bytes[..line_start]).count() + 1,
            range: before.len()..before.len() + inside.len(),
            text: [before, inside, after].concat(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_range_of_any_bytes_is_drawn_on_its_line() {
        let source = Source::new("f.txt", &b"one\r\n\xff\xe6\x97\xa5\tx\n\nlast\x80\n"[..]);
        for start in 0..source.bytes.len() + 2 {
            for end in start..source.bytes.len() + 2 {
                let report = draw(&Diagnostic::new("bad").at(&source.span(start..end)));
                let lines_before = source
                    .bytes
                    .iter()
                    .take(start)
                    .filter(|&&byte| byte == b'\n')
                    .count();
                assert!(
                    report.contains(&format!("f.txt:{}:", lines_before.min(3) + 1)),
                    "{start}..{end}\n{report}"
                );
            }
        }
    }
}
