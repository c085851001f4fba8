//! OpenFst, in each form that `fstprint` writes.

use std::{collections::BTreeSet, fmt::Write};

use super::{Answers, compare, words};
use crate::machine::{Folder, Machine};

/// Copies any character at a cost of 1, and replaces some strings for less. The start is state 9.
fn rules(alphabet: &BTreeSet<char>) -> String {
    let mut text = String::new();
    for &letter in alphabet {
        writeln!(text, "9 9 {0} {0} 1", u32::from(letter)).unwrap();
    }
    let replacements = [
        ("th", 'þ', 0.5),
        ("he", 'H', 0.75),
        ("in", 'N', 0.25),
        ("ng", 'ŋ', 0.125),
    ];
    for (state, (pair, output, weight)) in replacements.into_iter().enumerate() {
        let &[first, second] = pair.as_bytes() else {
            unreachable!()
        };
        writeln!(
            text,
            "9 {state} {first} {} {weight}\n{state} 9 {second} 0",
            u32::from(output)
        )
        .unwrap();
    }
    text + "9\n"
}

/// A path for each word, with numeric labels.
fn word_list(words: &[String]) -> String {
    let (mut text, mut last) = (String::new(), 0);
    for word in words {
        let mut source = 0;
        for letter in word.chars() {
            last += 1;
            writeln!(text, "{source} {last} {}", u32::from(letter)).unwrap();
            source = last;
        }
        writeln!(text, "{source} {}", word.len() % 3).unwrap();
    }
    text
}

/// The paths of an acyclic machine that `fstprint` wrote with numeric labels.
fn paths(printed: &str) -> Answers {
    let lines: Vec<Vec<&str>> = printed
        .lines()
        .map(|line| line.split('\t').collect())
        .collect();
    let mut by_state = std::collections::BTreeMap::<_, Vec<_>>::new();
    for line in &lines {
        by_state.entry(line[0]).or_default().push(line);
    }
    let extended = |text: &str, label: &str| {
        let letter = char::from_u32(label.parse().unwrap()).filter(|&letter| letter != '\0');
        text.chars().chain(letter).collect::<String>()
    };
    let (mut answers, mut pending) = (
        Answers::new(),
        vec![(lines[0][0], String::new(), String::new())],
    );
    while let Some((state, input, output)) = pending.pop() {
        for line in &by_state[state] {
            if let [_, target, read, written, ..] = line[..] {
                pending.push((target, extended(&input, read), extended(&output, written)));
            } else {
                assert_eq!(answers.insert(input.clone(), output.clone()), None);
            }
        }
    }
    answers
}

fn prepare(listed: &[String]) -> Folder {
    let folder = Folder::new();
    let alphabet: BTreeSet<char> = listed.concat().chars().chain("þHNŋ".chars()).collect();
    let entries = alphabet
        .iter()
        .map(|&letter| format!("{letter} {}\n", u32::from(letter)));
    folder.write(
        "letters",
        "<eps> 0\n".to_owned() + &String::from_iter(entries),
    );
    folder.write("rules.txt", rules(&alphabet));
    folder.write("words.txt", word_list(listed));
    folder.run(
        "fstcompile --keep_state_numbering rules.txt | fstarcsort >rules
         fstcompile --acceptor words.txt | fstdeterminize | fstminimize | fstarcsort >words
         fstcompose words rules >both",
    );
    folder
}

#[test]
#[ignore = "needs libfst-tools"]
fn the_cheapest_path_under_every_kind_of_label() {
    let (listed, inputs) = (words(32), words(16));
    let folder = prepare(&listed);
    let answers = paths(&folder.run("fstdeterminize --det_type=disambiguate both | fstprint"));
    assert_eq!(answers.len(), listed.len());
    let letters = folder.path("letters");
    let by_name = "--isymbols=letters --osymbols=letters";
    // Numbering the symbols by line makes the table matter.
    folder.run("awk '{ print $1, NR - 1 }' letters >by-line");
    let renumbered = format!(
        "fstprint {by_name} $0 | fstcompile --isymbols=by-line --osymbols=by-line | fstprint"
    );
    let by_line = folder.path("by-line");
    for (form, print, options) in [
        (
            "code points",
            "fstprint $0".into(),
            vec![("labels", "numbers")],
        ),
        ("names", format!("fstprint {by_name} $0"), vec![]),
        (
            "names and a table",
            format!("fstprint {by_name} $0"),
            vec![("symbols", letters.to_str().unwrap())],
        ),
        (
            "numbers and a table",
            renumbered,
            vec![("symbols", by_line.to_str().unwrap())],
        ),
    ] {
        let load = |name| {
            Machine::new(
                &folder.write("machine.att", folder.run(&print.replace("$0", name))),
                &options,
            )
        };
        compare(
            &load("both"),
            &inputs,
            &answers,
            &format!("OpenFst, acyclic, {form}"),
        );
        compare(
            &load("rules"),
            &listed,
            &answers,
            &format!("OpenFst, cyclic, {form}"),
        );
    }
}

#[test]
#[ignore = "needs libfst-tools"]
fn an_acceptor() {
    let (listed, inputs) = (words(32), words(16));
    let folder = prepare(&listed);
    let printed = folder.run("fstprint --acceptor --isymbols=letters words");
    let machine = Machine::new(&folder.write("machine.att", printed), &[]);
    compare(
        &machine,
        &inputs,
        &paths(&folder.run("fstprint words")),
        "OpenFst, acceptor",
    );
}
