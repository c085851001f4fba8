//! Large tables: of words, with rows beyond what 16 bits can address, and of characters.

use std::fs;

use fastrand::Rng;
use fst_runtime::__private::transducer::{Automaton, Machine, Node, machine_of};

use crate::glossary;

fst_runtime::include_fst!("GLOSSARY");
fst_runtime::include_fst!("CHARACTERS");

#[test]
fn a_large_table_of_characters_is_a_bulk_loop() {
    let only = machine_of(&CHARACTERS).root().one_pass();
    assert!(only.is_some_and(|it| it.pass().bulk.is_some()));
    let (mut text, mut expected) = (String::new(), String::new());
    for (index, (letter, name)) in glossary::characters().enumerate() {
        let kept = ["", "", " ", "é", "龍"][index % 5];
        text.extend([&letter.to_string(), kept]);
        expected.extend([&name, kept]);
    }
    assert!(CHARACTERS.apply(&text).unwrap() == expected);
}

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
