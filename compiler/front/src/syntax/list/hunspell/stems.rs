//! The `.dic` file: a count, and then a word a line with its flags and fields.

use std::rc::Rc;

use fst_base::collections::Interner;
use fst_base::diagnostic::{Diagnostic, Source};

use super::flags::number;
use super::settings::Settings;
use super::source::word;
use crate::syntax::list::lines::{Line, Lines};

pub struct Stem<'a> {
    pub line: Line<'a>,
    pub text: String,
    /// What its field `st:` names as the stem, as `go` for `went`, or nothing.
    named: &'a str,
    /// Its flags, by their number in `runs`.
    pub run: usize,
}

impl Stem<'_> {
    /// What a map gives for its forms.
    pub fn lemma(&self) -> &str {
        if self.named.is_empty() {
            &self.text
        } else {
            self.named
        }
    }
}

pub fn read<'a>(
    source: &'a Rc<Source>,
    settings: &Settings<'a>,
    runs: &mut Interner<u8>,
) -> Result<Vec<Stem<'a>>, Diagnostic> {
    let (mut stems, mut is_first) = (Vec::new(), true);
    for line in Lines::new(source, &[]) {
        // The format has no comments, but these are what published files use for them.
        if let [] | [b'\t', ..] | [b'/', _, ..] | [b'#', b' ' | b'#', ..] = line.text {
            continue;
        }
        let text = line.text.trim_ascii();
        // The count only sizes Hunspell's table, and is often stale.
        if text.is_empty() || (std::mem::take(&mut is_first) && is_count(&line)) {
            continue;
        }
        let (slash, end) = divide(text);
        let flags = text[(slash + 1).min(end)..end].trim_ascii_end();
        let mut spelling = settings.without_ignored(word(&line, text[..slash].trim_ascii_end())?);
        if memchr::memchr(b'\\', text).is_some() {
            spelling = spelling.replace("\\/", "/");
        }
        let fields = Line {
            text: &text[end..],
            ..line
        };
        stems.push(Stem {
            line,
            text: spelling,
            named: word(&line, settings.stem(&fields.words()))?,
            run: runs.intern(settings.flags(&line, flags)?) as usize,
        });
    }
    Ok(stems)
}

/// Whether the line starts with a number that is not part of a word.
pub fn is_count(line: &Line) -> bool {
    let first = line.words().first().copied().unwrap_or_default();
    number(first).is_some() && first.iter().all(u8::is_ascii_digit)
}

/// Where the word ends, and where its flags do. A word may hold spaces, so only a tab or a field
/// such as ` po:noun` ends it.
fn divide(text: &[u8]) -> (usize, usize) {
    let (mut slash, mut at) = (None, 1);
    while at < text.len() {
        match text[at] {
            b'\t' => break,
            b' ' if text.get(at + 3) == Some(&b':') || slash.is_some() => break,
            b'/' if slash.is_none() && text[at - 1] != b'\\' => slash = Some(at),
            _ => {}
        }
        at += 1;
    }
    (slash.unwrap_or(at), at)
}
