//! `contains`.

use harness::{Goal, Race, Suite, Table, Unit};
use lookup_data::{Contender, Workload, contender, count, linked_bytes};
use lookup_peers::Peers;

const DEFAULT: &str = "ours";
const PLAIN: &str = "ours, no profile";
const SPEED: &str = "ours, `Speed`";
const SIZE: &str = "ours, `Size`";
const CODE: &str = "ours, `Code`";
const TABLE: &str = "ours, `Table`";
const HANDLE: &str = "ours, no profile, through `as_dyn`";
const HASH_SET: &str = "`HashSet` with foldhash";
const FST: &str = "fst";

const ON_TOKENS: &str = "The queries are the tokens of English text, in order.";

mod handle {
    fst_runtime::include_fst!("HANDLE");
}

pub fn tables(suite: &mut Suite) {
    suite.table("english", "`contains` among 104,334 words", |table| {
        table.note(ON_TOKENS);
        let ours = [
            contender!(DEFAULT, "ENGLISH_DEFAULT", ENGLISH_DEFAULT),
            contender!(PLAIN, "ENGLISH_PLAIN", ENGLISH_PLAIN),
            contender!(SPEED, "ENGLISH_SPEED", ENGLISH_SPEED),
            contender!(SIZE, "ENGLISH_SIZE", ENGLISH_SIZE),
            Contender {
                row: HANDLE,
                name: "HANDLE",
                count: |queries| {
                    let words = std::hint::black_box(handle::HANDLE.as_dyn());
                    count(queries, |key| words.contains(key))
                },
            },
        ];
        race(table, "english", &ours, lookup_peers::ENGLISH);
        table.target_speedup(DEFAULT, "phf", 2.0);
        table.target_speedup(DEFAULT, FST, 5.0);
        table.target_speedup(DEFAULT, HASH_SET, 1.0);
        table.target_speedup(SIZE, FST, 3.0);
        let [default, size, fst] =
            [DEFAULT, SIZE, FST].map(|row| table.get(row, "bytes").expect("a size"));
        table.target("ours: bytes", default, Goal::AtMost(350_000.0));
        table.target(
            format!("{SIZE}: bytes, as a share of fst's"),
            size / fst,
            Goal::AtMost(1.0),
        );
    });
    suite.table(
        "top1000",
        "`contains` among the 1,000 commonest words",
        |table| {
            table.note(ON_TOKENS);
            let ours = [
                contender!(DEFAULT, "TOP1000_DEFAULT", TOP1000_DEFAULT),
                contender!(PLAIN, "TOP1000_PLAIN", TOP1000_PLAIN),
                contender!(SPEED, "TOP1000_SPEED", TOP1000_SPEED),
                contender!(SIZE, "TOP1000_SIZE", TOP1000_SIZE),
                contender!(CODE, "TOP1000_CODE", TOP1000_CODE),
                contender!(TABLE, "TOP1000_TABLE", TOP1000_TABLE),
            ];
            race(table, "top1000", &ours, lookup_peers::TOP1000);
        },
    );
    suite.table(
        "top50",
        "`contains` among the 50 commonest words",
        |table| {
            table.note(ON_TOKENS);
            let ours = [
                contender!(DEFAULT, "TOP50_DEFAULT", TOP50_DEFAULT),
                contender!(PLAIN, "TOP50_PLAIN", TOP50_PLAIN),
                contender!(SPEED, "TOP50_SPEED", TOP50_SPEED),
                contender!(SIZE, "TOP50_SIZE", TOP50_SIZE),
                contender!(CODE, "TOP50_CODE", TOP50_CODE),
                contender!(TABLE, "TOP50_TABLE", TOP50_TABLE),
            ];
            race(table, "top50", &ours, lookup_peers::TOP50);
        },
    );
    suite.table(
        "keywords",
        "`contains` among 50 keywords of Rust",
        |table| {
            table.note(ON_TOKENS);
            let ours = [
                contender!(DEFAULT, "KEYWORDS_DEFAULT", KEYWORDS_DEFAULT),
                contender!(PLAIN, "KEYWORDS_PLAIN", KEYWORDS_PLAIN),
                contender!(SPEED, "KEYWORDS_SPEED", KEYWORDS_SPEED),
                contender!(SIZE, "KEYWORDS_SIZE", KEYWORDS_SIZE),
                contender!(CODE, "KEYWORDS_CODE", KEYWORDS_CODE),
                contender!(TABLE, "KEYWORDS_TABLE", KEYWORDS_TABLE),
            ];
            race(table, "keywords", &ours, lookup_peers::KEYWORDS);
        },
    );
    suite.table("urls", "`contains` among 1,000 URLs", |table| {
        table.note("The URLs are made up, and queried in random order.");
        let ours = [
            contender!(DEFAULT, "URLS_DEFAULT", URLS_DEFAULT),
            contender!(PLAIN, "URLS_PLAIN", URLS_PLAIN),
            contender!(SPEED, "URLS_SPEED", URLS_SPEED),
            contender!(SIZE, "URLS_SIZE", URLS_SIZE),
            contender!(CODE, "URLS_CODE", URLS_CODE),
            contender!(TABLE, "URLS_TABLE", URLS_TABLE),
        ];
        race(table, "urls", &ours, lookup_peers::URLS);
    });
}

/// Races everyone, and sets the targets that all workloads share.
fn race(table: &mut Table, workload: &str, ours: &[Contender], peers: Peers) {
    let workload = Workload::named(workload);
    let queries = workload.measured();
    let mut keys = Vec::from_iter(workload.keys.iter().map(String::as_str));
    let hash_set: foldhash::HashSet<&str> = keys.iter().copied().collect();
    keys.sort_unstable();
    let fst = fst::Set::from_iter(keys).expect("the keys are sorted");

    let hits = count(&queries, |key| hash_set.contains(key));
    table.note(format!("{}% of them are keys.", 100 * hits / queries.len()));
    let mut race = Race::new(Unit::NanosecondsPer("look-up", queries.len()));
    let all = ours.iter().map(|one| (one.row, one.count));
    for (row, count) in all.chain(peers.iter().copied()) {
        let queries = &queries;
        race.counter(row, move || count(queries));
    }
    race.counter(HASH_SET, || count(&queries, |key| hash_set.contains(key)))
        .counter(FST, || count(&queries, |key| fst.contains(key)))
        .run(table);

    for one in ours {
        table.set(one.row, "bytes", linked_bytes(one.name));
    }
    table.set(FST, "bytes", fst.as_fst().size() as f64);
    for &(peer, _) in peers {
        table.target_speedup(SPEED, peer, if peer == "hashify" { 1.1 } else { 1.0 });
    }
    table.target_speedup(SPEED, HASH_SET, 1.0);
    if ours.iter().any(|one| one.row == CODE) {
        let ratio = table
            .speedup(DEFAULT, CODE)
            .min(table.speedup(DEFAULT, TABLE));
        let what = "ours: times the speed of the better of `Code` and `Table`";
        table.target(what, ratio, Goal::AtLeast(0.95));
    }
}
