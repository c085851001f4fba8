//! Prints every reading of each argument, or of each word of standard input.
//!
//! `lemmas.tsv` is a small, model-labelled sample of English. A full lexicon drops in unchanged.

use std::io::{self, Write};

fst_runtime::include_fst!("LEMMAS");

/// A form can have several readings: `leaves` belongs to `leave` and to `leaf`.
fn readings(form: &str) -> Vec<String> {
    let rows = LEMMAS.get_all(form).filter_map(|row| row.split_once('\t'));
    rows.map(|(lemma, tags)| format!("{lemma} ({tags})"))
        .collect()
}

/// The known forms that are fewest edits away, up to two.
fn suggestions(form: &str) -> Vec<String> {
    let within = |distance| LEMMAS.fuzzy(form, distance).map(|(form, _)| form).collect();
    let mut forms: Vec<String> = within(1);
    if forms.is_empty() {
        forms = within(2);
    }
    forms.dedup();
    forms
}

fn describe(form: &str) -> String {
    if LEMMAS.contains_key(form) {
        return readings(form).join("; ");
    }
    match suggestions(form).join(" or ").as_str() {
        "" => "unknown".into(),
        forms => format!("unknown; did you mean {forms}?"),
    }
}

fn main() -> io::Result<()> {
    let mut text = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    if text.is_empty() {
        text = io::read_to_string(io::stdin())?;
    }
    let forms = text.split(|c: char| !c.is_alphabetic());
    for form in forms.filter(|form| !form.is_empty()) {
        writeln!(io::stdout(), "{form}: {}", describe(form))?;
    }
    Ok(())
}

#[test]
fn a_form_has_all_its_readings_in_the_order_of_the_file() {
    assert_eq!(describe("Mice"), "mouse (noun, plural)");
    assert_eq!(
        describe("saw"),
        "saw (verb, base); see (verb, past); saw (noun, singular)"
    );
}

#[test]
fn an_unknown_form_gets_the_nearest_known_ones() {
    assert_eq!(describe("leavs"), "unknown; did you mean leave or leaves?");
    assert_eq!(describe("childern"), "unknown; did you mean children?");
    assert_eq!(describe("transducer"), "unknown");
}
