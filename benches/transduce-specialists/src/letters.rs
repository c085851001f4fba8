//! Letters that become other letters, and words that become their stems.

use harness::{Suite, Table, data};
use waken_snowball::{Algorithm, stem};

use crate::statics::*;
use crate::{Job, texts};

/// Races against `map` on each byte, in a loop with no check but its end.
fn byte_map(
    table: &mut Table,
    cost: (f64, f64),
    ours: impl Fn(&str, &mut Vec<u8>),
    map: impl Fn(u8) -> u8,
) {
    let job = Job {
        peer: "a loop that LLVM vectorises",
        cost,
    };
    let by_hand = |text: &str, output: &mut Vec<u8>| output.extend(text.bytes().map(&map));
    job.appending(table, (&[&data::english().measuring], 0.9), ours, by_hand);
    table.note(
        "A file of English. The loop gets the target's SSE2, and ours finds AVX2 at run time.",
    );
}

fn rot13(byte: u8) -> u8 {
    let letter = (byte | 0x20).wrapping_sub(b'a');
    let forwards = if letter < 13 { 13 } else { 0 };
    let backwards = if letter.wrapping_sub(13) < 13 { 13 } else { 0 };
    byte.wrapping_add(forwards).wrapping_sub(backwards)
}

fn complement(byte: u8) -> u8 {
    let small = byte | 0x20;
    let weak = if (small == b'a') | (small == b't') {
        b'a' ^ b't'
    } else {
        0
    };
    let strong = if (small == b'c') | (small == b'g') {
        b'c' ^ b'g'
    } else {
        0
    };
    byte ^ weak ^ strong
}

fn lower_case(table: &mut Table, pieces: &[&str], times: f64) {
    let job = Job {
        peer: "`str::to_lowercase`",
        cost: LOWER_COST,
    };
    job.returning(
        table,
        (pieces, times),
        |text| LOWER.apply(text).unwrap(),
        str::to_lowercase,
    );
    table.note("Both return a `String`. Ours also checks that its input and its output are UTF-8.");
}

fn porter(table: &mut Table, words: &[&str]) {
    let job = Job {
        peer: "Snowball's Rust output, `waken_snowball`",
        cost: PORTER_COST,
    };
    job.appending(
        table,
        (words, 3.0),
        |word, output| STEM.apply_into(word, output).unwrap(),
        |word, output| output.extend_from_slice(stem(Algorithm::Porter, word).as_bytes()),
    );
    table.note("The grammar of `examples/porter`. Both append each stem to a buffer.");
}

pub fn tables(suite: &mut Suite) {
    suite.table("map-upper", "ASCII upper case", |table| {
        let ours = |text: &str, output: &mut _| UPPER.apply_into(text, output).unwrap();
        byte_map(table, UPPER_COST, ours, |byte| byte.to_ascii_uppercase());
    });
    suite.table("map-rot13", "ROT13", |table| {
        let ours = |text: &str, output: &mut _| ROT13.apply_into(text, output).unwrap();
        byte_map(table, ROT13_COST, ours, rot13);
    });
    suite.table("map-complement", "Swapping the letters of DNA", |table| {
        let ours = |text: &str, output: &mut _| COMPLEMENT.apply_into(text, output).unwrap();
        byte_map(table, COMPLEMENT_COST, ours, complement);
    });
    suite.table(
        "lower-ascii",
        "Unicode lower case: a file of ASCII",
        |table| {
            lower_case(table, &[&texts::ascii()], 1.0);
        },
    );
    suite.table(
        "lower-lines",
        "Unicode lower case: a line of ASCII at a time",
        |table| {
            lower_case(table, &texts::lines(&texts::ascii()), 1.0);
        },
    );
    suite.table(
        "lower-russian",
        "Unicode lower case: a file of Russian",
        |table| {
            lower_case(table, &[&texts::fortunes("ru")], 4.0);
        },
    );
    suite.table(
        "porter-vocabulary",
        "Porter: Snowball's vocabulary, shuffled",
        |table| {
            let text = data::read("/usr/share/snowball/data/porter/voc.txt");
            let mut words = texts::lines(&text);
            fastrand::Rng::with_seed(1).shuffle(&mut words);
            porter(table, &words);
        },
    );
    suite.table("porter-text", "Porter: the words of a text", |table| {
        let text = texts::ascii().to_lowercase();
        porter(table, &data::tokens(&text)[..50_000]);
    });
}
