//! `get`.

use harness::{Race, Table, Unit};
use lookup_data::{Workload, linked_bytes, sum};

fst_runtime::include_fst!("NUMBERS_DEFAULT");
fst_runtime::include_fst!("NUMBERS_SPEED");

pub fn get(table: &mut Table) {
    table.note(
        "Words map to distinct `u32`s. The queries are the tokens of English text, in order.",
    );
    let workload = Workload::named("english");
    let queries = &workload.measured();
    let entries = lookup_data::numbered_words(100_000);
    let pairs = entries
        .leak()
        .iter()
        .map(|(key, value)| (key.as_str(), *value));
    let hash_map = &*Box::leak(Box::new(foldhash::HashMap::from_iter(pairs)));
    Race::new(Unit::NanosecondsPer("look-up", queries.len()))
        .counter("ours", || sum(queries, |key| NUMBERS_DEFAULT.get(key)))
        .counter("ours, `Speed`", || {
            sum(queries, |key| NUMBERS_SPEED.get(key))
        })
        .counter("`phf::Map`", || lookup_peers::GET_100000[1].1(queries))
        .counter("`HashMap` with foldhash", || {
            sum(queries, |key| hash_map.get(key))
        })
        .run(table);
    table.set("ours", "bytes", linked_bytes("NUMBERS_DEFAULT"));
    table.set("ours, `Speed`", "bytes", linked_bytes("NUMBERS_SPEED"));
    table.target_speedup("ours", "`phf::Map`", 2.0);
}
