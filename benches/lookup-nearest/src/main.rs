//! Spelling suggestions beside symspell.

use harness::{Race, Suite, Table, Unit, data, figure};
use symspell::{AsciiStringStrategy, SymSpell, SymSpellBuilder, Verbosity};

fst_runtime::include_fst!("WORDS");

const TYPOS: &str = "/usr/lib/python3/dist-packages/codespell_lib/data/dictionary.txt";
const QUERIES: usize = 200;
const OURS: &str = "ours, no profile";
const SYMSPELL: &str = "symspell";
/// The page size that `/proc/self/statm` counts in.
const PAGE_BYTES: f64 = 4096.0;

type Suggestions = Vec<(String, usize)>;

fn main() {
    let text = data::read(TYPOS);
    let mut typos = Vec::from_iter(text.lines().filter_map(|line| line.split_once("->")));
    // `contains` would link a table that `nearest` does not need, and count it among the bytes.
    let is_word = |text| WORDS.fuzzy(text, 0).next().is_some();
    typos.retain(|&(typo, word)| typo.is_ascii() && !is_word(typo) && is_word(word));
    let mut suite = Suite::from_args("lookup-nearest");
    for distance in [1, 2] {
        let title = format!("`nearest` at distance {distance}");
        suite.table(&format!("nearest-{distance}"), &title, |table| {
            race(table, &typos, distance)
        });
    }
    suite.table("corrected", "Typos that one edit corrects", |table| {
        corrected(table, &typos)
    });
    suite.finish();
}

fn corrected(table: &mut Table, typos: &[(&str, &str)]) {
    let count = figure(typos.len() as f64);
    table.note(format!(
        "Of codespell's typos, the {count} that are no word and have one correction that is."
    ));
    let mut share = |row, finds: fn(&str, &str) -> bool| {
        let found = typos.iter().filter(|(typo, word)| finds(typo, word));
        table.set(
            row,
            "corrected, %",
            100.0 * found.count() as f64 / typos.len() as f64,
        );
    };
    share("`fuzzy`", |typo, word| {
        WORDS.fuzzy(typo, 1).any(|key| key == word)
    });
    share("`nearest`, which counts a swap as one", |typo, word| {
        WORDS.nearest(typo, 1).any(|(key, _)| key == word)
    });
}

fn resident_bytes() -> f64 {
    let statm = data::read("/proc/self/statm");
    let pages = statm
        .split(' ')
        .nth(1)
        .and_then(|pages| pages.parse::<f64>().ok());
    pages.expect("the second field counts resident pages") * PAGE_BYTES
}

/// symspell's index for this distance and no more, and by how much it grew the process.
fn index(distance: usize) -> (&'static SymSpell<AsciiStringStrategy>, f64) {
    let before = resident_bytes();
    let mut builder = SymSpellBuilder::default();
    let built = builder
        .max_dictionary_edit_distance(distance as i64)
        .build();
    // Were it freed, the next index would reuse its memory and seem smaller.
    let index = Box::leak(Box::new(built.expect("the settings are valid")));
    for word in data::read(data::WORDS)
        .lines()
        .filter(|word| word.is_ascii())
    {
        index.load_dictionary_line(&format!("{word} 1"), 0, 1, " ");
    }
    (index, resident_bytes() - before)
}

fn race(table: &mut Table, typos: &[(&str, &str)], distance: usize) {
    let (index, index_bytes) = index(distance);
    let theirs = |typo: &str, verbosity| {
        let found = index.lookup(typo, verbosity, distance as i64).into_iter();
        let mut found = Vec::from_iter(found.map(|one| (one.term, one.distance as usize)));
        found.sort_unstable_by(|a, b| (a.1, &a.0).cmp(&(b.1, &b.0)));
        found
    };
    let all = |typo: &str| Vec::from_iter(WORDS.nearest(typo, distance));
    let closest = |typo: &str| {
        // Asking for no more than each distance in turn stops before the next walk starts.
        let mut rounds = (1..=distance).map(|most| Vec::from_iter(WORDS.nearest(typo, most)));
        rounds.find(|found| !found.is_empty()).unwrap_or_default()
    };
    let sample = typos
        .iter()
        .map(|pair| pair.0)
        .step_by(typos.len() / QUERIES);
    let agree = |typo: &&str| {
        all(typo) == theirs(typo, Verbosity::All)
            && closest(typo) == theirs(typo, Verbosity::Closest)
    };
    let queries = Vec::from_iter(sample.take(QUERIES).filter(agree));
    assert!(
        2 * queries.len() > QUERIES,
        "the two disagree on most typos"
    );
    table.note(format!(
        "The keys are {} words, and the queries are those {} of {QUERIES} typos from codespell on which both agree.",
        figure(WORDS.len() as f64),
        queries.len(),
    ));
    table.note("symspell may edit two letters again after it has swapped them, and ours does not.");
    table.note("Its bytes are the memory of the index that it builds at run time.");

    let run = |table: &mut Table, item, jobs: [&dyn Fn(&str) -> Suggestions; 2]| {
        let (mut race, queries) = (
            Race::new(Unit::MicrosecondsPer(item, queries.len())),
            &queries,
        );
        for (row, job) in [OURS, SYMSPELL].into_iter().zip(jobs) {
            race.writer(row, move |answer| {
                for (word, edits) in queries.iter().flat_map(|typo| job(typo)) {
                    answer.extend(word.bytes().chain([edits as u8]));
                }
            });
        }
        race.run(table);
    };
    run(table, "query", [&all, &|typo| theirs(typo, Verbosity::All)]);
    let mut only_closest = Table::default();
    run(
        &mut only_closest,
        "query, for the closest only",
        [&closest, &|typo| theirs(typo, Verbosity::Closest)],
    );
    table.cells.append(&mut only_closest.cells);
    table.set(OURS, "bytes", lookup_data::linked_bytes("WORDS"));
    table.set(SYMSPELL, "bytes", index_bytes);
}
