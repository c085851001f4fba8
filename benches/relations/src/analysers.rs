//! Every output of four morphologies, in both directions.

use std::collections::{BTreeMap, BTreeSet};

use harness::{Table, data::tokens};

use crate::programs::{fstc, output, read, record, relation, seconds, seconds_in_process};

const OURS: &str = "ours, `fstc run --all`";

pub struct Analyser {
    pub name: &'static str,
    pub file: &'static str,
    source: &'static str,
    text: &'static str,
    words: usize,
}

pub const ANALYSERS: [Analyser; 4] = [
    Analyser {
        name: "Apertium's English",
        file: "english",
        source: "Debian's `apertium-eng-spa`, on `fortunes`",
        text: "english.txt",
        words: 50_000,
    },
    Analyser {
        name: "Apertium's Spanish",
        file: "spanish",
        source: "Debian's `apertium-eng-spa`, on `fortunes-es`",
        text: "spanish.txt",
        words: 50_000,
    },
    Analyser {
        name: "Omorfi, with weights",
        file: "omorfi",
        source: "PyPI's `pyomorfi`, on aptitude's Finnish manual",
        text: "finnish.txt",
        words: 17_000,
    },
    Analyser {
        name: "Voikko, with flags",
        file: "voikko",
        source: "PyPI's `pyvoikko`, on aptitude's Finnish manual",
        text: "finnish.txt",
        words: 8_000,
    },
];

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Analyse,
    Generate,
}

/// For each input and output, the lowest weight in thousandths.
type Answers = BTreeMap<(String, String), i64>;

/// Reads lines of an input, an output and perhaps a weight. The peers write `+?` for no output.
fn answers(printed: &str) -> Answers {
    let mut answers = Answers::new();
    for line in printed
        .lines()
        .filter(|line| !line.is_empty() && !line.ends_with("\t+?"))
    {
        let columns = Vec::from_iter(line.split('\t'));
        let weight = columns
            .get(2)
            .map_or(0.0, |weight| weight.parse::<f64>().unwrap());
        let known = answers
            .entry((columns[0].into(), columns[1].into()))
            .or_insert(i64::MAX);
        *known = (*known).min((weight * 1e3).round() as i64);
    }
    answers
}

fn lines<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    String::from_iter(words.into_iter().flat_map(|word| [word, "\n"]))
}

impl Analyser {
    /// Words of running text in lower case, or the best analysis of each that has one.
    fn inputs(&self, direction: Direction) -> Vec<String> {
        let text = read(self.text).to_lowercase();
        let mut words = tokens(&text);
        words.truncate(self.words);
        if direction == Direction::Analyse {
            return Vec::from_iter(words.into_iter().map(String::from));
        }
        let (analyser, _) = relation(&format!("{}.att", self.file), &[]);
        Vec::from_iter(
            words
                .iter()
                .filter_map(|word| analyser.best(word))
                .map(String::from),
        )
    }

    pub fn race(&self, table: &mut Table, direction: Direction) {
        let (file, inputs) = (self.file, self.inputs(direction));
        let (flags, suffix): (&[_], _) = match direction {
            Direction::Analyse => (&[], ""),
            Direction::Generate => (&["invert"], "-inverted"),
        };
        let flag = String::from_iter(flags.iter().map(|flag| format!("--{flag}")));
        let contenders = [
            (
                OURS,
                format!("{} run --all {flag} {file}.att", fstc("release")),
            ),
            (
                "`hfst-optimized-lookup`",
                format!("hfst-optimized-lookup --show-weights {file}{suffix}.hfstol"),
            ),
            ("`flookup`", format!("flookup -i {file}{suffix}.foma")),
        ];
        let all = lines(inputs.iter().map(String::as_str));
        let distinct = lines(BTreeSet::from_iter(all.lines()));
        let [ours, hfst, foma] = contenders
            .each_ref()
            .map(|(_, script)| answers(&output(script, &distinct)));
        let differing = |a: &Answers, b: &Answers| {
            a.iter()
                .find(|(pair, weight)| b.get(pair) != Some(weight))
                .map(|it| format!("{it:?}"))
        };
        assert_eq!(
            differing(&ours, &hfst).or(differing(&hfst, &ours)),
            None,
            "HFST differs"
        );
        assert!(ours.keys().eq(foma.keys()), "foma differs");
        assert!(
            ours.len() > distinct.lines().count() / 2,
            "too few words are known"
        );
        table.note(format!(
            "The machine is from {}. The {} distinct inputs among {} have the same {} outputs in all three \
             programs, and HFST's weights. Each program's start-up is taken off.",
            self.source,
            harness::figure(distinct.lines().count() as f64),
            harness::figure(inputs.len() as f64),
            harness::figure(ours.len() as f64),
        ));
        let times = seconds(contenders.each_ref().map(|(_, script)| &**script), &all);
        for ((row, _), seconds) in contenders.iter().zip(times) {
            record(table, row, "words", inputs.len(), seconds);
        }
        let counts = Vec::from_iter(ours.keys().map(|(input, _)| input));
        let count = |word: &String| {
            counts.partition_point(|&it| it <= word) - counts.partition_point(|&it| it < word)
        };
        let (machine, _) = relation(&format!("{file}.att"), flags);
        race_in_process(table, machine, &inputs, inputs.iter().map(count).sum());
        let peers = contenders[1..].iter().map(|(row, _)| *row);
        let fastest =
            peers.min_by(|a, b| table.speedup(OURS, a).total_cmp(&table.speedup(OURS, b)));
        table.target_speedup(OURS, fastest.unwrap(), 3.0);
    }
}

fn race_in_process(
    table: &mut Table,
    machine: fst_runtime::DynRelation,
    inputs: &[String],
    expected: usize,
) {
    let fresh = seconds_in_process(|| {
        let found = inputs.iter().map(|word| machine.outputs(word).count());
        assert_eq!(found.sum::<usize>(), expected);
    });
    record(
        table,
        "ours, in process, `outputs`",
        "words",
        inputs.len(),
        fresh,
    );
    let mut outputs = machine.outputs("");
    let restarted = seconds_in_process(|| {
        let mut found = 0;
        for word in inputs {
            outputs.restart(word);
            while outputs.next_ref().is_some() {
                found += 1;
            }
        }
        assert_eq!(found, expected);
    });
    record(
        table,
        "ours, in process, `restart` and `next_ref`",
        "words",
        inputs.len(),
        restarted,
    );
}
