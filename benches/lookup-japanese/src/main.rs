//! Prefix search in Japanese beside crawdad, and the formats of wide states.

use std::hint::black_box;

use harness::{Goal, Race, Suite, Table, Unit};

fst_runtime::include_fst!("NUMBERED");
fst_runtime::include_fst!("NUMBERED_PROFILED");

const MAP: &str = "ours, `Map<u32>`, no profile";
const CRAWDAD: &str = "crawdad";
const CRAWDAD_DECODED: &str = "crawdad, on text decoded beforehand";

fn main() {
    let text = lookup_data::japanese_text().measuring;
    let mut suite = Suite::from_args("lookup-japanese");
    suite.table(
        "prefixes",
        "`prefixes` among 325,872 Japanese forms",
        |table| beside_crawdad(table, &text),
    );
    suite.table(
        "sets",
        "`prefixes` among the same forms as a `Set`",
        |table| sets(table, &text),
    );
    suite.table(
        "formats",
        "Formats for states with many characters",
        |table| formats(table, &text),
    );
    suite.finish();
}

/// Visits the keys that start at each character, as a tokeniser does to build its lattice.
#[inline(always)]
fn matches(text: &str, prefixes: impl Fn(&str) -> usize) -> usize {
    let text = black_box(text);
    text.char_indices()
        .map(|(at, _)| prefixes(&text[at..]))
        .sum()
}

/// A row, the name of a static, and its count of matches.
type Contender = (&'static str, &'static str, fn(&str) -> usize);

macro_rules! contender {
    ($row:literal, $name:literal, $static:ident) => {{
        mod generated {
            fst_runtime::include_fst!($name);
        }
        ($row, $name, |text| {
            matches(text, |rest| generated::$static.prefixes(rest).count())
        })
    }};
}

fn race<'a>(text: &'a str, ours: &[Contender]) -> Race<'a> {
    let mut race = Race::new(Unit::NanosecondsPer("character", text.chars().count()));
    for &(row, _, count) in ours {
        race.counter(row, move || count(text));
    }
    race
}

/// All of a static's tables but those of ordered queries. The program's symbols would miss the
/// tables that two of these statics share.
fn table_bytes(name: &str) -> f64 {
    let source = harness::data::read(&format!("{}/{name}.rs", env!("OUT_DIR")));
    let tables = source
        .lines()
        .filter(|line| !line.contains("static GRAPH_"));
    let bytes = |line: &str, opening, closing, each: f64| {
        let (length, _) = line.split_once(opening)?.1.split_once(closing)?;
        Some(each * length.replace('_', "").parse::<f64>().expect("a length"))
    };
    tables
        .filter_map(|line| {
            bytes(line, "rt::Aligned<", '>', 1.0).or(bytes(line, "[u32; ", ']', 4.0))
        })
        .sum()
}

fn sizes(table: &mut Table, ours: &[Contender]) {
    for &(row, name, _) in ours {
        table.set(row, "bytes", table_bytes(name));
    }
}

fn beside_crawdad(table: &mut Table, text: &str) {
    table.note("The keys are the forms of `mecab-ipadic`, and a search starts at each character of Debian's reference manual.");
    table.note("Both store a number with each key, and the numbers found are summed.");
    let ours: [Contender; 2] = [
        (MAP, "NUMBERED", |text| {
            matches(text, |rest| {
                NUMBERED
                    .prefixes(rest)
                    .map(|(_, &number)| number as usize)
                    .sum()
            })
        }),
        (
            "ours, `Map<u32>`, with a profile",
            "NUMBERED_PROFILED",
            |text| {
                matches(text, |rest| {
                    NUMBERED_PROFILED
                        .prefixes(rest)
                        .map(|(_, &number)| number as usize)
                        .sum()
                })
            },
        ),
    ];
    let trie =
        crawdad::Trie::from_keys(lookup_data::japanese_forms()).expect("crawdad takes the keys");
    // A second contender on the same memory would keep it in the cache for the first.
    let copy = crawdad::Trie::deserialize_from_slice(&trie.serialize_to_vec()).0;
    let characters = Vec::from_iter(text.chars());
    let number = |(number, _): (u32, usize)| number as usize;
    race(text, &ours)
        .counter(CRAWDAD, || {
            matches(text, |rest| {
                trie.common_prefix_search(rest.chars()).map(number).sum()
            })
        })
        .counter(CRAWDAD_DECODED, || {
            let characters = black_box(&characters);
            let from = |at: usize| copy.common_prefix_search(characters[at..].iter().copied());
            (0..characters.len())
                .map(|at| from(at).map(number).sum::<usize>())
                .sum()
        })
        .run(table);
    sizes(table, &ours);
    table.set(CRAWDAD, "bytes", trie.heap_bytes() as f64);
    table.target_speedup(MAP, CRAWDAD, 1.0);
    let share = table_bytes("NUMBERED") / trie.heap_bytes() as f64;
    table.target(
        format!("{MAP}: bytes, as a share of crawdad's"),
        share,
        Goal::AtMost(1.0),
    );
}

fn sets(table: &mut Table, text: &str) {
    table.note("The matches are only counted. crawdad has no set to compare with.");
    let ours: [Contender; 5] = [
        contender!("ours", "DEFAULT", DEFAULT),
        contender!("ours, no profile", "PLAIN", PLAIN),
        contender!("ours, `Size`", "SIZE", SIZE),
        contender!("ours, a byte a step", "BYTES", BYTES),
        contender!("ours, a character a step", "CHARACTERS", CHARACTERS),
    ];
    race(text, &ours).run(table);
    sizes(table, &ours);
}

fn formats(table: &mut Table, text: &str) {
    table.note(
        "`prefixes` on the same Japanese keys and text, with the states stored one after another.",
    );
    table.note("`state_format` forces a format on those with twelve arcs or more.");
    let ours: [Contender; 6] = [
        contender!("ours, chosen by cost", "PRICED", PRICED),
        contender!(
            "ours, chosen by cost, no profile",
            "PRICED_PLAIN",
            PRICED_PLAIN
        ),
        contender!("ours, list by frequency", "LIST", LIST),
        contender!("ours, binary search", "BINARY", BINARY),
        contender!("ours, hash", "HASH", HASH),
        contender!("ours, direct table", "DIRECT", DIRECT),
    ];
    race(text, &ours).run(table);
    sizes(table, &ours);
}
