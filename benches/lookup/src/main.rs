//! Exact look-ups, maps and fuzzy search beside the peers.

mod fuzzy;
mod maps;
mod sets;

fn main() {
    let mut suite = harness::Suite::from_args("lookup");
    sets::tables(&mut suite);
    suite.table("get", "`get` among 100,000 entries", maps::get);
    for distance in [1, 2] {
        let title = format!("`fuzzy` at distance {distance}");
        suite.table(&format!("fuzzy-{distance}"), &title, |table| {
            fuzzy::race(table, distance)
        });
    }
    suite.finish();
}
