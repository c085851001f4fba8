//! Tables and patterns that are replaced or found in a text.

use std::ops::Range;

use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};
use daachorse::MatchKind::LeftmostLongest;
use daachorse::{CharwiseDoubleArrayAhoCorasickBuilder, DoubleArrayAhoCorasickBuilder};
use fst_runtime::{Map, dictionary::MapMachine};
use harness::{Goal, Race, Table, Unit, data};
use regex::Regex;
use rustc_hash::FxHashMap;

use crate::{built, statics};

const PEERS: [&str; 3] = [
    "`daachorse`",
    "`daachorse`, by character",
    "`aho-corasick`, as a DFA",
];

/// The first two cells of each row.
fn columns(rows: &str) -> (Vec<&str>, Vec<&str>) {
    let cells = rows.lines().map(str::split_whitespace);
    cells
        .map(|mut row| (row.next().unwrap(), row.next().unwrap()))
        .unzip()
}

fn splice<'v>(
    text: &str,
    matches: impl Iterator<Item = (Range<usize>, &'v str)>,
    out: &mut Vec<u8>,
) {
    let mut copied = 0;
    for (range, value) in matches {
        out.extend_from_slice(&text.as_bytes()[copied..range.start]);
        out.extend_from_slice(value.as_bytes());
        copied = range.end;
    }
    out.extend_from_slice(&text.as_bytes()[copied..]);
}

/// Races `ours` against the peers on the rows of a table. `$job` takes a peer's `$matches`, each a
/// range and the number of a row, and writes its answer to `$out`.
macro_rules! against_automata {
    ($table:ident, $text:ident, $keys:ident, $goal:expr, $ours:expr, |$matches:ident, $out:ident| $job:expr) => {
        let bytes = DoubleArrayAhoCorasickBuilder::new().match_kind(LeftmostLongest);
        let characters = CharwiseDoubleArrayAhoCorasickBuilder::new().match_kind(LeftmostLongest);
        let bytes = bytes.build::<_, _, u32>(&$keys).unwrap();
        let characters = characters.build::<_, _, u32>(&$keys).unwrap();
        let mut dfa = AhoCorasick::builder();
        let dfa = dfa
            .match_kind(MatchKind::LeftmostLongest)
            .kind(Some(AhoCorasickKind::DFA));
        let dfa = dfa.build(&$keys).unwrap();
        let of_daachorse = |it: daachorse::Match<u32>| (it.start()..it.end(), it.value() as usize);
        Race::new(Unit::MegabytesPerSecond($text.len()))
            .writer("ours", $ours)
            .writer(PEERS[0], |$out| {
                let $matches = bytes.leftmost_find_iter(&$text).map(of_daachorse);
                $job
            })
            .writer(PEERS[1], |$out| {
                let $matches = characters.leftmost_find_iter(&$text).map(of_daachorse);
                $job
            })
            .writer(PEERS[2], |$out| {
                let $matches = dfa
                    .find_iter(&$text)
                    .map(|it| (it.range(), it.pattern().as_usize()));
                $job
            })
            .run($table);
        let least = PEERS
            .map(|peer| $table.speedup("ours", peer))
            .into_iter()
            .fold(f64::MAX, f64::min);
        $table.target(
            "ours: times the speed of the fastest peer",
            least,
            Goal::AtLeast($goal),
        );
    };
}

fn replace(
    table: &mut Table,
    text: &str,
    rows: &str,
    goal: f64,
    ours: impl Fn(&str, &mut Vec<u8>),
) {
    let (keys, values) = columns(rows);
    against_automata!(
        table,
        text,
        keys,
        goal,
        |out| ours(text, out),
        |matches, out| splice(text, matches.map(|(range, row)| (range, values[row])), out)
    );
}

pub fn opencc(table: &mut Table) {
    table.note("The rows are the phrases and characters of `opencc`, and the text is 2.1 MB of `fortunes-zh`.");
    let text = data::read("/usr/share/games/fortunes/chinese");
    let rows = built("STPhrases.txt") + &built("STCharacters.txt");
    replace(table, &text, &rows, 1.2, |text, out| {
        statics::TRADITIONAL.apply_into(text, out).unwrap()
    });
}

const WORDS_NOTE: &str =
    "The words are spread evenly over `wamerican`, and the text is 1.3 MB of `fortunes`.";

pub fn replace_words(
    table: &mut Table,
    count: usize,
    goal: f64,
    ours: impl Fn(&str, &mut Vec<u8>),
) {
    table.note(WORDS_NOTE);
    let (text, rows) = (
        data::english().measuring,
        built(&format!("words-{count}.tsv")),
    );
    replace(table, &text, &rows, goal, ours);
}

pub fn find_words(
    table: &mut Table,
    count: usize,
    goal: f64,
    map: &Map<impl MapMachine<Value = &'static str>>,
) {
    table.note(WORDS_NOTE);
    table.note("Each match's range and the length of its value go into a checksum.");
    let (text, rows) = (
        data::english().measuring,
        built(&format!("words-{count}.tsv")),
    );
    let (keys, values) = columns(&rows);
    fn checksum<'v>(matches: impl Iterator<Item = (Range<usize>, &'v str)>, out: &mut Vec<u8>) {
        let add = |sum: usize, (range, value): (Range<usize>, &str)| {
            sum.rotate_left(5) ^ (value.len() + (range.start << 8) + (range.end << 32))
        };
        out.extend(matches.fold(0, add).to_le_bytes());
    }
    let ours =
        |out: &mut Vec<u8>| checksum(map.find_iter(&text).map(|it| (it.range(), it.value())), out);
    against_automata!(table, text, keys, goal, ours, |matches, out| {
        checksum(matches.map(|(range, row)| (range, values[row])), out)
    });
}

pub fn codespell(table: &mut Table) {
    table.note("The rows are the typos of `codespell` that are one word, and the text is 1.3 MB of `fortunes`.");
    let (text, rows) = (data::english().measuring, built("typos.tsv"));
    let pairs = rows.lines().map(|row| row.split_once('\t').unwrap());
    let fixes = FxHashMap::from_iter(pairs.map(|(typo, fix)| (typo.to_lowercase(), fix)));
    let (words, mut folded) = (Regex::new(r"\w+").unwrap(), String::new());
    let peer = "`regex` with a hash map";
    Race::new(Unit::MegabytesPerSecond(text.len()))
        .writer("ours", |out| statics::TYPOS.apply_into(&text, out).unwrap())
        .writer(peer, |out| {
            let typos = words.find_iter(&text).filter_map(|word| {
                folded.clear();
                folded.push_str(word.as_str());
                match folded.is_ascii() {
                    true => folded.make_ascii_lowercase(),
                    false => folded = folded.to_lowercase(),
                }
                Some((word.range(), *fixes.get(&folded)?))
            });
            splice(&text, typos, out);
        })
        .run(table);
    table.target_speedup("ours", peer, 3.0);
}

pub fn redact(table: &mut Table, text: &str) {
    let grammar = include_str!("../grammars/redact.fst");
    let patterns = Vec::from_iter(grammar.lines().filter_map(|rule| rule.split('"').nth(1)));
    assert_eq!(patterns.len(), 8);
    let all = Regex::new(&patterns.join("|")).unwrap();
    Race::new(Unit::MegabytesPerSecond(text.len()))
        .writer("ours", |out| statics::REDACT.apply_into(text, out).unwrap())
        .writer("`regex`", |out| {
            splice(
                text,
                all.find_iter(text).map(|it| (it.range(), "[redacted]")),
                out,
            )
        })
        .run(table);
    table.target_speedup("ours", "`regex`", 2.0);
}
