//! Tables of thousands of rules.

use std::collections::BTreeMap;

use deunicode::{deunicode, deunicode_char};
use harness::{Suite, Table, data};

use crate::statics::*;
use crate::{Job, texts};

/// `text` with the shortest name for each character that has one, but for plain punctuation.
fn with_entities(text: &str) -> String {
    let mut entities = Vec::from_iter(htmlize::ENTITIES.entries());
    entities.retain(|(name, value)| {
        name.ends_with(b";") && (value.len() > 1 || b"<>&\"".contains(&value[0]))
    });
    // The last one stays, and `&lt;` comes behind `&LT;`.
    entities.sort_by_key(|(name, _)| (std::cmp::Reverse(name.len()), **name));
    let names = BTreeMap::from_iter(entities.into_iter().map(|(name, value)| (*value, *name)));
    let mut encoded = Vec::new();
    for letter in text.split_inclusive(|_| true).map(str::as_bytes) {
        encoded.extend_from_slice(names.get(letter).unwrap_or(&letter));
    }
    String::from_utf8(encoded).expect("names are ASCII")
}

fn entities(table: &mut Table, text: &str) {
    let (job, text) = (
        Job {
            peer: "`htmlize` with `unescape_fast`",
            cost: ENTITIES_COST,
        },
        with_entities(text),
    );
    job.returning(
        table,
        (&[&text], 1.5),
        |text| ENTITIES.apply(text).unwrap(),
        htmlize::unescape,
    );
    let (rules, each) = (
        htmlize::ENTITIES.len(),
        text.len() / text.matches('&').count(),
    );
    table.note(format!(
        "All {rules} names of HTML, with one in every {each} bytes. Both return a string. The peer \
         also knows numeric references, of which the text has none."
    ));
}

fn fold(table: &mut Table, text: &str) {
    // The peer also drops control characters, and the space behind a syllable where another
    // follows. The table says neither, so lines with those are left out.
    let is_by_table = |letter: char| match deunicode_char(letter) {
        Some(to) if letter.is_ascii() => to.len() == 1,
        Some(to) => to.len() < 2 || !to.ends_with(' '),
        None => false,
    };
    let lines = text.lines().map(str::trim);
    let text = Vec::from_iter(lines.filter(|line| line.chars().all(is_by_table))).join(" ");
    assert!(text.len() > 500_000, "too little of the text is left");
    let job = Job {
        peer: "`deunicode`",
        cost: FOLD_COST,
    };
    job.returning(
        table,
        (&[&text], 2.0),
        |text| FOLD.apply(text).unwrap(),
        deunicode,
    );
    table.note("The grammar is the peer's whole table, for every script. Both return a `String`.");
}

pub fn tables(suite: &mut Suite) {
    suite.table(
        "entities-german",
        "Named HTML entities: German prose",
        |table| {
            entities(table, &texts::fortunes("de"));
        },
    );
    suite.table(
        "entities-xml",
        "Named HTML entities: quoted XML in many languages",
        |table| {
            entities(table, &data::xml().measuring);
        },
    );
    suite.table("fold-german", "Folding to ASCII: German", |table| {
        fold(table, &texts::fortunes("de"))
    });
    suite.table("fold-russian", "Folding to ASCII: Russian", |table| {
        fold(table, &texts::fortunes("ru"))
    });
    suite.table(
        "fold-xml",
        "Folding to ASCII: XML in many languages",
        |table| {
            fold(table, &data::xml().measuring);
        },
    );
}
