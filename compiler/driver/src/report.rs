//! Diagnostics as text: drawn with source excerpts, or handed to rustc.

use std::fmt;

use fst_base::diagnostic::{Diagnostic, Label, Span, Warning};
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

use crate::excerpt::{Excerpt, visible};

/// Why a machine could not be built.
///
/// Both `Display` and `Debug` give the readable report, so `main` in a build script can return it.
///
/// ```
/// let error = fst_build::Transducer::new("T").grammar(r#""a" => "b" | "a" => "c""#).compile().unwrap_err();
/// assert!(error.to_string().contains("`T` is not a function"));
/// ```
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
    draw_as("warning", &with_remedy(warning))
}

fn with_remedy(warning: &Warning) -> Diagnostic {
    let name = warning.lint.name();
    let remedy = format!("if this is meant, set the option `allow` to \"{name}\"");
    warning.diagnostic.clone().note(remedy)
}

fn draw(diagnostic: &Diagnostic) -> String {
    draw_as("error", diagnostic)
}

/// In rustc's manner. Whatever the user wrote is shown as text, and never reaches a terminal raw.
fn draw_as(level: &str, diagnostic: &Diagnostic) -> String {
    let (mut excerpts, mut notes) = (Vec::new(), Vec::new());
    for Label { span, text } in &diagnostic.labels {
        match span {
            Span::Text { source, range } => excerpts.push(Excerpt::new(source, range, text)),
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
    notes.extend_from_slice(&diagnostic.notes);
    let mut footer = Vec::from_iter(notes.iter().map(|note| format!("= note: {note}")));
    footer.extend(diagnostic.help.iter().map(|help| format!("= help: {help}")));

    let last_line = excerpts.iter().map(|excerpt| excerpt.line).max();
    let margin = " ".repeat(last_line.unwrap_or(0).to_string().len());
    let mut text = format!("{level}: {}", visible(&diagnostic.message));
    for (index, excerpt) in excerpts.iter().enumerate() {
        text += &excerpt.draw(&margin, index == 0);
    }
    if !footer.is_empty() {
        text += &format!("\n{margin} |");
    }
    for line in footer {
        text += &format!("\n{margin} {}", visible(&line));
    }
    text
}

/// Whether the message already has the name that `place` quotes.
fn names(message: &str, place: &str) -> bool {
    place
        .find('`')
        .is_some_and(|quote| message.contains(&place[quote..]))
}

#[cfg(test)]
mod tests {
    use fst_base::diagnostic::Source;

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

    #[test]
    fn marks_stand_under_wide_characters_and_long_lines_are_cut() {
        let source = Source::new(
            "f.txt",
            format!("日本\tx\n{}y{}", "a".repeat(500), "b".repeat(500)),
        );
        let error = Diagnostic::new("bad")
            .label(&source.span(7..8), "this")
            .at(&source.span(509..510));
        let (before, after, indent) = ("a".repeat(60), "b".repeat(60), " ".repeat(63));
        assert_eq!(
            draw(&error),
            format!(
                "error: bad\n --> f.txt:1:4\n  |\n1 | 日本    x\n  |         ^ this\n  |\n ::: f.txt:2:501\n  |\n2 | ...{before}y{after}...\n  | {indent}-"
            )
        );
    }

    #[test]
    fn control_characters_are_shown_as_text_in_every_part() {
        let raw = "\x1b]0;x\x07\u{9b}\u{202e}";
        let place = Source::new(raw, raw).span(0..1);
        let error = Diagnostic::new(raw).label(&place, raw).note(raw).help(raw);
        assert_eq!(
            draw(&error)
                .matches(r"\u{1b}]0;x\u{7}\u{9b}\u{202e}")
                .count(),
            6
        );
    }
}
