//! The texts of the jobs, from Debian's packages.

use std::fs;

use harness::data;

/// About a megabyte of the quotations of `fortunes-ru` or `fortunes-de`.
pub fn fortunes(language: &str) -> String {
    let folder = fs::read_dir(format!("/usr/share/games/fortunes/{language}"));
    let folder = folder.expect("`benches/run` installs the data");
    let mut paths = Vec::from_iter(folder.map(|entry| entry.unwrap().path()));
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "u8"));
    paths.sort();
    let mut text = String::new();
    for path in paths {
        if text.len() < 1_000_000 {
            text += &data::read(&path.to_string_lossy()).replace("%\n", "");
        }
    }
    text
}

/// The lines of the English text that are all ASCII.
pub fn ascii() -> String {
    let text = data::english().measuring;
    String::from_iter(text.split_inclusive('\n').filter(|line| line.is_ascii()))
}

pub fn lines(text: &str) -> Vec<&str> {
    Vec::from_iter(text.lines())
}

/// What stands between spaces, with its punctuation.
pub fn words(text: &str) -> Vec<&str> {
    Vec::from_iter(text.split_whitespace())
}
