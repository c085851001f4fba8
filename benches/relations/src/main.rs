//! Real analysers and taggers beside HFST, foma, lttoolbox and OpenFst.

mod analysers;
mod cost;
mod programs;
mod running_text;
mod taggers;

use analysers::{ANALYSERS, Direction};
use harness::Suite;

fn main() {
    let mut suite = Suite::from_args("relations");
    for analyser in &ANALYSERS {
        let (id, name) = (analyser.file, analyser.name);
        suite.table(
            &format!("analyse-{id}"),
            &format!("Every analysis: {name}"),
            |table| {
                analyser.race(table, Direction::Analyse);
            },
        );
        suite.table(
            &format!("generate-{id}"),
            &format!("Every word form: {name}"),
            |table| {
                analyser.race(table, Direction::Generate);
            },
        );
    }
    suite.table(
        "running-text",
        "Running text with capitals",
        running_text::race,
    );
    for (id, name, text) in [("en", "English", "english"), ("zh", "Chinese", "chinese")] {
        let title = format!("The cheapest path: wetext's {name} tagger");
        suite.table(&format!("tagger-{id}"), &title, |table| {
            taggers::race(table, id, text)
        });
    }
    suite.table("bytes", "The size of a relation", cost::bytes);
    suite.table(
        "compile",
        "Compiling a relation, unoptimised",
        cost::compile,
    );
    suite.finish();
}
