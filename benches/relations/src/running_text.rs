//! `match_capitals` and `longest_word` beside `lt-proc`.

use std::collections::BTreeSet;

use harness::{Goal, Table, data::tokens, figure};

use crate::programs::{output, read, record, relation, seconds, seconds_in_process};

const LT_PROC: &str = "lt-proc /usr/share/apertium/apertium-eng-spa/spa-eng.automorf.bin";
const OURS: &str = "ours, `longest_word`";

pub fn race(table: &mut Table) {
    let text = read("spanish.txt");
    let words = &tokens(&text)[..30_000];
    // The commas keep both sides from joining words into phrases, so each answer can be compared.
    let text = words.join(" ,\n") + " ,\n";
    let (analyser, _) = relation("spanish.att", &["match_capitals"]);
    let (exact, _) = relation("spanish.att", &[]);
    let (mut known, mut same, mut lost) = (0.0, 0.0, 0.0);
    for (word, line) in words.iter().zip(output(LT_PROC, &text).lines()) {
        let unit = line
            .strip_prefix(&format!("^{word}/"))
            .and_then(|rest| rest.split_once('$'));
        let Some((analyses, _)) = unit.filter(|(analyses, _)| !analyses.starts_with('*')) else {
            continue;
        };
        let ours = BTreeSet::from_iter(analyser.outputs(word).map(String::from));
        known += 1.0;
        same += f64::from(ours == BTreeSet::from_iter(analyses.split('/').map(String::from)));
        lost += f64::from(exact.best(word).is_none());
    }
    table.note(format!(
        "Apertium's Spanish with `match_capitals`, on {} words of `fortunes-es` with commas between them. \
         Without the option, {}% of those that `lt-proc` knows have no analysis.",
        figure(words.len() as f64),
        figure(100.0 * lost / known),
    ));
    let ours = seconds_in_process(|| {
        let (mut rest, mut analysed) = (text.as_str(), 0.0);
        while let Some(first) = rest.chars().next() {
            let length = match analyser.longest_word(rest) {
                Some((word, mut outputs)) => {
                    while outputs.next_ref().is_some() {}
                    analysed += 1.0;
                    word.len()
                }
                None => rest
                    .find(|c: char| !c.is_alphanumeric())
                    .unwrap()
                    .max(first.len_utf8()),
            };
            rest = rest[length..].trim_start();
        }
        assert!(analysed >= known + words.len() as f64);
    });
    record(table, OURS, "words", words.len(), ours);
    record(
        table,
        "`lt-proc`",
        "words",
        words.len(),
        seconds([LT_PROC], &text)[0],
    );
    let what = "percent of the words that `lt-proc` knows which get its analyses";
    table.target(what, 100.0 * same / known, Goal::AtLeast(100.0));
}
