//! Rules for thousands of made-up words, and of characters. The build script shares this file.

use std::collections::BTreeMap;

use fastrand::Rng;

pub fn rules() -> BTreeMap<String, String> {
    let mut random = Rng::with_seed(4);
    let mut word = || (0..5).map(|_| random.lowercase()).collect::<String>();
    (0..2000)
        .map(|index| (word(), format!("<{index}>")))
        .collect()
}

/// A name for each of more characters than a table of longer keys may have in one pass.
pub fn characters() -> impl Iterator<Item = (char, String)> {
    let name = |letter| format!("x{}", u32::from(letter) % 997);
    ('一'..).take(12_000).map(move |it| (it, name(it)))
}
