//! Machines that are trees of several nodes.

use harness::{Race, Table, Unit, data};
use rust_stemmers::{Algorithm, Stemmer};

use crate::statics::{CHAIN, LINKS, MAILS, PHONES, STEM_EACH};

pub fn chain(table: &mut Table) {
    table.note("Phone numbers, mail addresses and links, in each line of `fortunes`. Every twentieth line has had one added.");
    let (text, details) = (
        data::english().measuring,
        [" 555-1234", " a@b.org", " http://a.org/b"],
    );
    let with_detail = |(at, line): (usize, &str)| {
        [
            line,
            if at % 20 == 0 {
                details[at / 20 % 3]
            } else {
                ""
            },
        ]
        .concat()
    };
    let lines = Vec::from_iter(text.lines().enumerate().map(with_detail));
    let peer = "three calls of `apply_cow`";
    Race::new(Unit::NanosecondsPer("line", lines.len()))
        .writer("ours, joined by `>>`", |out| {
            for line in &lines {
                out.extend_from_slice(CHAIN.apply_cow(line).unwrap().as_bytes());
            }
        })
        .writer(peer, |out| {
            for line in &lines {
                let first = PHONES.apply_cow(line).unwrap();
                let second = MAILS.apply_cow(&*first).unwrap();
                out.extend_from_slice(LINKS.apply_cow(&*second).unwrap().as_bytes());
            }
        })
        .writer("ours, into a buffer", |out| {
            lines
                .iter()
                .for_each(|line| CHAIN.apply_into(line, out).unwrap())
        })
        .run(table);
    table.target_speedup("ours, joined by `>>`", peer, 1.0);
    table.target_speedup("ours, into a buffer", peer, 1.0);
}

pub fn stemming(table: &mut Table) {
    table.note("The grammar is that of `examples/redact-and-stem`, and the text is 1.3 MB of `fortunes` in lower case. \
        The peer is Snowball's Rust output, after a loop that finds the runs of letters and apostrophes.");
    let (text, stemmer) = (
        data::english().measuring.to_lowercase(),
        Stemmer::create(Algorithm::English),
    );
    let is_letter = |byte: &u8| byte.is_ascii_lowercase() || *byte == b'\'';
    Race::new(Unit::MegabytesPerSecond(text.len()))
        .writer("ours", |out| STEM_EACH.apply_into(&text, out).unwrap())
        .writer("`rust-stemmers`", |out| {
            let (bytes, mut at) = (text.as_bytes(), 0);
            while at < bytes.len() {
                let len = bytes[at..]
                    .iter()
                    .take_while(|byte| is_letter(byte))
                    .count();
                match len {
                    0 => out.push(bytes[at]),
                    _ => out.extend_from_slice(stemmer.stem(&text[at..at + len]).as_bytes()),
                }
                at += len.max(1);
            }
        })
        .run(table);
    table.target_speedup("ours", "`rust-stemmers`", 2.0);
}
