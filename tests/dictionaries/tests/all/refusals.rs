//! What the builders of sets and maps refuse, and why.

use fst_build::{Error, Map, Set};

#[track_caller]
fn refuses(outcome: Result<(), Error>, reasons: &[&str]) {
    let message = outcome.unwrap_err().to_string();
    assert!(
        reasons.iter().all(|reason| message.contains(reason)),
        "{message}"
    );
}

#[test]
fn unique_shows_both_places() {
    let set = || {
        Set::new("S")
            .words(["Rose", "lily", "rose", "lily"])
            .unique()
    };
    refuses(
        set().compile(),
        &["\"lily\" is repeated", "item 2", "item 4"],
    );
    refuses(
        set().ignore_case().compile(),
        &["\"Rose\" and \"rose\"", "item 1", "item 3", "2 keys"],
    );
    let numbers = Map::new("M").entries([("16", "a"), ("0x10", "b")]);
    refuses(
        numbers.key_type("u8").unique().compile(),
        &["are the same key"],
    );
}

#[test]
fn a_key_has_to_be_of_its_type() {
    for (ty, key, reason) in [
        ("u8", "256", "out of range"),
        ("u8", "-1", "out of range"),
        ("i8", "128", "out of range"),
        ("i8", "-129", "out of range"),
        (
            "u128",
            "340282366920938463463374607431768211456",
            "out of range",
        ),
        ("u8", "", "not a whole number"),
        ("u8", "0x", "not a whole number"),
        ("u8", "-+1", "not a whole number"),
        ("char", "ab", "not one character"),
        ("char", "", "not one character"),
    ] {
        let map = Map::new("M").entries([(key, "value")]).key_type(ty);
        refuses(map.compile(), &[reason, "item 1", ty]);
    }
    let map = || Map::new("M").entries([("1", "one")]);
    refuses(map().key_type("f32").compile(), &["cannot be a `f32`"]);
    refuses(
        map().key_type("char").ignore_case().compile(),
        &["keys that are text"],
    );
    refuses(map().key_type("u8").write_paged("unwritten"), &["are text"]);
}

#[test]
fn phf_cannot_hold_everything() {
    let lemmas = Map::new("M").entries([("saw", "see"), ("saw", "saw")]);
    refuses(lemmas.compile_phf(), &["\"saw\" has several values"]);
    refuses(
        Set::new("S").words(["a"]).ignore_case().compile_phf(),
        &["`ignore_case`"],
    );
}
