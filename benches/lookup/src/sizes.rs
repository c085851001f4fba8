//! `get`, and `contains` under `ignore_case`, among more and more keys.

use harness::{Goal, Race, Suite, Table, Unit, figure};
use lookup_data::{Contender, Workload, contender, linked_bytes, random_queries, sum};
use lookup_peers::Peers;

const PLAIN: &str = "ours, no profile";
const SPEED: &str = "ours, `Speed`, no profile";
const ASCII: &str = "ours, `\"ascii\"`, `Speed`, no profile";
const UNICODE: &str = "ours, all of Unicode, `Speed`, no profile";
const HASHIFY: &str = "hashify";
const RANDOM_QUERIES: usize = 100_000;

/// As `contender!`, for a map whose values are summed.
macro_rules! summing {
    ($row:expr, $name:literal, $static:ident) => {{
        mod generated {
            fst_runtime::include_fst!($name);
        }
        Contender {
            row: $row,
            name: $name,
            count: |queries| sum(queries, |key| generated::$static.get(key)),
        }
    }};
}

pub fn tables(suite: &mut Suite) {
    let ours = [
        summing!(PLAIN, "GET_100_PLAIN", GET_100_PLAIN),
        summing!(SPEED, "GET_100_SPEED", GET_100_SPEED),
    ];
    get(suite, 100, &ours, lookup_peers::GET_100);
    let ours = [
        summing!(PLAIN, "GET_5000_PLAIN", GET_5000_PLAIN),
        summing!(SPEED, "GET_5000_SPEED", GET_5000_SPEED),
    ];
    get(suite, 5_000, &ours, lookup_peers::GET_5000);
    let ours = [
        summing!(PLAIN, "GET_100000_PLAIN", GET_100000_PLAIN),
        summing!(SPEED, "GET_100000_SPEED", GET_100000_SPEED),
    ];
    get(suite, 100_000, &ours, lookup_peers::GET_100000);
    let ours = [
        contender!(ASCII, "FOLD_100_ASCII", FOLD_100_ASCII),
        contender!(UNICODE, "FOLD_100_UNICODE", FOLD_100_UNICODE),
    ];
    ignore_case(suite, 100, &ours, lookup_peers::IGNORE_CASE_100);
    let ours = [
        contender!(ASCII, "FOLD_5000_ASCII", FOLD_5000_ASCII),
        contender!(UNICODE, "FOLD_5000_UNICODE", FOLD_5000_UNICODE),
    ];
    ignore_case(suite, 5_000, &ours, lookup_peers::IGNORE_CASE_5000);
    let ours = [
        contender!(ASCII, "FOLD_100000_ASCII", FOLD_100000_ASCII),
        contender!(UNICODE, "FOLD_100000_UNICODE", FOLD_100000_UNICODE),
    ];
    ignore_case(suite, 100_000, &ours, lookup_peers::IGNORE_CASE_100000);
}

fn get(suite: &mut Suite, size: usize, ours: &[Contender], peers: Peers) {
    let title = format!("`get` among {} entries", figure(size as f64));
    suite.table(&format!("get-{size}"), &title, |table| {
        table.note("Words map to distinct `u32`s, which are summed.");
        let (keys, values): (Vec<_>, Vec<_>) =
            lookup_data::numbered_words(size).into_iter().unzip();
        let hash_map = foldhash::HashMap::from_iter(keys.iter().map(String::as_str).zip(values));
        let with_hash_map = |queries: &[&str]| {
            let values = std::hint::black_box(queries)
                .iter()
                .filter_map(|key| hash_map.get(key));
            values.map(|&value| value as usize).sum()
        };
        let others: [Job; 1] = [("`HashMap` with foldhash", &with_hash_map)];
        race(table, &keys, ours, peers, &others, &[SPEED]);
        table.target_speedup(PLAIN, "phf", 2.0);
    });
}

fn ignore_case(suite: &mut Suite, size: usize, ours: &[Contender], peers: Peers) {
    let title = format!(
        "`contains` under `ignore_case` among {} words",
        figure(size as f64)
    );
    suite.table(&format!("ignore-case-{size}"), &title, |table| {
        table.note("hashify folds only ASCII, as `\"ascii\"` does.");
        race(
            table,
            &lookup_data::small_words(size),
            ours,
            peers,
            &[],
            &[ASCII, UNICODE],
        );
    });
}

type Job<'a> = (&'a str, &'a dyn Fn(&[&str]) -> usize);

/// Races on text, and again on random keys. `aiming` are the rows that are to beat hashify.
fn race(
    table: &mut Table,
    keys: &[String],
    ours: &[Contender],
    peers: Peers,
    others: &[Job],
    aiming: &[&str],
) {
    table.note("The tokens are those of English text, in order. Half of the random keys have a letter changed.");
    let run = |table: &mut Table, item, queries: &[&str]| {
        let mut race = Race::new(Unit::NanosecondsPer(item, queries.len()));
        let all = ours.iter().map(|one| (one.row, one.count));
        for (row, job) in all.chain(peers.iter().copied()) {
            race.counter(row, move || job(queries));
        }
        for &(row, job) in others {
            race.counter(row, move || job(queries));
        }
        race.run(table);
    };
    run(table, "token", &Workload::named("english").measured());
    let (mut random, queries) = (Table::default(), random_queries(keys, RANDOM_QUERIES, 2));
    run(&mut random, "random key", &Vec::from_iter(queries.lines()));
    for row in aiming {
        table.target_speedup(row, HASHIFY, 1.2);
        let what = format!("{row}: times the speed of {HASHIFY}, on random keys");
        table.target(what, random.speedup(row, HASHIFY), Goal::AtLeast(1.2));
    }
    table.cells.append(&mut random.cells);
    let bytes = Vec::from_iter(ours.iter().map(|one| linked_bytes(one.name)));
    // Where both of ours have the same tables, rustc may keep one copy, under either's name.
    let shared = bytes.contains(&0.0).then(|| bytes.iter().sum());
    for (one, &own) in ours.iter().zip(&bytes) {
        table.set(one.row, "bytes", shared.unwrap_or(own));
    }
}
