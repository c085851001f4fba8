//! Lists the unknown words of the files named, or of standard input, with suggestions.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::process::ExitCode;

fst_runtime::include_fst!("ENGLISH");

const MOST_EDITS: usize = 2;
const MOST_SUGGESTIONS: usize = 10;

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c: char| !c.is_alphanumeric() && c != '\'')
        .map(|word| word.trim_matches('\''))
        .filter(|word| !word.is_empty() && !word.contains(char::is_numeric))
}

/// Any word may start a sentence or be in capitals, but a name may not lose its capital.
fn is_correct(word: &str) -> bool {
    if ENGLISH.contains(word) {
        return true;
    }
    let (first, rest) = word.split_at(word.chars().next().map_or(0, char::len_utf8));
    let is_capitals = !word.contains(char::is_lowercase);
    ENGLISH.contains(first.to_lowercase() + rest)
        || is_capitals
            && (ENGLISH.contains(word.to_lowercase())
                || ENGLISH.contains(first.to_owned() + &rest.to_lowercase()))
}

/// The words that the fewest edits lead to. If only its case is wrong, that is the word itself.
fn suggestions(word: &str) -> Vec<String> {
    let mut nearest = ENGLISH.nearest(word.to_lowercase(), MOST_EDITS).peekable();
    let fewest = nearest.peek().map(|&(_, edits)| edits);
    let equally_near = nearest.take_while(|&(_, edits)| Some(edits) == fewest);
    let mut found: Vec<_> = equally_near.map(|(other, _)| other).collect();
    if let Some(name) = found.iter().find(|other| other.eq_ignore_ascii_case(word)) {
        return vec![name.clone()];
    }
    found.truncate(MOST_SUGGESTIONS);
    found
}

/// Reports each unknown word after `label` and its line's number, and returns how many there are.
fn check(label: &str, text: impl BufRead, report: &mut impl Write) -> io::Result<usize> {
    let mut unknown = 0;
    for (line, number) in text.lines().zip(1..) {
        for word in words(&line?.replace('’', "'")).filter(|word| !is_correct(word)) {
            match suggestions(word).join(", ").as_str() {
                "" => writeln!(report, "{label}{number}: {word}")?,
                list => writeln!(report, "{label}{number}: {word} -> {list}")?,
            }
            unknown += 1;
        }
    }
    Ok(unknown)
}

fn check_all(paths: &[String]) -> io::Result<usize> {
    let report = &mut io::stdout().lock();
    if paths.is_empty() {
        return check("", io::stdin().lock(), report);
    }
    let check_file = |path: &String| {
        File::open(path)
            .and_then(|file| check(&format!("{path}:"), BufReader::new(file), report))
            .map_err(|error| io::Error::new(error.kind(), format!("{path}: {error}")))
    };
    paths.iter().map(check_file).sum()
}

fn main() -> ExitCode {
    match check_all(&std::env::args().skip(1).collect::<Vec<_>>()) {
        Ok(0) => ExitCode::SUCCESS,
        Ok(_) => ExitCode::FAILURE,
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("spell-checker: {error}");
            ExitCode::from(2)
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn the_set_has_the_listed_words_and_no_others() {
        let listed: HashSet<_> = english_words::WORDS.into_iter().collect();
        assert_eq!((ENGLISH.len(), listed.len()), (104_334, 104_334));
        for word in &listed {
            let shorter = word.strip_suffix(|_| true).unwrap();
            assert!(ENGLISH.contains(word), "{word}");
            assert_eq!(
                ENGLISH.contains(shorter),
                listed.contains(shorter),
                "{shorter}"
            );
        }
    }

    #[test]
    fn only_mistakes_are_reported() {
        let text = "The café in PARIS isn’t open on the 4th.\nWe recieve mail from london, qqqqqq.";
        let mut report = Vec::new();
        assert_eq!(check("", text.as_bytes(), &mut report).unwrap(), 3);
        assert_eq!(
            String::from_utf8(report).unwrap(),
            "2: recieve -> receive, relieve\n2: london -> London\n2: qqqqqq\n"
        );
    }
}
