//! `inr/cases` holds grammars with the answers of INR 2.1.0g, and `inr/invalid` those that its
//! `:sseq` fails on.

use std::{
    fs,
    path::{Path, PathBuf},
};

use crate::machine::{Folder, Machine, all_strings, export};

fn grammars(folder: &str, prefix: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let is_wanted = |path: &PathBuf| {
        let name = path.file_name().unwrap().to_str().unwrap();
        name.starts_with(prefix) && name.ends_with(".inr")
    };
    paths.filter(is_wanted).collect()
}

/// Compares `apply` with the file of answers beside the grammar.
pub fn check_answers(grammar: &Path, apply: impl Fn(&[u8]) -> Option<Vec<u8>>) {
    let answers = fs::read_to_string(grammar.with_extension("tsv")).unwrap();
    assert!(!answers.is_empty());
    for line in answers.lines() {
        let (input, output) = line.split_once('\t').unwrap();
        let expected = (output != r"\N").then(|| unescape(output));
        assert_eq!(apply(&unescape(input)), expected, "{grammar:?}: {line}");
    }
}

fn unescape(mut text: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    while let Some((plain, escape)) = text.split_once('\\') {
        let (byte, length) = match escape.as_bytes()[0] {
            b't' => (b'\t', 1),
            b'n' => (b'\n', 1),
            b'x' => (u8::from_str_radix(&escape[1..3], 16).unwrap(), 3),
            other => (other, 1),
        };
        bytes.extend(plain.bytes().chain([byte]));
        text = &escape[length..];
    }
    [&bytes, text.as_bytes()].concat()
}

#[test]
fn every_case_gives_the_answers_of_inr() {
    let cases = grammars("inr/cases", "");
    assert_eq!(cases.len(), 83);
    for path in cases {
        let machine = Machine::new(&path, &[]);
        assert_eq!(machine.passes().len(), 1, "{path:?}");
        check_answers(&path, |input| machine.apply(input));
    }
}

#[test]
fn every_case_survives_export() {
    let folder = Folder::new();
    for path in grammars("inr/cases", "") {
        let exported = folder.write("case.att", export(&path, &[]).unwrap());
        let machine = Machine::new(&exported, &[]);
        check_answers(&path, |input| machine.apply(input));
    }
}

#[test]
fn what_is_no_function_is_refused_with_a_witness() {
    let cases = grammars("inr/invalid", "notfn_");
    assert_eq!(cases.len(), 5);
    for path in cases {
        // The first line quotes a shortest input and its two outputs.
        let source = fs::read_to_string(&path).unwrap();
        let witness = source.lines().next().unwrap().split('"').skip(1).step_by(2);
        let error = Machine::refusal(&path, &[]);
        for part in witness.map(|text| format!("\"{text}\"")) {
            assert!(error.contains(&part), "no {part} in {error}");
        }
        assert!(
            error.contains("not a function") && error.contains("Main = "),
            "{error}"
        );
    }
}

pub fn thousands(digits: &str) -> Option<String> {
    let groups = digits.as_bytes().rchunks(3).rev();
    let groups: Vec<_> = groups.map(String::from_utf8_lossy).collect();
    (!digits.is_empty()).then(|| groups.join(","))
}

#[test]
fn unbounded_lookahead_runs_as_a_bimachine_but_fails_sseq() {
    fn by_last_letter(input: &str, for_c: &str) -> Option<String> {
        let rest = input.trim_start_matches('a');
        let piece = [("b", "x"), ("c", for_c)]
            .into_iter()
            .find(|it| it.0 == rest)?
            .1;
        Some(piece.repeat(input.len() - 1))
    }
    type Reference = fn(&str) -> Option<String>;
    let cases: [(&str, &[&str], Reference); 6] = [
        ("last_symbol_decides", &["a", "b", "c"], |input| {
            by_last_letter(input, "y")
        }),
        ("unbounded_lag", &["a", "b", "c"], |input| {
            by_last_letter(input, "")
        }),
        ("last_to_front", &["a", "b"], |input| {
            let (rest, last) = input.split_at(input.len().checked_sub(1)?);
            Some(format!("{last}{rest}"))
        }),
        ("parity_decides", &["a"], |input| {
            Some(["x", "y"][input.len() % 2].repeat(input.len()))
        }),
        ("thousands_unbounded", &["0", "1"], thousands),
        ("trim_trailing_blanks", &["a", " "], |input| {
            Some(input.trim_end().into())
        }),
    ];
    assert_eq!(grammars("inr/invalid", "notsseq_").len(), cases.len());
    let folder = Folder::new();
    for (name, letters, reference) in cases {
        let path = PathBuf::from(format!("inr/invalid/notsseq_{name}.inr"));
        let machine = Machine::new(&path, &[]);
        assert_eq!(machine.passes().len(), 2, "{name}");
        for input in all_strings(letters, 7) {
            assert_eq!(
                machine.apply_text(&input),
                reference(&input),
                "{name}: {input:?}"
            );
        }
        let checked = fs::read_to_string(&path).unwrap() + "Main = Main :sseq;";
        let error = Machine::refusal(&folder.write("checked.inr", checked), &[]);
        assert!(
            error.contains("not subsequential") && error.contains("each further \""),
            "{error}"
        );
    }
}
