//! `fuzzy`.

use fst::{IntoStreamer, Streamer, automaton::Levenshtein};
use harness::{Race, Table, Unit};
use lookup_data::{Workload, linked_bytes};

fst_runtime::include_fst!("SUGGESTIONS");

const QUERIES: usize = 100;
const OURS: &str = "ours, no profile";
const FST: &str = "fst's `Levenshtein`";

pub fn race(table: &mut Table, distance: u8) {
    table.note("The queries are tokens of English text that are not among the 104,334 words.");
    table.note("fst's time includes building its automaton for each.");
    let mut workload = Workload::named("english");
    workload.keys.sort_unstable();
    let fst = fst::Set::from_iter(&workload.keys).expect("the keys are sorted");
    let mut unknown = workload.measured();
    unknown.retain(|token| {
        token.bytes().all(|byte| byte.is_ascii_lowercase()) && !fst.contains(token)
    });
    let queries = Vec::from_iter(
        unknown
            .iter()
            .step_by(unknown.len() / QUERIES)
            .take(QUERIES),
    );
    Race::new(Unit::MicrosecondsPer("query", queries.len()))
        .writer(OURS, |found| {
            for query in &queries {
                for key in SUGGESTIONS.fuzzy(query, distance.into()) {
                    found.extend_from_slice(key.as_bytes());
                }
            }
        })
        .writer(FST, |found| {
            for query in &queries {
                let automaton = Levenshtein::new_with_limit(query, distance.into(), usize::MAX);
                let mut keys = fst
                    .search(automaton.expect("there is no limit"))
                    .into_stream();
                while let Some(key) = keys.next() {
                    found.extend_from_slice(key);
                }
            }
        })
        .run(table);
    table.set(OURS, "bytes", linked_bytes("SUGGESTIONS"));
    table.set(FST, "bytes", fst.as_fst().size() as f64);
    table.target_speedup(OURS, FST, 5.0);
}
