//! Debian's dictionaries, on real words and near misses.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{BufRead, BufReader};
use std::{fs::File, path::PathBuf};

use crate::peer::{Ours, compare, hunspell};

fn dictionary(name: &str) -> PathBuf {
    format!("/usr/share/hunspell/{name}.dic").into()
}

/// Hunspell tries capitals in lower case too, and takes a word apart at any sign but an apostrophe.
fn is_plain(word: &str) -> bool {
    let is_part = |part: &str| !part.is_empty() && part.chars().all(char::is_lowercase);
    word.split('\'').all(is_part)
}

/// Every `step`th word of one of Debian's lists, which do not come from these dictionaries' files.
fn real_words(list: &str, step: usize) -> Vec<String> {
    let file = File::open(format!("/usr/share/dict/{list}")).unwrap();
    let words = BufReader::new(file)
        .lines()
        .step_by(step)
        .map(Result::unwrap);
    words.filter(|word| is_plain(word)).collect()
}

/// Each word with one slip, and with the start or the end of another, as a wrong affix would give.
fn near_misses(words: &[String]) -> Vec<String> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut misses = Vec::new();
    for word in words {
        let word = Vec::from_iter(word.chars());
        let other = Vec::from_iter(words[random.usize(..words.len())].chars());
        let (mut slip, at) = (word.clone(), random.usize(..word.len()));
        match random.u8(..3) {
            0 => drop(slip.remove(at)),
            1 => slip.swap(at, at.saturating_sub(1)),
            _ => slip[at] = other[0],
        }
        let mut few = |word: &[char]| random.usize(..=3).min(word.len());
        let ending = &other[other.len() - few(&other)..];
        let suffixed = [&word[..word.len() - few(&word)], ending].concat();
        let prefixed = [&other[..few(&other)], &word].concat();
        misses.extend([slip, suffixed, prefixed].map(String::from_iter));
    }
    misses
}

fn agrees(name: &str, list: &str, step: usize) {
    let file = dictionary(name);
    let ours = Ours::set(&file);
    let mut words = [real_words(list, step), ours.sample(8000)].concat();
    words.extend(near_misses(&words));
    words.retain(|word| is_plain(word));
    let (accepted, differences) = compare(&file, &ours, &words);
    println!(
        "{name}: {} words, of which both accept {accepted}",
        words.len()
    );
    assert_eq!(
        differences[..differences.len().min(20)],
        [],
        "{} differ",
        differences.len()
    );
    assert!(accepted > 20_000 && words.len() - accepted > 20_000);
}

#[test]
#[ignore = "needs hunspell, hunspell-en-us and wamerican"]
fn english() {
    agrees("en_US", "american-english", 3);
}

#[test]
#[ignore = "needs hunspell, hunspell-fr-classical and wfrench"]
fn french() {
    agrees("fr", "french", 24);
}

#[test]
#[ignore = "needs hunspell, hunspell-pl and wpolish"]
fn polish() {
    agrees("pl_PL", "polish", 300);
}

#[test]
#[ignore = "needs hunspell, hunspell-en-us and wamerican"]
fn english_stems() {
    let file = dictionary("en_US");
    let (ours, words) = (Ours::map(&file), real_words("american-english", 3));
    let output = hunspell(&file, "-s", &words);
    let mut expected = BTreeMap::<_, BTreeSet<_>>::new();
    for (word, stem) in output.lines().filter_map(|line| line.split_once(' ')) {
        expected.entry(word).or_default().insert(stem);
    }
    assert!(expected.len() > 20_000);
    for word in &words {
        assert_eq!(
            ours.look_up(word).as_ref(),
            expected.get(word.as_str()),
            "{word}"
        );
    }
}
