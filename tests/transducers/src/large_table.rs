//! A table whose rows lie beyond what 16 bits can address.

use std::fs;

use fastrand::Rng;

use crate::glossary;

fst_runtime::include_fst!("GLOSSARY");

#[test]
fn every_row_of_a_large_table_is_reached() {
    let files = fs::read_dir(env!("OUT_DIR")).unwrap().map(Result::unwrap);
    let ours = files.filter(|file| file.file_name().to_string_lossy().starts_with("GLOSSARY"));
    let largest = ours.map(|file| file.metadata().unwrap().len()).max();
    assert!(largest > Some(1 << 20), "{largest:?}");

    let (rules, mut random) = (glossary::rules(), Rng::with_seed(5));
    let mut text = String::new();
    for word in rules.keys() {
        text.extend([
            &word[..random.usize(..5)],
            word,
            [" ", ""][random.usize(..2)],
        ]);
    }
    let (mut expected, mut rest) = (String::new(), text.as_str());
    while !rest.is_empty() {
        let (output, read) = match rest.get(..5).and_then(|word| rules.get(word)) {
            Some(output) => (output.as_str(), 5),
            None => (&rest[..1], 1),
        };
        expected += output;
        rest = &rest[read..];
    }
    assert!(GLOSSARY.apply(&text).unwrap() == expected);
}
