//! Long texts in which some things are replaced.

use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};
use harness::{Suite, Table, Unit, data};

use crate::workloads::{self, Rules};
use crate::{OURS, UNPROFILED, enter, ours, target_auto};

mod re2c {
    include!(concat!(env!("OUT_DIR"), "/re2c.rs"));
}

const AHO_CORASICK: &str = "`aho-corasick`";
const RE2C: &str = "re2c's Rust output";
const MEMCPY: &str = "`memcpy`";
const BY_HAND: &str = "hand-written Rust";

/// A race in which each of the four statics rewrites `$text`.
macro_rules! rewriting {
    ($text:ident, $statics:tt) => {
        ours!(
            Unit::MegabytesPerSecond($text.len()),
            $statics,
            |machine, output| { machine.apply_into(&$text, output).unwrap() }
        )
    };
}

/// Replaces with a DFA, the fastest kind, into the caller's buffer.
fn aho_corasick(rules: Rules, text: &str) -> impl FnMut(&mut Vec<u8>) {
    let searcher = AhoCorasick::builder()
        .kind(Some(AhoCorasickKind::DFA))
        .match_kind(MatchKind::LeftmostLongest)
        .build(rules.iter().map(|(from, _)| from))
        .unwrap();
    move |output| {
        searcher.replace_all_with_bytes(text.as_bytes(), output, |found, _, output| {
            output.extend_from_slice(rules[found.pattern()].1.as_bytes());
            true
        });
    }
}

fn tags(table: &mut Table) {
    let xml = data::xml().measuring;
    let terminated = [xml.as_bytes(), &[0]].concat();
    rewriting!(xml, [TAGS, TAGS_CODE, TAGS_TABLE, TAGS_UNPROFILED])
        .writer(AHO_CORASICK, aho_corasick(workloads::tags(), &xml))
        .writer(RE2C, |output| re2c::shorten_tags(&terminated, output))
        .run(table);
    table.note(
        "28 rules give the elements of `shared-mime-info` one-letter names: half of the file to \
         profile, half to measure. re2c's scanner has a sentinel and no bounds checks.",
    );
    table.target_speedup(OURS, AHO_CORASICK, 3.0);
    table.target_speedup(OURS, RE2C, 1.0);
    target_auto(table);
}

fn escape_with_memchr(text: &[u8], output: &mut Vec<u8>) {
    let mut copied = 0;
    for at in memchr::memchr3_iter(b'<', b'>', b'&', text) {
        output.extend_from_slice(&text[copied..at]);
        match text[at] {
            b'<' => output.extend_from_slice(b"&lt;"),
            b'>' => output.extend_from_slice(b"&gt;"),
            _ => output.extend_from_slice(b"&amp;"),
        }
        copied = at + 1;
    }
    output.extend_from_slice(&text[copied..]);
}

fn escaping(table: &mut Table, text: &str) {
    rewriting!(text, [ESCAPE, ESCAPE_CODE, ESCAPE_TABLE, ESCAPE_UNPROFILED])
        .writer(AHO_CORASICK, aho_corasick(workloads::escapes(), text))
        .writer("hand-written Rust on `memchr3`", |output| {
            escape_with_memchr(text.as_bytes(), output)
        })
        .run(table);
}

fn sparse_escaping(table: &mut Table) {
    escaping(table, &data::english().measuring);
    table.note("`<`, `>` and `&` in the English of `fortunes`, where they are one byte in 850.");
    table.target_speedup(OURS, AHO_CORASICK, 1.0);
    target_auto(table);
}

fn dense_escaping(table: &mut Table) {
    escaping(table, &data::xml().measuring);
    table.note("The same machines, profiled on English, on XML, where one byte in 15 is escaped.");
}

fn identity(table: &mut Table) {
    let text = data::english().measuring;
    rewriting!(
        text,
        [IDENTITY, IDENTITY_CODE, IDENTITY_TABLE, IDENTITY_UNPROFILED]
    )
    .writer(MEMCPY, |output| output.extend_from_slice(text.as_bytes()))
    .run(table);
    table.note("`byte*` on 1.2 MB of English.");
    table.target_speedup(OURS, MEMCPY, 0.8);
    target_auto(table);
}

fn checked_identity(table: &mut Table) {
    let text = data::english().measuring;
    rewriting!(text, [ANY, ANY_CODE, ANY_TABLE, ANY_UNPROFILED])
        .writer(MEMCPY, |output| output.extend_from_slice(text.as_bytes()))
        .run(table);
    table.note("`any*`, which also checks that its input is UTF-8, on the same text.");
    table.target_speedup(OURS, MEMCPY, 0.8);
    target_auto(table);
}

fn transliteration(table: &mut Table) {
    let text = workloads::russian().measuring;
    let latin = Vec::from_iter(workloads::cyrillic().into_iter().map(|(_, to)| to));
    rewriting!(
        text,
        [CYRILLIC, CYRILLIC_CODE, CYRILLIC_TABLE, CYRILLIC_UNPROFILED]
    )
    .writer(AHO_CORASICK, aho_corasick(workloads::cyrillic(), &text))
    .writer(BY_HAND, |output| {
        for letter in text.chars() {
            let mut same = [0; 4];
            output.extend_from_slice(match letter {
                'а'..='я' => latin[letter as usize - 'а' as usize].as_bytes(),
                _ => letter.encode_utf8(&mut same).as_bytes(),
            });
        }
    })
    .run(table);
    table.note("32 rules on the Russian vocabulary of `snowball-data`, shuffled.");
}

fn separate_thousands(text: &[u8], output: &mut Vec<u8>) {
    let mut rest = text;
    while let Some(start) = rest.iter().position(u8::is_ascii_digit) {
        let len = rest[start..]
            .iter()
            .take_while(|it| it.is_ascii_digit())
            .count();
        let (head, groups) = rest[..start + len].split_at(start + (len - 1) % 3 + 1);
        output.extend_from_slice(head);
        for group in groups.chunks(3) {
            output.push(b',');
            output.extend_from_slice(group);
        }
        rest = &rest[start + len..];
    }
    output.extend_from_slice(rest);
}

fn thousands(table: &mut Table) {
    let text = data::english().measuring;
    rewriting!(
        text,
        [
            THOUSANDS,
            THOUSANDS_CODE,
            THOUSANDS_TABLE,
            THOUSANDS_UNPROFILED
        ]
    )
    .writer(BY_HAND, |output| {
        separate_thousands(text.as_bytes(), output)
    })
    .run(table);
    table.note("A rule with unbounded lookahead, which takes two passes, on English.");
}

fn glossary(table: &mut Table) {
    let text = data::english().measuring;
    let mut race = harness::Race::new(Unit::MegabytesPerSecond(text.len()));
    enter!(race, [OURS => GLOSSARY, "ours, `Speed`" => GLOSSARY_SPEED, UNPROFILED => GLOSSARY_UNPROFILED], |machine, output| {
        machine.apply_into(&text, output).unwrap();
    });
    race.writer(AHO_CORASICK, aho_corasick(workloads::glossary(), &text))
        .run(table);
    table.note(
        "5,000 words of six letters or more are put in capitals wherever they occur in English.",
    );
}

pub fn tables(suite: &mut Suite) {
    suite.table("tags", "Shortening XML tags", tags);
    suite.table("escape-sparse", "Sparse escaping", sparse_escaping);
    suite.table(
        "escape-dense",
        "Escaping text unlike the profile",
        dense_escaping,
    );
    suite.table("identity-bytes", "Identity", identity);
    suite.table("identity-text", "Identity on characters", checked_identity);
    suite.table("cyrillic", "Transliteration", transliteration);
    suite.table("thousands", "Thousands separators", thousands);
    suite.table("glossary", "Replacing 5,000 words", glossary);
}
