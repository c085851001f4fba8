//! Rule sets that are long but plain.

use std::fmt::Write;

use harness::data;

/// So many rules for two words with any space between them.
pub fn phrases(count: usize) -> String {
    let list = data::read(data::WORDS);
    let words = Vec::from_iter(
        list.lines()
            .filter(|it| it.bytes().all(|byte| byte.is_ascii_lowercase())),
    );
    let word = |number: usize| words[number * 7_919 % words.len()];
    let rule = |at| {
        format!(
            "regex(r\"\\b{}\\s+{}\\b\") => \"{at}\",\n",
            word(2 * at),
            word(2 * at + 1)
        )
    };
    format!(
        "static T: Transducer = replace {{\n{}}};",
        String::from_iter((0..count).map(rule))
    )
}

/// Every so many of Liang's patterns for English. Each digit is a rule for the letter after it, with
/// the rest of the pattern as its contexts. The highest digit wins, and an odd one allows a hyphen.
pub fn hyphenation(every: usize) -> String {
    let (file, mut rules) = (data::read("/usr/share/hyphen/hyph_en_US.dic"), Vec::new());
    let patterns = file
        .lines()
        .filter(|line| !line.starts_with(char::is_uppercase));
    for pattern in patterns.step_by(every) {
        let letters = |text: &str| text.replace(|c: char| c.is_ascii_digit(), "");
        for (at, digit) in pattern
            .char_indices()
            .filter_map(|(at, c)| Some((at, c.to_digit(10)?)))
        {
            let (left, right) = (letters(&pattern[..at]), letters(&pattern[at..]));
            if left == "." || right == "." {
                continue;
            }
            let mut rule = String::from(["", "insert(\"-\") "][digit as usize % 2]);
            let mut right = right.chars();
            rule += &right
                .next()
                .map_or("'a'..='z'".into(), |letter| format!("{letter:?}"));
            let context = |text: &str| {
                format!("{text:?}")
                    .replace("\".", "start \"")
                    .replace(".\"", "\" end")
            };
            for (side, text) in [("after", &*left), ("before", right.as_str())] {
                if !text.is_empty() {
                    write!(rule, " {side} {}", context(text)).unwrap();
                }
            }
            rules.push((9 - digit, rule + ",\n"));
        }
    }
    rules.sort_by_key(|rule| rule.0);
    format!(
        "static T: Transducer = replace {{\n{}}};",
        String::from_iter(rules.into_iter().map(|it| it.1))
    )
}
