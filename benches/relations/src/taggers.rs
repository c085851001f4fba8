//! The cheapest path through Pynini's taggers, beside OpenFst.

use harness::{Goal, Table};

use crate::programs::{output, read, relation, seconds, seconds_in_process};

const LINES: usize = 100;

/// Writes the weight of the shortest path for each line, or an empty line.
const OPENFST: &str = r#"
while IFS= read -r line; do
  printf %s "$line" | od -An -v -tu1 -w1 | awk '{ print NR - 1, NR, $1 } END { print NR }' |
    fstcompile --acceptor | fstcompose - MACHINE | fstshortestpath | fstprint |
    awk 'NF == 5 || NF == 2 { sum += $NF } END { if (NR) printf "%.6f", sum; print "" }'
done"#;

/// OpenFst's composition and shortest path in one process, as `wetext` itself runs them.
const KALDIFST: &str = r#"PYTHONPATH=python python3 -c '
import sys, kaldifst
tag = kaldifst.TextNormalizer("MACHINE")
for line in sys.stdin: print(tag(line[:-1]))'"#;

pub fn race(table: &mut Table, language: &str, text: &str) {
    let text = read(&format!("{text}.txt"));
    let is_wanted = |line: &&str| {
        let is_in_language = line.is_ascii() == (language == "en");
        is_in_language
            && line.len() > 30
            && line.contains(|c: char| c.is_ascii_digit())
            && !line.contains(['\t', '|', '\u{A0}'])
    };
    let lines = Vec::from_iter(text.lines().map(str::trim).filter(is_wanted).take(LINES));
    assert_eq!(lines.len(), LINES);
    let input = lines.join("\n") + "\n";
    let (tagger, bytes) = relation(&format!("tagger-{language}.att"), &[]);
    let script = |script: &str| script.replace("MACHINE", &format!("tagger-{language}.fst"));
    let weights = output(&script(OPENFST), &input);
    assert_eq!(weights.lines().count(), LINES);
    let agrees = |(line, weight): &(&&str, &str)| match (tagger.best(line), weight.parse::<f64>()) {
        // OpenFst adds and prints in single precision.
        (Some(best), Ok(weight)) => {
            (best.weight() - weight).abs() <= 1e-5 * weight.abs().max(100.0)
        }
        (best, _) => best.is_none() && weight.is_empty(),
    };
    let same = lines.iter().zip(weights.lines()).filter(agrees).count();
    let accepted = weights.lines().filter(|weight| !weight.is_empty()).count();
    assert!(accepted > LINES / 2, "too few lines are accepted");
    table.note(format!(
        "{LINES} lines of real text that have digits, of which the tagger accepts {accepted}. \
         `kaldifst` is the binding of OpenFst that `wetext` runs on."
    ));
    let ours = seconds_in_process(|| {
        assert_eq!(
            lines.iter().filter_map(|line| tagger.best(line)).count(),
            accepted
        );
    });
    let file = crate::programs::data(&format!("tagger-{language}.fst"))
        .metadata()
        .unwrap();
    for (row, seconds, bytes) in [
        ("ours, `best`", ours, bytes as f64),
        (
            "`kaldifst`",
            seconds([&script(KALDIFST)], &input)[0],
            file.len() as f64,
        ),
    ] {
        table.set(row, "µs per line", seconds * 1e6 / LINES as f64);
        table.set(row, "bytes", bytes);
        table.times.push((row.into(), seconds));
    }
    let what = "lines whose `best` has the weight of `fstshortestpath`";
    table.target(what, same as f64, Goal::AtLeast(LINES as f64));
}
