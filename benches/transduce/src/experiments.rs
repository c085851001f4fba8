//! The papers' experiments, each with one optimisation turned off.

use harness::{Race, Suite, Table, Unit, data};

use crate::interpreter::Interpreter;
use crate::{OURS, enter, workloads};

const OPTIMAL: &str = "ours, `Code`: the dynamic programme";
const PLAIN_MATCH: &str = "ours, `Code`: a plain `match`";
const LINEAR: &str = "ours, `Code`: linear search in byte order, no other format";
const INTERPRETER: &str = "hash-table interpreter";

fn relative_to(table: &mut Table, baseline: &str, column: &str) {
    for row in Vec::from_iter(table.rows().into_iter().map(String::from)) {
        table.set(&row, column, table.speedup(&row, baseline));
    }
}

fn compare(table: &mut Table) {
    relative_to(table, PLAIN_MATCH, "times `match`");
    relative_to(table, LINEAR, "times linear");
    relative_to(table, INTERPRETER, "times the interpreter");
    table.note(
        "One minimal machine in every row. The thesis compiled to 10 times the speed of its \
         hash-table interpreter; the paper on formats gained 52% over linear search.",
    );
}

fn soundex(table: &mut Table) {
    let text = workloads::names().measuring;
    let interpreter = Interpreter::new(include_str!(concat!(env!("OUT_DIR"), "/soundex.arcs")));
    let mut race = Race::new(Unit::MegabytesPerSecond(text.len()));
    enter!(
        race,
        [OURS => SOUNDEX, OPTIMAL => SOUNDEX_CODE, PLAIN_MATCH => SOUNDEX_MATCH, LINEAR => SOUNDEX_LINEAR],
        |soundex, output| soundex.apply_lines(&text, output).unwrap()
    );
    race.writer(INTERPRETER, |output| {
        for name in text.lines() {
            interpreter.apply_into(name, output);
            output.push(b'\n');
        }
    })
    .run(table);
    compare(table);
}

fn tags(table: &mut Table) {
    let xml = data::xml().measuring;
    let interpreter = Interpreter::new(include_str!(concat!(env!("OUT_DIR"), "/tags.arcs")));
    let mut race = Race::new(Unit::MegabytesPerSecond(xml.len()));
    enter!(
        race,
        [OURS => TAGS, OPTIMAL => TAGS_CODE, PLAIN_MATCH => TAGS_MATCH, LINEAR => TAGS_LINEAR],
        |tags, output| tags.apply_into(&xml, output).unwrap()
    );
    race.writer(INTERPRETER, |output| interpreter.apply_into(&xml, output))
        .run(table);
    compare(table);
}

fn order(table: &mut Table) {
    const SHUFFLED: &str = "ours, states shuffled";
    const LISTS: &str = "ours, linear search in byte order, no other format";
    let text = data::english().measuring;
    let mut race = Race::new(Unit::MegabytesPerSecond(text.len()));
    enter!(
        race,
        [
            "ours, states depth first by traffic" => GLOSSARY_ONE_PASS,
            "ours, states in alphabetical order" => GLOSSARY_ALPHABETICAL,
            SHUFFLED => GLOSSARY_SHUFFLED,
            LISTS => GLOSSARY_LINEAR
        ],
        |glossary, output| glossary.apply_into(&text, output).unwrap()
    );
    race.run(table);
    relative_to(table, SHUFFLED, "times shuffled");
    relative_to(table, LISTS, "times linear");
    table.note("The rules that replace 5,000 words, forced into one pass. The paper on state order gained 4%.");
}

pub fn tables(suite: &mut Suite) {
    suite.table(
        "papers-soundex",
        "The papers' experiments: Soundex",
        soundex,
    );
    suite.table("papers-tags", "The papers' experiments: XML tags", tags);
    suite.table(
        "papers-order",
        "The papers' experiments: state order and formats in a large transducer",
        order,
    );
}
