//! Look-ups in batches beside the same one by one.

mod words;

use std::hint::black_box;

use fst_runtime::{Map, dictionary::MapMachine};
use harness::{Race, Suite, Table, Unit, figure};
use lookup_data::{count, linked_bytes, random_queries, sum};

fst_runtime::include_fst!("THOUSANDS");
fst_runtime::include_fst!("SPEED");
fst_runtime::include_fst!("MILLIONS");

const QUERIES: usize = 200_000;
const BATCHES: &str = "ours, no profile, in batches";
const SINGLY: &str = "ours, no profile, one by one";

fn main() {
    let mut suite = Suite::from_args("lookup-batches");
    let thousands = || {
        let words = lookup_data::numbered_words(100_000);
        words.into_iter().map(|(word, _)| word + "\n").collect()
    };
    tables(&mut suite, &THOUSANDS, "THOUSANDS", thousands);
    tables(&mut suite, &SPEED, "SPEED", thousands);
    tables(&mut suite, &MILLIONS, "MILLIONS", words::millions);
    suite.finish();
}

fn tables<M>(suite: &mut Suite, map: &Map<M>, name: &str, keys: fn() -> String)
where
    M: MapMachine<Value = &'static u32>,
{
    let (id, size) = (name.to_lowercase(), figure(map.len() as f64));
    let is_default = name != "SPEED";
    let options = if is_default { "" } else { ", under `Speed`" };
    let race = |table: &mut Table,
                batches: &dyn Fn(&[&str]) -> usize,
                singly: &dyn Fn(&[&str]) -> usize| {
        table.note("Words map to distinct `u32`s.");
        table.note("The queries are random keys, half of them with a letter changed.");
        let queries = random_queries(&Vec::from_iter(keys().lines()), QUERIES, 2);
        let queries = Vec::from_iter(queries.lines());
        Race::new(Unit::NanosecondsPer("look-up", queries.len()))
            .counter(BATCHES, || batches(black_box(&queries)))
            .counter(SINGLY, || singly(&queries))
            .run(table);
        table.set(BATCHES, "bytes", linked_bytes(name));
        if is_default {
            table.target_speedup(BATCHES, SINGLY, 2.0);
        }
    };
    let title = format!("`contains_each` among {size} keys{options}");
    suite.table(&format!("contains-{id}"), &title, |table| {
        race(
            table,
            &|queries| map.contains_each(queries).filter(|&found| found).count(),
            &|queries| count(queries, |key| map.contains_key(key)),
        );
    });
    let title = format!("`get_each` among {size} keys{options}");
    suite.table(&format!("get-{id}"), &title, |table| {
        race(
            table,
            &|queries| {
                map.get_each(queries)
                    .flatten()
                    .map(|&value| value as usize)
                    .sum()
            },
            &|queries| sum(queries, |key| map.get(key)),
        );
    });
}
