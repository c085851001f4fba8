//! Names the options that a file seems to need: in its error, or else in a warning.
//!
//! The options are tried on the whole file before they are named, so that following the advice does
//! not lead to another error.

use fst_base::diagnostic::{Diagnostic, Lint, Span};
use fst_base::entries::Entries;
use fst_base::options::{Column, Delimiter, Options, TableOptions};
use fst_base::text;

use super::hunspell;
use super::lines::{Line, mistake};
use super::reader::{Reader, Reading};
use super::signs;

pub fn read(reader: &Reader, options: &Options) -> Result<Entries, Diagnostic> {
    let result = reader.read(&options.table);
    let sample = signs::sample(reader.lines(&options.table)?);
    let name = &reader.source.name;
    let finding = match other_format(reader, &sample) {
        Some((format, help)) => {
            let message = format!("`{name}` looks like {format}");
            Some(Diagnostic::new(message).at(&sample[0].span()).help(help))
        }
        None if result.is_err() && has_quoted_breaks(reader, &options.table) => {
            let message = format!("`{name}` looks as if it has tabs or line ends inside quotes");
            Some(Diagnostic::new(message).help("if so, end its name in `.csv`; the tabs can stay"))
        }
        None => Guess::of(reader, &options.table, result.as_ref().ok()).describe(name),
    };
    let reading = match (result, finding) {
        (Ok(reading), None) => reading,
        (Ok(reading), Some(finding)) => {
            options.warn(Lint::FileFormat, finding);
            reading
        }
        (Err(error), None) => return Err(error),
        (Err(mut error), Some(finding)) => {
            error.notes.extend(error.help.take());
            error.help = finding
                .help
                .map(|help| format!("{}: {help}", finding.message));
            return Err(error);
        }
    };
    if let Some(cell) = reading.trimmed.clone() {
        let warning = mistake(&reader.source, cell, "has a cell that loses its spaces");
        let help = "if they are meant, set the option `keep_spaces` or put the cell in quotes";
        options.warn(Lint::TrimmedCell, warning.help(help));
    }
    Ok(reader.entries(reading))
}

/// A format that no option reads, and what to do about it.
fn other_format(reader: &Reader, sample: &[Line]) -> Option<(&'static str, &'static str)> {
    let (first, rest) = sample.split_first()?;
    let has_flags = || rest.iter().any(|line| line.text.contains(&b'/'));
    if signs::is_json(&reader.source.bytes) {
        let help = "save it with an entry a line, or parse it in a build script \
                    and call the builder's `words` or `entries`";
        Some(("JSON", help))
    } else if reader.extension == "aff" {
        let help = "name the `.dic` file beside it instead";
        Some(("the affixes of a Hunspell dictionary", help))
    } else if is_count(first, rest) && (reader.extension == "dic" || has_flags()) {
        let help = "as `x.dic` with `x.aff` beside it, it gives every form of its words; \
                    the options `skip_lines = 1` and `comment = \"/\"` give the stems alone";
        Some(("a Hunspell dictionary without its `.aff` file", help))
    } else {
        None
    }
}

/// Whether a table of tabs, which could not be read, can be if its quotes count as in CSV.
/// Spreadsheets save a cell of several lines like that.
fn has_quoted_breaks(reader: &Reader, given: &TableOptions) -> bool {
    let mut options = given.clone();
    let tab = Delimiter::Byte(b'\t');
    let has_tabs = *options.delimiter.get_or_insert(tab.clone()) == tab;
    let as_csv = Reader {
        source: reader.source.clone(),
        extension: "csv".into(),
        wanted: reader.wanted,
    };
    has_tabs
        && reader.extension != "csv"
        && reader.is_table(given)
        && memchr::memchr(b'"', &reader.source.bytes).is_some()
        && as_csv.read(&options).is_ok()
}

/// Whether a number stands alone above lines that are not numbers.
fn is_count(first: &Line, rest: &[Line]) -> bool {
    let has_letter = |line: &Line| !signs::is_number(line.text);
    hunspell::is_count(first)
        && first.words().len() == 1
        && rest.iter().take(3).all(has_letter)
        && !rest.is_empty()
}

/// The options that the file seems to need.
struct Guess {
    options: TableOptions,
    /// What the file seems to have, and where that shows if it does in one place.
    features: Vec<(&'static str, Option<Span>)>,
    /// The options to add, as the user would write them.
    settings: Vec<String>,
}

impl Guess {
    /// `reading` is what the `given` options gave, unless they gave an error.
    fn of(reader: &Reader, given: &TableOptions, reading: Option<&Reading>) -> Self {
        let mut guess = Self {
            options: given.clone(),
            features: Vec::new(),
            settings: Vec::new(),
        };
        guess.comments(reader, reading.is_some());
        let so_far = guess.options.clone();
        let sample = reader.lines(&so_far).map(signs::sample).unwrap_or_default();
        let must_split = reading.is_none() && reader.read(&so_far).is_err();
        guess.columns(reader, &sample, must_split);
        let retried;
        let reading = match reading {
            Some(reading) if guess.settings.is_empty() => reading,
            _ => match guess.mend_widths(reader, &sample) {
                Some(reading) => {
                    retried = reading;
                    &retried
                }
                None => {
                    // No advice is better than some that fails, but a comment is always worth noting.
                    let kept = usize::from(guess.options.comment != given.comment);
                    guess.features.truncate(kept);
                    guess.settings.truncate(kept);
                    return guess;
                }
            },
        };
        if let Some(first) = reading.starts.first()
            && let Some(first) = sample.iter().find(|line| line.start >= *first)
            && reader.is_table(&guess.options)
            && !reading.has_header
        {
            if signs::is_title(&reading.keys, &reading.values) {
                guess.skip_through(first, "a title");
            } else if signs::is_header(&reading.keys, &reading.values) {
                guess.add("a header", Some(first), "header".into());
            }
        }
        guess
    }

    fn add(&mut self, feature: &'static str, line: Option<&Line>, setting: String) {
        self.features.push((feature, line.map(Line::span)));
        self.settings.push(format!("`{setting}`"));
    }

    fn comments(&mut self, reader: &Reader, was_read: bool) {
        let (mut first, is_table) = (None, was_read && reader.is_table(&self.options));
        while let Ok(lines) = reader.lines(&self.options)
            && let Some((mark, line)) = signs::comment(lines, is_table)
            && self.options.delimiter != Some(Delimiter::Byte(mark.as_bytes()[0]))
        {
            first.get_or_insert(line.span());
            self.options.comment.push(mark.into());
        }
        if first.is_some() {
            self.features.push(("comments", first));
            self.settings.push(match self.options.comment.as_slice() {
                [only] => format!("`comment = {only:?}`"),
                several => format!("`comment = {several:?}`"),
            });
        }
    }

    fn columns(&mut self, reader: &Reader, sample: &[Line], must_split: bool) {
        let is_table = reader.is_table(&self.options);
        if let [first, rest @ ..] = sample
            && is_count(first, rest)
            && is_about(
                first,
                reader.lines(&self.options).map_or(0, Iterator::count),
            )
        {
            self.skip_through(first, "a count");
        }
        let is_csv = reader.extension == "csv";
        if self.options.delimiter.is_none()
            && (!is_table || must_split && !is_csv || reader.has_one_column(&self.options))
            && let Some((delimiter, line)) = signs::delimiter(sample, must_split)
        {
            let name = match delimiter {
                // The reader has tried these already.
                Delimiter::Byte(b'\t') if is_table => return,
                Delimiter::Byte(b',' | b';') if is_csv => return,
                Delimiter::Byte(b'\t') => "tab".into(),
                Delimiter::Byte(byte) => char::from(byte).to_string(),
                Delimiter::Signs(ref signs) => signs.clone(),
                Delimiter::Whitespace => "whitespace".into(),
            };
            self.options.delimiter = Some(delimiter);
            self.add("columns", Some(&line), format!("delimiter = {name:?}"));
        } else if !is_table && let Some(line) = signs::aligned_words(sample) {
            self.options.delimiter = Some(Delimiter::Whitespace);
            self.options.key_column = Some(Column::From(1));
            self.settings.push("`delimiter = \"whitespace\"`".into());
            self.add(
                "several words a line",
                Some(&line),
                "key_column = \"1..\"".into(),
            );
        }
    }

    fn skip_through(&mut self, line: &Line, feature: &'static str) {
        let count = text::line_number(&line.source.bytes, line.start);
        self.options.skip_lines = count;
        self.add(feature, Some(line), format!("skip_lines = {count}"));
    }

    /// Reads the file, if need be without its title or as ragged.
    fn mend_widths(&mut self, reader: &Reader, sample: &[Line]) -> Option<Reading> {
        if let Ok(reading) = reader.read(&self.options) {
            return Some(reading);
        }
        let separators: &[u8] = match self.options.delimiter {
            Some(Delimiter::Byte(ref byte)) => std::slice::from_ref(byte),
            Some(Delimiter::Signs(ref signs)) => signs.as_bytes(),
            Some(Delimiter::Whitespace) => b" \t",
            None if reader.extension == "csv" => b",;\t",
            None => b"\t",
        };
        let has_cells = |line: &Line| {
            let cells = line.text.split(|byte| separators.contains(byte));
            cells.filter(|cell| !cell.is_empty()).count() > 1
        };
        // Where no line has two cells, `ragged` would only hide that the delimiter is wrong.
        let titles = sample.iter().position(has_cells)?;
        let mut trial = self.options.clone();
        if let Some(title) = sample[..titles].last() {
            trial.skip_lines = text::line_number(&title.source.bytes, title.start);
            if let Ok(reading) = reader.read(&trial) {
                self.skip_through(title, "a title");
                return Some(reading);
            }
        }
        self.options.ragged = true;
        let reading = reader.read(&self.options).ok()?;
        self.add("rows of several widths", None, "ragged".into());
        Some(reading)
    }

    fn describe(self, file: &str) -> Option<Diagnostic> {
        let (mut names, mut finding) = (Vec::new(), Diagnostic::new(""));
        for (feature, place) in self.features {
            names.push(feature.to_string());
            if let Some(place) = place {
                finding = finding.label(&place, feature);
            }
        }
        finding.message = format!("`{file}` looks as if it has {}", listed(&names)?);
        let noun = if self.settings.len() == 1 {
            "option"
        } else {
            "options"
        };
        Some(finding.help(format!("if so, set the {noun} {}", listed(&self.settings)?)))
    }
}

/// Whether the number on `line` is near `count`. Such counts are rarely kept exact.
fn is_about(line: &Line, count: usize) -> bool {
    let number = str::from_utf8(line.text).map(str::parse::<usize>);
    matches!(number, Ok(Ok(number)) if number.abs_diff(count) <= 1 + count / 10)
}

fn listed(items: &[String]) -> Option<String> {
    Some(match items.split_last()? {
        (last, []) => last.clone(),
        (last, others) => format!("{} and {last}", others.join(", ")),
    })
}
