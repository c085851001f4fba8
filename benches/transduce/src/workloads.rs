//! The texts and rules of the benchmarks. The build script shares this file.

use std::collections::BTreeSet;

use harness::data::{self, Halves};

/// Each text to find, and what it becomes.
pub type Rules = Vec<(String, String)>;

const RUSSIAN_WORDS: &str = "/usr/share/snowball/data/russian/voc.txt";

/// The capitalised ASCII words of `wamerican-insane`, one a line. They are shuffled, since a
/// processor learns to predict the branches on sorted ones.
pub fn names() -> Halves {
    let is_name = |line: &&str| {
        line.starts_with(char::is_uppercase)
            && line
                .trim_end()
                .bytes()
                .all(|byte| byte.is_ascii_alphabetic())
    };
    let words = data::read(data::INSANE_WORDS);
    let mut names = Vec::from_iter(words.split_inclusive('\n').filter(is_name));
    fastrand::Rng::with_seed(1).shuffle(&mut names);
    Halves::deal(names)
}

/// Snowball's Russian vocabulary, one word a line, in random order.
pub fn russian() -> Halves {
    let words = data::read(RUSSIAN_WORDS);
    let mut lines = Vec::from_iter(words.split_inclusive('\n'));
    fastrand::Rng::with_seed(1).shuffle(&mut lines);
    Halves::deal(lines)
}

/// A letter for each element of the MIME database, in its opening and its closing tag.
pub fn tags() -> Rules {
    let elements = "mime-info mime-type comment acronym expanded-acronym sub-class-of alias \
                    generic-icon glob magic match root-XML treemagic treematch";
    let rules = elements.split(' ').zip('A'..).flat_map(|(long, short)| {
        let opening = (format!("<{long}"), format!("<{short}"));
        [opening, (format!("</{long}>"), format!("</{short}>"))]
    });
    rules.collect()
}

pub fn escapes() -> Rules {
    let rules = [("<", "&lt;"), (">", "&gt;"), ("&", "&amp;")];
    rules.map(|(from, to)| (from.into(), to.into())).into()
}

pub fn cyrillic() -> Rules {
    let latin = "a b v g d e zh z i y k l m n o p r s t u f kh ts ch sh shch \" y ' e yu ya";
    let rules = ('а'..).zip(latin.split(' '));
    rules.map(|(from, to)| (from.into(), to.into())).collect()
}

/// 5,000 longer words of the profiling half of the English text, each put in capitals.
pub fn glossary() -> Rules {
    let text = data::english().profiling;
    let is_long = |word: &&str| word.len() > 5 && word.bytes().all(|it| it.is_ascii_lowercase());
    let words = BTreeSet::from_iter(data::tokens(&text).into_iter().filter(is_long));
    let mut words = Vec::from_iter(words);
    fastrand::Rng::with_seed(1).shuffle(&mut words);
    let rule = |&word: &&str| (word.into(), word.to_uppercase());
    words[..5000].iter().map(rule).collect()
}
