//! A line of a file, with marks under a part of it.

use std::ops::Range;

use fst_base::diagnostic::Source;
use unicode_width::UnicodeWidthStr;

/// How many characters are shown of the marked part, and on either side of it. A data file may be
/// one line of many megabytes.
const REACH: usize = 60;

pub struct Excerpt {
    file: String,
    pub line: usize,
    column: usize,
    /// The text before, of and behind the marked part.
    parts: [String; 3],
    label: String,
}

impl Excerpt {
    /// Of a range that spans lines, the first is shown.
    pub fn new(source: &Source, range: &Range<usize>, label: &str) -> Self {
        let bytes = &source.bytes[..];
        // Nothing can be drawn behind the last line end.
        let bytes = bytes.strip_suffix(b"\n").unwrap_or(bytes);
        let bytes = bytes.strip_suffix(b"\r").unwrap_or(bytes);
        let mut start = range.start.min(bytes.len());
        start -= usize::from(start > 0 && bytes[start - 1..].starts_with(b"\r\n"));
        let line_start = memchr::memrchr2(b'\n', b'\r', &bytes[..start]).map_or(0, |at| at + 1);
        let line_end =
            memchr::memchr2(b'\n', b'\r', &bytes[start..]).map_or(bytes.len(), |at| start + at);
        let mut end = range.end.clamp(start, line_end);
        // A range may end inside a character, whose further bytes are 0b10xxxxxx.
        while start < end && end < line_end && bytes[end] & 0xC0 == 0x80 {
            end += 1;
        }
        let [before, marked, behind] = [line_start..start, start..end, end..line_end]
            .map(|part| String::from_utf8_lossy(&bytes[part]));
        let characters = before.chars().count();
        let before = match before.char_indices().nth(characters.saturating_sub(REACH)) {
            Some((at @ 1.., _)) => format!("...{}", &before[at..]),
            _ => before.into(),
        };
        Self {
            file: visible(&source.name),
            line: fst_base::text::line_number(bytes, start),
            column: characters + 1,
            parts: [before, shortened(&marked), shortened(&behind)].map(|part| visible(&part)),
            label: visible(label),
        }
    }

    /// `margin` is as wide as the largest line number. The first place is that of the mistake.
    pub fn draw(&self, margin: &str, is_first: bool) -> String {
        let Self {
            file,
            line,
            column,
            parts: [before, marked, behind],
            label,
        } = self;
        let (arrow, mark) = if is_first {
            (format!("\n{margin}-->"), "^")
        } else {
            (format!("\n{margin} |\n{margin}:::"), "-")
        };
        let (indent, marks) = (
            " ".repeat(before.width()),
            mark.repeat(marked.width().max(1)),
        );
        let width = margin.len();
        let drawn = format!(
            "{arrow} {file}:{line}:{column}\n{margin} |\n{line:>width$} | {before}{marked}{behind}\n{margin} | {indent}{marks} {label}"
        );
        drawn.trim_end().into()
    }
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(REACH) {
        Some((at, _)) => format!("{}...", &text[..at]),
        None => text.into(),
    }
}

/// Escapes the characters that a terminal would obey: controls, and changes of direction.
pub fn visible(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        match character {
            '\t' => shown += "    ",
            '\0'..='\x1f'
            | '\x7f'..='\u{9f}'
            | '\u{202a}'..='\u{202e}'
            | '\u{2066}'..='\u{2069}' => {
                shown += &character.escape_default().to_string();
            }
            _ => shown.push(character),
        }
    }
    shown
}
