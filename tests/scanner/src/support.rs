//! Grammars that are compiled in this process, and run as tables.

use std::{fs, path::Path};

use fastrand::Rng;
use fst_build::__private::{Plan, Planned, Setting, load};
use fst_runtime::__private::transducer::Loaded;
use fst_runtime::Transducer;

pub fn compile_file(path: &Path, settings: &[(&str, &str)]) -> Result<Planned, String> {
    let settings = [("strategy", "table")].iter().chain(settings);
    let settings = Vec::from_iter(settings.map(|&(name, value)| Setting::new(name, [value])));
    let built = load(path, None, &settings).map_err(|error| error.to_string())?;
    Ok(built.into_iter().next().unwrap().plan().unwrap())
}

/// The first static of `grammar`, which may read `files`, or the error.
pub fn compile(grammar: &str, files: &[(&str, &str)]) -> Result<Planned, String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("g.fst", grammar)].iter().chain(files) {
        fs::write(folder.path().join(name), text).unwrap();
    }
    compile_file(&folder.path().join("g.fst"), &[])
}

/// `rules` as a `replace` in the form that `passes` names.
pub fn rules(rules: &str, passes: &str, files: &[(&str, &str)]) -> Result<Planned, String> {
    let grammar =
        format!("#[fst(__passes = {passes:?})] static T: Transducer = replace {{ {rules} }};");
    compile(&grammar, files)
}

pub fn transducer(planned: &Planned) -> Transducer<Loaded<'_, ()>> {
    let Plan::Transducer(plan) = &planned.plan else {
        panic!("no transducer")
    };
    plan.load(&[(); 256]).unwrap()
}

pub fn scanners(planned: &Planned) -> usize {
    match &planned.plan {
        Plan::Transducer(plan) => plan.scanners().count(),
        _ => panic!("no transducer"),
    }
}

/// The output for `input`, which must be the same from a stream.
pub fn apply(planned: &Planned, input: &str) -> String {
    let transducer = transducer(planned);
    let whole = transducer.apply(input).unwrap();
    for size in [1, 7] {
        let (mut stream, mut output) = (transducer.stream(), Vec::new());
        for chunk in input.as_bytes().chunks(size) {
            stream.feed(chunk, &mut output).unwrap();
        }
        stream.finish(&mut output).unwrap();
        assert!(
            output == whole.as_bytes(),
            "in chunks of {size}, on {input:?}"
        );
    }
    whole
}

/// The bytes of all the tables in the generated Rust.
pub fn table_bytes(planned: &Planned) -> usize {
    let code = planned.rust(Some("tables".into())).0.to_string();
    let sizes = code
        .split("[u8 ; ")
        .skip(1)
        .map(|rest| rest.split(']').next().unwrap());
    let bytes = sizes
        .map(|size| size.replace('_', "").parse::<usize>().unwrap())
        .sum();
    assert!(bytes > 0, "no tables were found");
    bytes
}

/// Up to `most` of `pieces`, one after another.
pub fn random_text(random: &mut Rng, pieces: &[&str], most: usize) -> String {
    let count = random.usize(..=most);
    (0..count)
        .map(|_| pieces[random.usize(..pieces.len())])
        .collect()
}

/// Whether a character of `\w` stands just before `start` or at `end`.
pub fn touches_word(text: &str, start: usize, end: usize) -> bool {
    let neighbours = text[..start]
        .chars()
        .next_back()
        .into_iter()
        .chain(text[end..].chars().next());
    neighbours
        .into_iter()
        .any(|c| c.is_alphanumeric() || c == '_')
}

/// The leftmost longest matches, as the range and the number of each key. Keys are small letters
/// if `ignore_case` is set.
pub fn find_keys(
    keys: &[String],
    text: &str,
    ignore_case: bool,
    whole_words: bool,
) -> Vec<(usize, usize, usize)> {
    let fold = |c: char| match c {
        _ if !ignore_case => c,
        'ſ' => 's',
        _ => c.to_lowercase().next().unwrap(),
    };
    let numbers: std::collections::HashMap<_, _> =
        keys.iter().map(String::as_str).zip(0..).collect();
    let longest = keys
        .iter()
        .map(|key| key.chars().count())
        .max()
        .unwrap_or(0);
    let (mut found, mut next) = (Vec::new(), 0);
    for (start, _) in text.char_indices() {
        let (mut key, mut end, mut best) = (String::new(), start, None);
        for c in text[start..]
            .chars()
            .take(if start < next { 0 } else { longest })
        {
            key.push(fold(c));
            end += c.len_utf8();
            if let Some(&number) = numbers.get(key.as_str())
                && !(whole_words && touches_word(text, start, end))
            {
                (best, next) = (Some((start, end, number)), end);
            }
        }
        found.extend(best);
    }
    found
}
