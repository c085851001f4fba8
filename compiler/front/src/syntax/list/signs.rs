//! Signs that a file is not what the options take it for. None of them decides how it is read.

use fst_base::collections::Strings;
use fst_base::options::Delimiter;

use super::lines::{Line, Lines};

/// The lines that decide what the columns look like.
const SAMPLE_LINES: usize = 1000;

/// What starts a comment in the lists that people publish. Only the first three are also looked for
/// behind other text, where the rest are ordinary punctuation.
const COMMENT_MARKS: [&str; 7] = ["#", "//", "|", ";", "%", "--", "!"];

const COLUMN_NAMES: &str = "abbreviation code correct correction count description english form \
    freq frequency from id input key label lemma name output pos replacement source stem tag tags \
    target term to token translation type typo value word words wrong";

pub fn is_json(text: &[u8]) -> bool {
    match text.trim_ascii() {
        [b'[', inside @ .., b']'] | [b'{', inside @ .., b'}'] => {
            matches!(inside.trim_ascii(), [b'"' | b'{' | b'[', ..]) && inside.contains(&b'"')
        }
        _ => false,
    }
}

/// A mark that seems to start comments, with the first line that shows it. A comment on a line of
/// its own is the best sign, since it may hold the other marks.
pub fn comment<'a>(lines: Lines<'a>, is_table: bool) -> Option<(&'static str, Line<'a>)> {
    let (mut behind_text, mut hashed) = (None, None);
    let (mut count, mut hashed_count, mut piped_count) = (0, 0, 0);
    for line in lines {
        count += 1;
        let text = line.text;
        // This passes over most lines of a long list at little cost.
        if text.is_empty() || text[0] != b'#' && count > SAMPLE_LINES && text[0] >= b'0' {
            continue;
        }
        let line = line.trimmed(false);
        for (index, mark) in COMMENT_MARKS.into_iter().enumerate() {
            let Ok(text) = str::from_utf8(line.text) else {
                break;
            };
            let Some(at) = text.find(mark) else { continue };
            let rest = text[at..].trim_start_matches(mark);
            let is_prose = rest.starts_with(' ') && rest.contains(char::is_alphabetic);
            if at == 0 && is_prose {
                return Some((mark, line));
            } else if at == 0 && mark == "#" && rest.starts_with(char::is_alphabetic) {
                hashed.get_or_insert((mark, line));
                hashed_count += 1;
            } else if is_prose && index < 3 - is_table as usize && text[..at].ends_with(' ') {
                behind_text.get_or_insert((mark, line));
                piped_count += usize::from(mark == "|");
            }
        }
    }
    // A list of hashtags has `#` on most lines, and a table in bars has `|` on all of them.
    let behind_text = behind_text.filter(|_| piped_count < count.min(SAMPLE_LINES));
    behind_text.or(hashed.filter(|_| 2 * hashed_count < count))
}

/// The first lines that are not blank.
pub fn sample(lines: Lines<'_>) -> Vec<Line<'_>> {
    let mut sample = Vec::new();
    for line in lines {
        let line = line.trimmed(false);
        if sample.len() == SAMPLE_LINES {
            break;
        } else if !line.text.is_empty() {
            sample.push(line);
        }
    }
    sample
}

/// What seems to separate the columns of a file that is not known to have any, with the first line
/// that shows it. If `must_split`, as for a map, any spaces will do.
pub fn delimiter<'a>(sample: &[Line<'a>], must_split: bool) -> Option<(Delimiter, Line<'a>)> {
    let having = |test: &dyn Fn(&Line) -> bool| {
        let first = sample.iter().find(|line| test(line))?;
        Some((sample.iter().filter(|line| test(line)).count(), *first))
    };
    // Four lines in five leave room for a title, and for rows that have only a key.
    let most = |test: &dyn Fn(&Line) -> bool| {
        let (count, first) = having(test)?;
        (5 * count >= 4 * sample.len()).then_some(first)
    };
    if let Some((count, first)) = having(&|line| line.text.contains(&b'\t')) {
        let aligned = having(&|line| has_run(line, b'\t'));
        return Some(match aligned {
            Some((aligned, _)) if 2 * aligned > count => (Delimiter::Whitespace, first),
            _ => (Delimiter::Byte(b'\t'), first),
        });
    }
    for arrow in ["->", "=>"] {
        let has_arrow = |line: &Line| memchr::memmem::find(&line.text[1..], arrow.as_bytes());
        if let Some(first) = most(&|line| has_arrow(line).is_some()) {
            return Some((Delimiter::Signs(arrow.into()), first));
        }
    }
    for byte in [b';', b'|', b','] {
        if let Some(first) = most(&|line| line.text[1..].contains(&byte)) {
            return Some((Delimiter::Byte(byte), first));
        }
    }
    let first = most(&|line| is_row(line) || must_split && line.text.contains(&b' '))?;
    Some((Delimiter::Whitespace, first))
}

/// The first of some lines that set several words out in columns, as for the forms of a pronoun.
pub fn aligned_words<'a>(sample: &[Line<'a>]) -> Option<Line<'a>> {
    let is_aligned = |line: &&Line| has_run(line, b' ');
    // One or two such lines are more likely slips.
    sample.iter().filter(is_aligned).nth(2)?;
    sample.iter().find(is_aligned).copied()
}

fn has_run(line: &Line, blank: u8) -> bool {
    line.text.windows(2).any(|pair| pair == [blank; 2])
}

/// Tells `cat 12`, `cat K AE T` and `cat  chat` from a phrase such as `ice cream`.
fn is_row(line: &Line) -> bool {
    let [first, .., last] = line.words()[..] else {
        return false;
    };
    let rest = &line.text[first.len()..];
    let has_small = |text: &[u8]| text.iter().any(u8::is_ascii_lowercase);
    is_number(first)
        || is_number(last)
        || rest.starts_with(b"  ")
        || has_small(first) && rest.is_ascii() && !has_small(rest)
}

pub fn is_number(text: &[u8]) -> bool {
    let is_part = |byte: &u8| byte.is_ascii_digit() || b"+-.,".contains(byte);
    text.iter().all(is_part) && text.iter().any(u8::is_ascii_digit) || text.starts_with(b"0x")
}

/// Whether the first entry is a title that a spreadsheet padded: words above rows that have values.
pub fn is_title(keys: &Strings, values: &Strings) -> bool {
    let mut below = 1..values.len().min(SAMPLE_LINES);
    values.len() > 2
        && matches!(keys.get(0), [b'A'..=b'Z', b'a'..=b'z', _, _, ..])
        && values.get(0).is_empty()
        && below.all(|index| !values.get(index).is_empty())
}

/// Whether the first entry of a table is more likely the names of its columns.
pub fn is_header(keys: &Strings, values: &Strings) -> bool {
    let is_name = |cell: &[u8]| {
        let first = cell.split(|&byte| byte == b'\t').next().unwrap_or(cell);
        let mut names = COLUMN_NAMES.split(' ');
        names.any(|name| first.eq_ignore_ascii_case(name.as_bytes()))
    };
    // One word above numbers. Two numbers are the fewest that make a pattern.
    let heads_numbers = |cells: &Strings| {
        let mut below = 1..cells.len().min(SAMPLE_LINES);
        cells.len() > 2
            && cells.get(0).first().is_some_and(u8::is_ascii_alphabetic)
            && below.all(|index| is_number(cells.get(index)))
    };
    keys.len() > 1
        && (is_name(keys.get(0)) && (values.is_empty() || is_name(values.get(0)))
            || heads_numbers(keys)
            || heads_numbers(values))
}
